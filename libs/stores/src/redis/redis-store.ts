import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { Redis, RedisOptions } from 'ioredis';
import type { EventPage, EventStore, KeyValueStore, WriteOptions } from 'nestjs-ext-components';
import { Outages } from '../outages.js';
import { APPEND, READ_AFTER, WRITE } from './scripts.js';

/** What `RedisStore` takes beside the URL. */
export interface RedisStoreOptions {
  /** Starts every key, and keeps applications on one Redis apart. `ext:` by default. */
  prefix?: string;
  /** Milliseconds to wait for an answer. 2,000 by default. */
  timeout?: number;
  /** Further options for ioredis, such as `tls` or `sentinels`. */
  connection?: object;
}

const VERSION = 1;
const KEPT_EVENTS = 5000;
const EVENT_LIFETIME_MS = 60 * 60_000;

/**
 * Sessions, state, call records and events in Redis, for several nodes. It needs the package `ioredis`.
 *
 * @example
 * const redis = new RedisStore('redis://localhost:6379');
 * ExtComponentsModule.forRoot({ secret, store: redis, eventStore: redis })
 */
export class RedisStore implements KeyValueStore, EventStore {
  private readonly outages = new Outages('Redis');
  private readonly prefix: string;
  private readonly client: Redis;
  private readonly subscribers: Redis[] = [];
  /** Settles with the first attempt to connect, for which early calls wait. */
  private readonly started: Promise<unknown>;
  private lastError?: Error;

  constructor(
    url: string,
    { prefix = 'ext:', timeout = 2000, connection }: RedisStoreOptions = {},
  ) {
    this.prefix = `${prefix}${VERSION}:`;
    this.client = new (loadClient())(url, {
      connectTimeout: timeout,
      commandTimeout: timeout,
      retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
      ...connection,
      // A command that was reported as failed must not run later.
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
    });
    this.client.on('error', (error) => (this.lastError = error));
    this.started = once(this.client, 'ready', { signal: AbortSignal.timeout(timeout) }).catch(
      () => undefined,
    );
  }

  async read(bucket: string): Promise<ReadonlyMap<string, string>> {
    // Not as an object, in which a key could be `__proto__`.
    const values = await this.run((client) => client.hvals(this.keyOf(bucket)));
    return new Map(values.map((entry) => JSON.parse(entry) as [string, string]));
  }

  async write(
    bucket: string,
    key: string,
    value: string,
    { ttl, ifAbsent }: WriteOptions = {},
  ): Promise<boolean> {
    const args = [
      JSON.stringify(key),
      JSON.stringify([key, value]),
      ifAbsent ? 1 : 0,
      ttl === undefined ? '' : Math.ceil(ttl),
    ];
    return (await this.run((client) => client.eval(WRITE, 1, this.keyOf(bucket), ...args))) === 1;
  }

  async delete(bucket: string, key?: string): Promise<void> {
    const name = this.keyOf(bucket);
    await this.run((client) =>
      key === undefined ? client.del(name) : client.hdel(name, JSON.stringify(key)),
    );
  }

  async append(event: string): Promise<void> {
    await this.run((client) =>
      client.eval(
        APPEND,
        2,
        ...this.eventKeys,
        randomUUID(),
        event,
        KEPT_EVENTS,
        EVENT_LIFETIME_MS,
      ),
    );
  }

  async readAfter(number: number): Promise<EventPage> {
    const page = await this.run((client) =>
      client.eval(READ_AFTER, 2, ...this.eventKeys, randomUUID(), number),
    );
    const [epoch, last, events] = page as [string, number, string[]];
    return { epoch, last, events };
  }

  watch(listener: () => void): void {
    const subscriber = this.client.duplicate({ autoResubscribe: false });
    this.subscribers.push(subscriber);
    // Whatever happened while either connection was away has not been heard.
    subscriber.on(
      'ready',
      () => void subscriber.subscribe(this.eventKeys[0]).then(listener, () => undefined),
    );
    subscriber.on('message', listener).on('error', () => undefined);
    this.client.on('ready', listener);
  }

  async close(): Promise<void> {
    for (const subscriber of this.subscribers.splice(0)) subscriber.disconnect();
    await this.client.quit().catch(() => this.client.disconnect());
  }

  private get eventKeys(): [head: string, events: string] {
    return [`${this.prefix}events:head`, `${this.prefix}events:list`];
  }

  private keyOf(bucket: string): string {
    return `${this.prefix}bucket:${bucket}`;
  }

  private run<Result>(command: (client: Redis) => Promise<Result>): Promise<Result> {
    return this.outages.during(async () => {
      await this.started;
      if (this.client.status !== 'ready') throw this.lastError ?? new Error('It is not connected.');
      return command(this.client);
    });
  }
}

function loadClient(): new (url: string, options: RedisOptions) => Redis {
  try {
    return (createRequire(import.meta.url)('ioredis') as { Redis: ReturnType<typeof loadClient> })
      .Redis;
  } catch (cause) {
    throw new Error(
      'RedisStore needs the package ioredis. Install it with "npm install ioredis".',
      { cause },
    );
  }
}
