import type { TestApp } from './app.js';

export const JSON_HEADERS = { 'content-type': 'application/json' };

/** Posts to the router. A `body` that is no string is sent as JSON. */
export async function post(url: string, body: unknown, headers: Record<string, string> = {}) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { ...JSON_HEADERS, ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  return { status: response.status, headers: response.headers, body: await response.json() };
}

export function rpc(action: string, method: string, data: unknown = null, tid: unknown = 1) {
  return { type: 'rpc', tid, action, method, data };
}

export function jsonBlocks(page: string, attribute: string): any[] {
  const blocks = page.matchAll(
    new RegExp(`<script type="application/json" ${attribute}>(.*?)</script>`, 'g'),
  );
  return [...blocks].map(([, json]) => JSON.parse(json));
}

/** A page as a script sees it: fetched over HTTP, and called with hand-made requests. */
export class WirePage {
  private tid = 0;

  private constructor(
    readonly router: string,
    readonly headers: Record<string, string>,
    readonly embedding: any,
    readonly html: string,
  ) {}

  static async open({ url }: TestApp, path: string, headers: Record<string, string> = {}) {
    const response = await fetch(`${url}${path}`, { headers });
    const html = await response.text();
    if (!response.ok) throw new Error(`${response.status} ${html}`);
    const cookie =
      headers.cookie ??
      response.headers
        .getSetCookie()
        .map((line) => line.split(';')[0])
        .join('; ');
    const [{ routerUrl }] = jsonBlocks(html, 'data-ext-settings');
    return new WirePage(
      url + routerUrl,
      { ...headers, cookie },
      jsonBlocks(html, 'data-ext-embedding')[0],
      html,
    );
  }

  /** `target` is an endpoint, after the names of any children: `orders/lines/save`. */
  envelope(target: string, args: unknown[] = [], data: object = {}) {
    const names = target.split('/');
    const endpoint = names.pop();
    const path = names.map((name) => ({ name }));
    return rpc(
      'ExtComponents',
      'call',
      { token: this.embedding.token, path, endpoint, args, ...data },
      ++this.tid,
    );
  }

  async send(body: unknown, headers: Record<string, string> = {}) {
    return (await post(this.router, body, { ...this.headers, ...headers })).body;
  }

  call(target: string, ...args: unknown[]) {
    return this.send(this.envelope(target, args));
  }
}
