import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components/direct';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { PageTokens } from '../page/page-tokens.service.js';
import type { EventPage, EventStore } from './event-store.interface.js';
import { MemoryEventStore } from './memory-event-store.js';

/** What `LiveEvents.publish` was given. */
export interface LiveEvent<Data = unknown> {
  topic: string;
  data: Data;
}

/** How far a component has heard. */
export type Position = Pick<EventPage, 'epoch' | 'last'>;

export interface News {
  events: LiveEvent[];
  /** Some that came before these are gone. */
  hasGap: boolean;
  position: Position;
}

const VERSION = 1;
const EVENT_BYTES = 64 * 1024;
const NOWHERE: Position = { epoch: '', last: Number.MAX_SAFE_INTEGER };

/** Keeps an application's topics apart from those of pushed calls. */
export function sharedTopic(topic: string): string {
  return `topic:${topic}`;
}

/** This node's access to the events of all nodes. */
@Injectable()
export class EventFeed implements OnApplicationShutdown {
  private readonly store: EventStore;
  private readonly waiting = new Set<() => void>();
  /** Streams that have heard the same share one read, until something new happens. */
  private readonly reads = new Map<string, Promise<News>>();
  private isWatching = false;

  constructor(
    @Inject(OPTIONS) options: ExtComponentsOptions,
    private readonly tokens: PageTokens,
  ) {
    this.store = options.eventStore ?? new MemoryEventStore();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.store.close?.();
  }

  async publish(event: LiveEvent): Promise<void> {
    const text = JSON.stringify({ version: VERSION, ...event });
    if (Buffer.byteLength(text) > EVENT_BYTES)
      throw new ExtError('LIMIT_EXCEEDED', `An event may have up to ${EVENT_BYTES} bytes.`);
    await this.store.append(text);
  }

  since(position: Position): Promise<News> {
    const key = `${position.epoch} ${position.last}`;
    const known = this.reads.get(key);
    if (known) return known;
    const news = this.read(position).finally(
      () => this.reads.get(key) === news && this.reads.delete(key),
    );
    this.reads.set(key, news);
    return news;
  }

  /** Calls the listener whenever there may be news, until the returned function is called. */
  watch(listener: () => void): () => void {
    if (!this.isWatching) this.store.watch(() => this.wake());
    this.isWatching = true;
    this.waiting.add(listener);
    return () => void this.waiting.delete(listener);
  }

  /** The present, for a component that is being rendered. A page must open although the store is away. */
  async cursorOfNow(): Promise<string> {
    return this.cursorOf(
      await this.since(NOWHERE).then(
        ({ position }) => position,
        () => NOWHERE,
      ),
    );
  }

  /** Sealed, since the number tells how much others are doing. */
  cursorOf({ epoch, last }: Position): Promise<string> {
    return this.tokens.sealer.seal(JSON.stringify([epoch, last]));
  }

  async positionOf(cursor: string): Promise<Position> {
    const content: unknown = JSON.parse((await this.tokens.sealer.open(cursor)) ?? 'null');
    return Array.isArray(content)
      ? { epoch: String(content[0]), last: Number(content[1]) }
      : NOWHERE;
  }

  private async read(after: Position): Promise<News> {
    const { epoch, last, events } = await this.store.readAfter(after.last);
    const isSameSequence = epoch === after.epoch && last >= after.last;
    // The store has started over, so all that it has is new.
    if (!isSameSequence && after.last !== NOWHERE.last)
      return { ...(await this.read({ epoch, last: 0 })), hasGap: true };
    const parsed = isSameSequence
      ? events.map((text) => JSON.parse(text) as LiveEvent & { version: number })
      : [];
    const known = parsed.filter(({ version }) => version === VERSION);
    return {
      events: known.map(({ topic, data }) => ({ topic, data })),
      hasGap: !isSameSequence || known.length < last - after.last,
      position: { epoch, last },
    };
  }

  private wake(): void {
    this.reads.clear();
    for (const listener of this.waiting) listener();
  }
}
