import { PassThrough } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { ExtError } from 'nestjs-ext-components/direct';
import type { HttpExchange } from '#direct';
import type { ComponentEngine } from '../tree/component-engine.service.js';
import type { Listener, StreamMessage } from '../wire/protocol.js';
import type { EventFeed, News, Position } from './event-feed.service.js';

interface Listening extends Listener {
  position: Position;
  /** Known once it has been built. */
  topics?: string[];
}

/** Events that come in a rush are dealt with together. */
const PAUSE_MS = 150;
const HEARTBEAT_MS = 15_000;
/** The browser then connects anew, so that middleware has another look at its credentials. */
const LIFETIME_MS = 60_000;
const MAX_UNSENT_BYTES = 4 * 1024 * 1024;

/** The server-sent events of one page. Each delivery builds its component anew, guards included. */
export class EventStream {
  readonly body = new PassThrough();
  private readonly listening = new Set<Listening>();
  private readonly http: HttpExchange;
  private hasNews = false;
  private interrupt?: () => void;

  constructor(
    private readonly feed: EventFeed,
    private readonly engine: ComponentEngine,
    { request, response }: HttpExchange,
  ) {
    // The headers are gone by then, and a guard that sets one must not fail.
    this.http = {
      request,
      response: Object.create(response, { setHeader: { value() {} } }) as typeof response,
    };
  }

  /** Resolves when the stream has ended. */
  async run(listeners: Listener[]): Promise<void> {
    const wake = (): void => {
      this.hasNews = true;
      this.interrupt?.();
    };
    const unwatch = this.feed.watch(wake);
    const timers = [
      setInterval(() => void this.beat().then(wake), HEARTBEAT_MS),
      setTimeout(() => this.end(), LIFETIME_MS),
    ];
    this.body.on('close', wake).write(': open\n\n');

    for (const listener of listeners)
      this.listening.add({ ...listener, position: await this.feed.positionOf(listener.cursor) });
    while (this.body.writable && this.listening.size > 0) {
      this.hasNews = false;
      for (const listener of this.listening) await this.catchUp(listener);
      await delay(PAUSE_MS);
      if (!this.hasNews && this.body.writable && this.listening.size > 0)
        await new Promise<void>((resolve) => (this.interrupt = resolve));
    }
    unwatch();
    timers.forEach(clearTimeout);
    this.end();
  }

  end(): void {
    if (this.body.writable) this.body.end();
    this.interrupt?.();
  }

  private async catchUp(listener: Listening): Promise<void> {
    const { id, topics } = listener;
    try {
      const news: News = await this.feed.since(listener.position);
      const isConcerned =
        !topics || news.hasGap || news.events.some(({ topic }) => topics.includes(topic));
      const heard = isConcerned
        ? await this.engine.hear(listener, this.http, news)
        : { topics, calls: [] };
      const cursor = heard.calls.length > 0 && (await this.feed.cursorOf(news.position));
      Object.assign(listener, { topics: heard.topics, position: news.position });
      if (cursor) this.send({ id, cursor, calls: heard.calls });
    } catch (thrown) {
      const error = ExtError.from(thrown);
      // It keeps its position, and is tried again.
      if (error.getStatus() >= 500) return;
      this.listening.delete(listener);
      this.send({ id, refusal: error.code });
    }
  }

  /** Keeps proxies from closing the connection, and cursors from falling behind what is kept. */
  private async beat(): Promise<void> {
    for (const listener of this.listening) {
      const { id, position } = listener;
      const cursor = await this.feed.cursorOf(position);
      if (position === listener.position) this.send({ id, cursor });
    }
  }

  private send(message: StreamMessage): void {
    const { body } = this;
    if (body.writableLength > MAX_UNSENT_BYTES) body.destroy();
    if (body.writable) body.write(`data: ${JSON.stringify(message)}\n\n`);
  }
}
