import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

type Middleware = (request: IncomingMessage, response: ServerResponse, next: () => void) => void;

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** Without credentials, it must not answer a site that points its own name at loopback. */
export function gate(credentials?: string): Middleware {
  const digest = (text: string | Buffer): Buffer => createHash('sha256').update(text).digest();
  return (request, response, next) => {
    const { headers } = request;
    if (credentials === undefined) {
      if (isLoopback((headers.host ?? '').replace(/:\d+$/, ''))) return next();
      response
        .writeHead(403, { 'Content-Type': 'text/plain' })
        .end('The Host header must name loopback.\n');
      return;
    }
    const given = Buffer.from(
      /^Basic (.*)$/i.exec(headers.authorization ?? '')?.[1] ?? '',
      'base64',
    );
    if (timingSafeEqual(digest(given), digest(credentials))) {
      Object.assign(request, { user: { username: credentials.split(':')[0] } });
      return next();
    }
    response
      .writeHead(401, {
        'Content-Type': 'text/plain',
        'WWW-Authenticate': 'Basic realm="AutoCRUD", charset="UTF-8"',
      })
      .end('Sign in first.\n');
  };
}
