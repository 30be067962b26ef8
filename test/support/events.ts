import { eventually } from './browser.js';
import { JSON_HEADERS, type WirePage } from './wire.js';

/** A page's stream of events, as a script reads it. */
export class WireStream {
  readonly messages: any[] = [];
  private readonly stop = new AbortController();
  ended: Promise<unknown>;

  /** `path` has the names that lead to the live component. */
  static async open(page: WirePage, cursor: string, path: string[] = [], router = page.router) {
    const stream = new WireStream(cursor);
    const response = await fetch(router.replace(/router$/, 'events'), {
      method: 'POST',
      headers: { ...JSON_HEADERS, ...page.headers },
      body: JSON.stringify([
        { id: 1, cursor, token: page.embedding.token, path: path.map((name) => ({ name })) },
      ]),
      signal: stream.stop.signal,
    });
    expect(response.headers.get('content-type')).toContain('text/event-stream');
    stream.ended = stream.read(response).catch(() => 'cut');
    return stream;
  }

  private constructor(public cursor: string) {}

  /** Each as its method and its arguments. */
  get calls() {
    return this.messages.flatMap(({ calls = [] }) =>
      calls.map(({ method, args }) => [method, ...args]),
    );
  }

  receives(...calls: unknown[][]) {
    return eventually(() => expect(this.calls).toEqual(calls));
  }

  close() {
    this.stop.abort();
    return this.ended;
  }

  private async read(response: Response) {
    let rest = '';
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      const blocks = (rest + text).split('\n\n');
      rest = blocks.pop();
      for (const block of blocks.filter((each) => each.startsWith('data:'))) {
        this.messages.push(JSON.parse(block.slice(5)));
        this.cursor = this.messages.at(-1).cursor ?? this.cursor;
      }
    }
    return 'ended';
  }
}

/** That of the page's first live component. */
export function cursorOf(page: WirePage): string {
  return /"cursor":"(.*?)"/.exec(page.html)[1];
}
