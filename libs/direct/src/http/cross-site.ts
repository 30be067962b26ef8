import { ExtError } from '../errors/ext-error.js';
import type { HttpRequest } from './http.interface.js';

/**
 * Refuses a request that a browser sent on behalf of another site. A request with neither
 * `Sec-Fetch-Site` nor `Origin` did not come from a page, so scripts need no token.
 */
export function assertSameSite({ headers }: HttpRequest, trustedOrigins: string[] = []): void {
  const { origin, 'sec-fetch-site': site } = headers;
  if (origin !== undefined && trustedOrigins.includes(origin)) return;

  const isOwn =
    site === undefined
      ? origin === undefined || [headers.host, headers['x-forwarded-host']].includes(hostOf(origin))
      : site === 'same-origin' || site === 'none';
  if (!isOwn) {
    throw new ExtError(
      'CROSS_SITE',
      `Calls from ${origin ?? 'another site'} are refused: it is not among the trustedOrigins.`,
    );
  }
}

function hostOf(origin: string): string {
  return URL.canParse(origin) ? new URL(origin).host : origin;
}
