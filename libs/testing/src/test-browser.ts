import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import type { HttpExchange } from '#core';

/** Who makes a request. */
export interface Visitor {
  /** Becomes `request.user`, as if a middleware had signed the user in. */
  user?: unknown;
  /** For guards that identify the user themselves, and for `Accept-Language`. */
  headers?: Record<string, string>;
}

/** Makes requests that never touch the network, and keeps their cookies as a browser would. */
export class TestBrowser {
  private readonly cookies = new Map<string, string>();

  exchange({ user, headers = {} }: Visitor): HttpExchange {
    const request = Object.assign(new IncomingMessage(new Socket()), {
      method: 'POST',
      url: '/',
      user,
    });
    for (const [name, value] of Object.entries(headers))
      request.headers[name.toLowerCase()] = value;
    request.headers.cookie = [request.headers.cookie, ...this.cookies.values()]
      .filter(Boolean)
      .join('; ');

    const raw = new ServerResponse(request);
    const response = Object.assign(raw, {
      status: (statusCode: number) => Object.assign(raw, { statusCode }),
      send: () => raw,
      header: (name: string, value: string | string[]) => {
        if (name.toLowerCase() === 'set-cookie') this.keepCookies([value].flat());
        return raw.setHeader(name, value);
      },
    });
    return { request, response };
  }

  private keepCookies(headers: string[]): void {
    for (const header of headers) {
      this.cookies.set(header.replace(/=.*/, ''), header.replace(/;.*/, ''));
    }
  }
}

/** What is left of a value after a trip over the wire. */
export function throughJson<T>(value: T): T {
  const json = JSON.stringify({ value }, (_key, item: unknown) =>
    typeof item === 'bigint' ? item.toString() : item,
  );
  return (JSON.parse(json) as { value: T }).value;
}
