import { Injectable } from '@nestjs/common';
import { type AbstractHttpAdapter, ApplicationConfig, HttpAdapterHost } from '@nestjs/core';
import { DirectSettings } from '../direct-settings.js';
import { ExtError } from '../errors/ext-error.js';
import { inspect, parseJson } from '../router/envelope.js';
import { assertSameSite } from './cross-site.js';
import type { HttpExchange, HttpReply, HttpRequest, HttpResponse } from './http.interface.js';
import { errorReply, sendReply } from './replies.js';
import { mediaTypeOf, readBody } from './request-body.js';

type RouteHandler = (http: HttpExchange) => HttpReply | Promise<HttpReply>;
type Refusal = (error: unknown) => HttpReply;
type PlatformHandler = (request: HttpRequest, response: HttpResponse) => Promise<unknown>;

interface FastifyScope {
  register(plugin: (scope: FastifyScope, options: unknown, done: () => void) => void): void;
  removeAllContentTypeParsers(): void;
  addContentTypeParser(type: string, parse: () => Promise<void>): void;
  route(route: { method: string; url: string; handler: PlatformHandler }): void;
}

/**
 * Registers routes under the module's prefix, straight on the HTTP adapter. They are not
 * controllers, so that the application's global enhancers apply to each call and not to the
 * request that carries a batch of them. Call it from `onModuleInit`.
 */
@Injectable()
export class HttpRoutes {
  private readonly writeRoutes = new Map<string, Refusal>();

  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly application: ApplicationConfig,
    private readonly settings: DirectSettings,
  ) {
    adapterHost.init$.subscribe(() => this.readBodiesFirst());
  }

  /** False in an application without HTTP, and when the routes are switched off. */
  get enabled(): boolean {
    return this.adapter !== undefined;
  }

  /** A `path` that ends in `/*` matches everything below it. */
  get(path: string, handler: RouteHandler): void {
    this.adapter?.get(this.patternOf(path), toPlatformHandler(handler));
  }

  /**
   * The handler gets the body unparsed, and no request from another site. `refuse` words the
   * answer to a request that does not reach the handler.
   */
  write(
    method: 'post' | 'put' | 'delete',
    path: string,
    handler: RouteHandler,
    refuse: Refusal = errorReply,
  ): void {
    const url = this.patternOf(path);
    const guarded = toPlatformHandler((http) => {
      assertSameSite(http.request, this.settings.options.trustedOrigins);
      return handler(http);
    }, refuse);

    if (!this.isFastify) {
      this.writeRoutes.set(this.routeOf(path), refuse);
      this.adapter?.[method](url, guarded);
      return;
    }
    this.adapter?.getInstance<FastifyScope>().register((scope, _options, done) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('*', () => Promise.resolve());
      scope.route({ method: method.toUpperCase(), url, handler: guarded });
      done();
    });
  }

  /** The JSON body of a request to a `write` route, within the module's limits. */
  async readJson(request: HttpRequest): Promise<unknown> {
    const { bodyBytes, nesting } = this.settings.limits;
    const type = mediaTypeOf(request);
    if (type !== 'application/json')
      throw new ExtError(
        'BAD_REQUEST',
        `The Content-Type must be application/json, not "${type}".`,
      );
    const body = parseJson(await readBody(request, bodyBytes), 'The body');
    inspect(body, nesting);
    return body;
  }

  /** The URL under which the browser that sent `request` reaches `path`. */
  url(request: HttpRequest, path: string): string {
    const { basePath = 'baseUrl' in request ? String(request.baseUrl) : '' } =
      this.settings.options;
    return joinPath(
      typeof basePath === 'string' ? basePath : basePath(request),
      this.routeOf(path),
    );
  }

  /** Answers on either platform. */
  send(response: HttpResponse, reply: HttpReply): void {
    sendReply(response, reply);
  }

  private get adapter(): AbstractHttpAdapter | undefined {
    const adapter = this.adapterHost.httpAdapter as AbstractHttpAdapter | null | undefined;
    return this.settings.options.routes === false ? undefined : (adapter ?? undefined);
  }

  private get isFastify(): boolean {
    return this.adapter?.getType() === 'fastify';
  }

  private patternOf(path: string): string {
    return this.routeOf(this.isFastify ? path : path.replace(/\*$/, '*rest'));
  }

  private routeOf(path: string): string {
    const { prefix = 'ext', useGlobalPrefix = true } = this.settings.options;
    return joinPath(useGlobalPrefix ? this.application.getGlobalPrefix() : '', prefix, path);
  }

  /**
   * Express runs body parsers for every route, with the application's own limits and errors. This
   * middleware is added before the application can add any, and leaves them nothing to read.
   */
  private readBodiesFirst(): void {
    if (this.isFastify) return;
    this.adapter?.use((request: HttpRequest, response: HttpResponse, next: () => void) => {
      const path = request.url?.replace(/\/?(\?.*)?$/, '') ?? '';
      const wildcard = `${path.slice(0, path.lastIndexOf('/'))}/*`;
      const refuse = this.writeRoutes.get(path) ?? this.writeRoutes.get(wildcard);
      if (!refuse || mediaTypeOf(request) === 'multipart/form-data') return next();

      // The mark by which body-parser 1.x knows that a body has been read.
      Object.assign(request, { _body: true });
      readBody(request, this.settings.limits.bodyBytes).then(
        () => next(),
        (error: unknown) => sendReply(response, refuse(error)),
      );
    });
  }
}

function toPlatformHandler(handler: RouteHandler, refuse: Refusal = errorReply): PlatformHandler {
  return async (request, response) => {
    try {
      sendReply(response, await handler({ request, response }));
    } catch (error) {
      sendReply(response, refuse(error));
    }
    // Fastify waits for a returned reply to finish, instead of sending one of its own.
    return response;
  };
}

function joinPath(...parts: string[]): string {
  const segments = parts.flatMap((part) => part.split('/'));
  return `/${segments.filter(Boolean).join('/')}`;
}
