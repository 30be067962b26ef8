import { ExtError, type HttpRequest } from 'nestjs-ext-components/direct';
import {
  type CallPipeline,
  type DirectRouter,
  type HttpExchange,
  type HttpReply,
  type HttpRoutes,
  requestParams,
} from '#direct';
import type { ExtResource } from './ext-resource.js';
import type { Publication } from './publication.js';
import { RestProtocol, type RestRows } from './rest-protocol.js';
import { storeQuery } from './store-query.js';

type Handler = (http: HttpExchange) => Promise<HttpReply>;

/** The HTTP routes of one resource. */
export class RestRoutes {
  private readonly protocol: RestProtocol;

  constructor(
    private readonly publication: Publication,
    private readonly routes: HttpRoutes,
    router: DirectRouter,
    private readonly pipeline: CallPipeline,
  ) {
    this.protocol = new RestProtocol(routes, router, publication.replies);
  }

  mount(base: string): void {
    const { publication, protocol } = this;
    const all: Handler = (http) => protocol.serve(http.request, this.rowsFor(http));
    const one: Handler = (http) =>
      protocol.serve(http.request, this.rowsFor(http), lastPart(http.request));
    this.add('get', `${base}/rows`, all);
    this.add('post', `${base}/rows`, all);
    for (const method of ['get', 'put', 'delete'] as const) this.add(method, `${base}/rows/*`, one);
    this.add('get', `${base}/choices/*`, async (http) => {
      const query = storeQuery(requestParams(http.request));
      return protocol.reply(
        publication.replies.page(
          await publication.call('choices', http, lastPart(http.request), query),
        ),
      );
    });
  }

  /** For pages that are not rendered by this application. */
  mountStoreConfig(base: string): void {
    const { resource, pipeline } = this.publication;
    this.add('get', `${base}/store`, async (http) => {
      await pipeline.guardCall(http);
      const proxy = requestParams(http.request).proxy as 'rest' | undefined;
      return this.protocol.reply(
        await (resource as ExtResource).storeConfig(http.request, { proxy }),
      );
    });
  }

  private add(method: 'get' | 'post' | 'put' | 'delete', path: string, handler: Handler): void {
    const guarded: Handler = async (http) => {
      await this.pipeline.guardRequest(http);
      return handler(http);
    };
    if (method === 'get') this.routes.get(path, guarded, this.protocol.refuse);
    else this.routes.write(method, path, guarded, { refuse: this.protocol.refuse });
  }

  /** The resource's methods, each through Nest's pipeline. */
  private rowsFor(http: HttpExchange): RestRows {
    const { publication } = this;
    const first = (rows: unknown): unknown => (rows as unknown[])[0];
    return {
      list: (query) => publication.call('list', http, query),
      get: (key) => publication.call('item', http, key),
      create: (values) => publication.call('create', http, [values]).then(first),
      update: (_key, changes, _was) =>
        publication.call('update', http, [{ ...changes, _key, _was }]).then(first),
      destroy: (key) => publication.call('destroy', http, [key]),
    };
  }
}

/** The key or the relation at the end of the path. */
function lastPart({ url = '' }: HttpRequest): string {
  const [, part] = /\/(?:rows|choices)\/([^/?]+)\/?$/.exec(url.replace(/\?.*/s, '')) ?? [];
  try {
    return decodeURIComponent(part ?? '%');
  } catch {
    throw new ExtError('BAD_REQUEST', 'The path must end in one key, URL-encoded.');
  }
}
