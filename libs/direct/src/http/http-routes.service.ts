import { finished, Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { type AbstractHttpAdapter, ApplicationConfig, HttpAdapterHost } from '@nestjs/core';
import { DirectSettings } from '../direct-settings.js';
import { ExtError } from '../errors/ext-error.js';
import { inspect, parseJson } from '../router/envelope.js';
import { assertSameSite } from './cross-site.js';
import type { HttpExchange, HttpReply, HttpRequest, HttpResponse } from './http.interface.js';
import { OpenRequests } from './open-requests.service.js';
import { errorReply, sendReply } from './replies.js';
import { mediaTypeOf, readBody, readBytes } from './request-body.js';

/** Below the module's prefix or, as `fromRoot`, outside it. That one is not URL-encoded. */
export type RoutePath = string | { fromRoot: string };

type RouteHandler = (http: HttpExchange) => HttpReply | Promise<HttpReply>;
type Refusal = (error: unknown) => HttpReply;
type PlatformHandler = (request: HttpRequest, response: HttpResponse) => Promise<unknown>;

interface WriteRouteOptions {
  /** Words the answer to a request that does not reach the handler. */
  refuse?: Refusal;
  /** Whether the handler will take this request's body with `readFile`. */
  hasFile?(request: HttpRequest): boolean;
}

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
  private readonly writeRoutes = new Map<string, WriteRouteOptions>();

  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly application: ApplicationConfig,
    private readonly requests: OpenRequests,
    private readonly settings: DirectSettings,
  ) {
    adapterHost.init$.subscribe(() => this.readBodiesFirst());
  }

  /** False in an application without HTTP, and when the routes are switched off. */
  get enabled(): boolean {
    return this.adapter !== undefined;
  }

  /**
   * A `path` that ends in `/*` matches everything below it. `refuse` words the answer to an error;
   * if it throws, the application's exception filters do.
   */
  get(path: RoutePath, handler: RouteHandler, refuse?: Refusal): void {
    this.adapter?.get(this.patternOf(path), this.toPlatformHandler(handler, refuse));
  }

  /** The handler gets the body unparsed, and no request from another site. */
  write(
    method: 'post' | 'put' | 'delete',
    path: RoutePath,
    handler: RouteHandler,
    options: WriteRouteOptions = {},
  ): void {
    const url = this.patternOf(path);
    const guarded = this.toPlatformHandler((http) => {
      assertSameSite(http.request, this.settings.options.trustedOrigins);
      return handler(http);
    }, options.refuse);

    if (!this.isFastify) {
      this.writeRoutes.set(this.routeOf(path), options);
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

  /** The body of a request to a `write` route as it came, up to a limit that has this name. */
  readFile(request: HttpRequest, limit: number, name: string): Promise<Buffer> {
    if (mediaTypeOf(request) !== 'multipart/form-data') return readBytes(request, limit, name);
    throw new ExtError('BAD_REQUEST', 'Send the file itself as the body, not a form.');
  }

  /** The URL under which the browser that sent `request` reaches `path`. */
  url(request: HttpRequest, path: RoutePath): string {
    const { basePath = 'baseUrl' in request ? String(request.baseUrl) : '' } =
      this.settings.options;
    return joinPath(
      typeof basePath === 'string' ? basePath : basePath(request),
      this.routeOf(path),
    );
  }

  /** The decoded segments of a request's path that follow `path`. */
  segmentsAfter(request: HttpRequest, path: RoutePath): string[] {
    const split = (text: string): string[] => text.split('/').filter(Boolean);
    try {
      return split(pathOf(request))
        .slice(split(this.routeOf(path)).length)
        .map(decodeURIComponent);
    } catch {
      throw new ExtError('BAD_REQUEST', 'The path is not properly URL-encoded.');
    }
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

  /** Fastify matches the decoded path, and Express the path as it came. */
  private patternOf(path: RoutePath): string {
    const route = this.routeOf(path);
    if (this.isFastify)
      return typeof path === 'string' ? route : decodeURIComponent(route).replaceAll(':', '::');
    return route.replace(/[()!]|\*(?!$)/g, '\\$&').replace(/\*$/, '*rest');
  }

  private routeOf(path: RoutePath): string {
    const { prefix = 'ext', useGlobalPrefix = true } = this.settings.options;
    const own =
      typeof path === 'string' ? [prefix, path] : path.fromRoot.split('/').map(encodeURIComponent);
    return joinPath(useGlobalPrefix ? this.application.getGlobalPrefix() : '', ...own);
  }

  private writeRouteAt(path: string): WriteRouteOptions | undefined {
    const exact = this.writeRoutes.get(path);
    const isBelow = (route: string): boolean =>
      route.endsWith('/*') && path.startsWith(route.slice(0, -1));
    return exact ?? [...this.writeRoutes].find(([route]) => isBelow(route))?.[1];
  }

  /**
   * Express runs body parsers for every route, with the application's own limits and errors. This
   * middleware is added before the application can add any, and leaves them nothing to read.
   */
  private readBodiesFirst(): void {
    if (this.isFastify) return;
    this.adapter?.use((request: HttpRequest, response: HttpResponse, next: () => void) => {
      const route = request.method === 'GET' ? undefined : this.writeRouteAt(pathOf(request));
      if (!route || mediaTypeOf(request) === 'multipart/form-data') return next();
      const { refuse = errorReply } = route;
      if (route.hasFile?.(request)) {
        // A file is read only after the guards, so it gets a type that no parser takes.
        request.headers['content-type'] = request.headers['content-type']?.replace(
          /^[^;]*/,
          'application/x-file',
        );
        return next();
      }

      // The mark by which body-parser 1.x knows that a body has been read.
      Object.assign(request, { _body: true });
      readBody(request, this.settings.limits.bodyBytes).then(
        () => next(),
        (error: unknown) => sendReply(response, refuse(error)),
      );
    });
  }

  private toPlatformHandler(handler: RouteHandler, refuse: Refusal = errorReply): PlatformHandler {
    const { requests } = this;
    return async (request, response) => {
      let reply: HttpReply | undefined;
      try {
        try {
          requests.enter();
          reply = await handler({ request, response });
        } catch (error) {
          reply = refuse(error);
        }
        // An idle connection that is kept alive would hold up the shutdown.
        sendReply(
          response,
          requests.isClosing
            ? { ...reply, headers: { ...reply.headers, Connection: 'close' } }
            : reply,
        );
      } finally {
        if (reply?.body instanceof Readable) finished(reply.body, requests.leave);
        else requests.leave();
      }
      // Fastify waits for a returned reply to finish, instead of sending one of its own.
      return response;
    };
  }
}

function pathOf({ url = '' }: HttpRequest): string {
  return url.replace(/\/?(\?.*)?$/s, '');
}

function joinPath(...parts: string[]): string {
  const segments = parts.flatMap((part) => part.split('/'));
  return `/${segments.filter(Boolean).join('/')}`;
}
