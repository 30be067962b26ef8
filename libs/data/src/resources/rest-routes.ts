import {
  type CallPipeline,
  type DirectRouter,
  ExtError,
  type HttpExchange,
  type HttpReply,
  type HttpRequest,
  type HttpRoutes,
  requestParams,
} from 'nestjs-ext-components/direct';
import type { Row } from '../dataset/rows.js';
import type { ExtResource } from './ext-resource.js';
import { asRecord, type Publication } from './publication.js';
import { storeQuery } from './store-query.js';

type Answer = [status: number, body: object];

const MIN_ID_LENGTH = 16;
const HEADERS = { 'Content-Type': 'application/json; charset=utf-8', 'Cache-Control': 'no-store' };

/** Speaks to Ext's REST proxy, and to any other HTTP client. */
export class RestRoutes {
  constructor(
    private readonly publication: Publication,
    private readonly routes: HttpRoutes,
    private readonly router: DirectRouter,
    private readonly pipeline: CallPipeline,
  ) {}

  mount(base: string): void {
    const { publication } = this;
    this.read(`${base}/rows`, async (http) =>
      publication.page(
        await publication.call('list', http, storeQuery(requestParams(http.request))),
      ),
    );
    this.read(`${base}/rows/*`, async (http) =>
      publication.success(await publication.call('item', http, lastPart(http.request))),
    );
    this.read(`${base}/choices/*`, async (http) =>
      publication.page(
        await publication.call(
          'choices',
          http,
          lastPart(http.request),
          storeQuery(requestParams(http.request)),
        ),
      ),
    );

    this.write('post', `${base}/rows`, async (http, body) => {
      const [row] = (await publication.call('create', http, [asRecord(body)])) as Row[];
      return [201, publication.success(row)];
    });
    this.write('put', `${base}/rows/*`, async (http, body) => {
      const [row] = (await publication.call('update', http, [
        { ...asRecord(body), _key: lastPart(http.request) },
      ])) as Row[];
      return [200, publication.success(row)];
    });
    this.write('delete', `${base}/rows/*`, async (http) => {
      await publication.call('destroy', http, [lastPart(http.request)]);
      return [200, publication.success([])];
    });
  }

  /** For pages that are not rendered by this application. */
  mountStoreConfig(base: string): void {
    const { resource, pipeline } = this.publication;
    this.read(`${base}/store`, async (http) => {
      await pipeline.guardCall(http);
      const { proxy } = requestParams(http.request);
      return (resource as ExtResource).storeConfig(http.request, {
        proxy: proxy as 'rest' | undefined,
      });
    });
  }

  private read(path: string, answer: (http: HttpExchange) => Promise<object>): void {
    this.routes.get(path, async (http) =>
      toReply(await this.attempt(http, async () => [200, await answer(http)])),
    );
  }

  private write(
    method: 'post' | 'put' | 'delete',
    path: string,
    answer: (http: HttpExchange, body: unknown) => Promise<Answer>,
  ): void {
    const handle = async (http: HttpExchange): Promise<Answer> => {
      const { request } = http;
      const body = method === 'delete' ? undefined : await this.routes.readJson(request);
      // Browsers resend a request when a connection drops. Our writer tells them apart by this id.
      const id = request.headers['idempotency-key'] ?? requestParams(request)._request;
      if (!id) return answer(http, body);
      // A reply is replayed before any guard runs, so nobody else may hit on the same id.
      if (String(id).length < MIN_ID_LENGTH) {
        throw new ExtError(
          'BAD_REQUEST',
          `An Idempotency-Key must be random, and ${MIN_ID_LENGTH} characters or more.`,
        );
      }

      const run = async (): Promise<string> =>
        JSON.stringify(await answer(http, body).catch((error: unknown) => this.failure(error)));
      return JSON.parse(
        await this.router.once(String(id), [method, request.url, body], run),
      ) as Answer;
    };
    this.routes.write(
      method,
      path,
      async (http) => toReply(await this.attempt(http, () => handle(http))),
      (error) => toReply(this.failure(error)),
    );
  }

  private async attempt(http: HttpExchange, answer: () => Promise<Answer>): Promise<Answer> {
    try {
      await this.pipeline.guardRequest(http);
      return await answer();
    } catch (error) {
      return this.failure(error);
    }
  }

  private failure(thrown: unknown): Answer {
    const error = ExtError.from(thrown);
    return [error.getStatus(), this.publication.failure(error)];
  }
}

function toReply([status, body]: Answer): HttpReply {
  return { status, headers: HEADERS, body: JSON.stringify(body) };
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
