import type { HttpRequest } from './http.interface.js';

/** `request.user`. Under Fastify, middleware sees only the underlying request, and leaves it there. */
export function requestUser(request: HttpRequest & { raw?: { user?: unknown } }): unknown {
  return request.user ?? request.raw?.user ?? undefined;
}

/** The query string's parameters as flat text, whichever parser the application has. */
export function requestParams({ url = '' }: HttpRequest): Record<string, string> {
  return Object.fromEntries(
    new URLSearchParams(url.includes('?') ? url.slice(url.indexOf('?')) : ''),
  );
}
