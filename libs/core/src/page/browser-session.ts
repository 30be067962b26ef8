import { randomBytes } from 'node:crypto';
import { stringifySetCookie } from 'cookie';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import type { HttpExchange } from '#direct';

const COOKIE = 'ext_browser';
const COOKIE_VALUE = new RegExp(`(?:^|; ?)${COOKIE}=([\\w-]{22})(?:;|$)`);
const started = new WeakMap<HttpRequest, string>();

export function randomId(): string {
  return randomBytes(16).toString('base64url');
}

/** The random id that tells one browser session from another. The server keeps no list of them. */
export function browserOf(request: HttpRequest): string | undefined {
  return COOKIE_VALUE.exec(request.headers.cookie ?? '')?.[1] ?? started.get(request);
}

export function startBrowserSession({ request, response }: HttpExchange): string {
  const id = randomId();
  started.set(request, id);

  const secure = request.protocol === 'https' || request.headers['x-forwarded-proto'] === 'https';
  const cookie = stringifySetCookie({
    name: COOKIE,
    value: id,
    path: '/',
    httpOnly: true,
    sameSite: 'lax',
    secure,
  });
  // Fastify adds to the cookies that are set already, whereas Express would replace them.
  if ('append' in response && typeof response.append === 'function') {
    Reflect.apply(response.append, response, ['Set-Cookie', cookie]);
  } else {
    response.header('Set-Cookie', cookie);
  }
  return id;
}
