import type { IncomingMessage, ServerResponse } from 'node:http';

const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** The demo has no sign-in, so it must not answer a site that points its own name at loopback. */
export function loopbackOnly(
  request: IncomingMessage,
  response: ServerResponse,
  next: () => void,
): void {
  if (LOOPBACK_HOST.test(request.headers.host ?? '')) return next();
  response.writeHead(403, { 'Content-Type': 'text/plain' });
  response.end('The Host header must be localhost or 127.0.0.1.\n');
}
