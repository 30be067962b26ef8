import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { type EventStore, type KeyValueStore, MemoryStore } from 'nestjs-ext-components';
import { RedisStore, SqlStore } from 'nestjs-ext-components/stores';
import { MemoryEventStore } from '../../libs/core/src/live/memory-event-store.js';
import { eventually } from '../support/browser.js';
import { DATABASES, TestDatabase } from '../support/databases.js';

const hasServers = !DATABASES.includes('sqlite');
const prefix = `ext-test-${randomUUID()}:`;
const opened: RedisStore[] = [];

function redis(space = '') {
  if (!process.env.REDIS_URL)
    throw new Error('Set REDIS_URL to a Redis in which the tests may write.');
  opened.push(new RedisStore(process.env.REDIS_URL, { prefix: prefix + space }));
  return opened.at(-1);
}

afterAll(async () => {
  await Promise.all(opened.map((store) => store.close()));
  if (opened.length === 0) return;
  const client = new Redis(process.env.REDIS_URL);
  await client.del('', ...(await client.keys(`${prefix}*`)));
  client.disconnect();
});

/** Each makes two handles on one store, as two nodes have. */
const twice = (store) => [store, store];
const STORES: [string, () => Promise<KeyValueStore[]>][] = [
  hasServers
    ? ['Redis', async () => [redis(), redis()]]
    : ['memory', async () => twice(new MemoryStore())],
  ...DATABASES.map((kind): (typeof STORES)[number] => [
    kind,
    async () => {
      const first = await new TestDatabase(kind).open();
      const second = await new TestDatabase(kind, first.location).open();
      return [
        await new SqlStore(first.dataSource).createTable(),
        await new SqlStore(second.dataSource).createTable(),
      ];
    },
  ]),
];

describe.each(STORES)('a store in %s', (_name, open) => {
  let one: KeyValueStore, other: KeyValueStore, bucket: string;
  beforeAll(async () => void ([one, other] = await open()));
  beforeEach(() => void (bucket = randomUUID()));
  const content = async (name = bucket) => [...(await other.read(name))].sort();

  it('writes, replaces and deletes by key, and deletes by bucket', async () => {
    expect(await content()).toEqual([]);
    for (const [key, value] of ['a1', 'b2', 'c3', 'a4'])
      expect(await one.write(bucket, key, value)).toBe(true);
    await one.delete(bucket, 'b');
    await one.delete(bucket, 'never');
    expect(await content()).toEqual([
      ['a', '4'],
      ['c', '3'],
    ]);
    await one.delete(bucket);
    expect(await content()).toEqual([]);
  });

  it('keeps any text whole, and tells names apart letter for letter', async () => {
    const texts = [
      '',
      'a',
      'A',
      'a ',
      'á',
      '__proto__',
      '\\\'"?$1',
      '\0',
      '😀',
      '\ud800',
      'x'.repeat(300_000),
    ];
    for (const text of texts) await one.write(bucket, text, text);
    expect(await content()).toEqual(texts.map((text) => [text, text]).sort());
    for (const name of ['a', 'A', 'a ']) await one.write(bucket + name, 'k', name);
    expect(await content(`${bucket}a`)).toEqual([['k', 'a']]);
  });

  it('loses no key to writers at the same moment, and lets one of them claim a key', async () => {
    const all = (write) =>
      Promise.all(Array.from({ length: 20 }, (_, n) => write(n % 2 ? one : other, String(n))));
    await all((store, n) => store.write(bucket, n, n, { ttl: 60_000 }));
    expect(await content()).toHaveLength(20);
    const claims = await all((store, n) =>
      store.write(`${bucket}!`, 'claim', n, { ifAbsent: true, ttl: 60_000 }),
    );
    expect(claims.filter(Boolean)).toHaveLength(1);
    expect(await content(`${bucket}!`)).toEqual([['claim', String(claims.indexOf(true))]]);
  });

  it('expires a bucket as a whole, by its latest write, for good', async () => {
    await one.write(bucket, 'a', '1');
    await one.write(bucket, 'b', '2', { ttl: 30 });
    await eventually(async () => expect(await content()).toEqual([]));
    expect(await one.write(bucket, 'b', '3', { ifAbsent: true, ttl: 1500 })).toBe(true);
    await one.write(bucket, 'c', '4');
    await delay(1600);
    expect(await content()).toEqual([
      ['b', '3'],
      ['c', '4'],
    ]);
  });
});

describe(`events in ${hasServers ? 'Redis' : 'memory'}`, () => {
  let one: EventStore, other: EventStore;
  beforeEach(() => {
    const space = randomUUID();
    [one, other] = hasServers ? [redis(space), redis(space)] : twice(new MemoryEventStore());
  });

  it('are numbered from 1 in one epoch, and wake whoever watches', async () => {
    const { epoch, ...empty } = await other.readAfter(0);
    expect(empty).toEqual({ last: 0, events: [] });
    let seen;
    other.watch(async () => (seen = await other.readAfter(1)));
    await Promise.all(['a', 'b', '😀'].map((event) => one.append(event)));
    await eventually(() => expect(seen).toEqual({ epoch, last: 3, events: ['b', '😀'] }));
    expect((await other.readAfter(Number.MAX_SAFE_INTEGER)).events).toEqual([]);
  });

  it('are kept up to 5,000', async () => {
    for (let start = 0; start < 5100; start += 100)
      await Promise.all(Array.from({ length: 100 }, (_, n) => one.append(String(start + n + 1))));
    const { last, events } = await other.readAfter(0);
    expect([last, events.length, events[0]]).toEqual([5100, 5000, '101']);
  });
});

describe.each(DATABASES)('SqlStore in %s', (kind) => {
  it('creates no table by itself, and says what is unavailable', async () => {
    const db = await new TestDatabase(kind).open();
    await expect(new SqlStore(db.dataSource).write('b', 'k', 'v')).rejects.toMatchObject({
      code: 'UNAVAILABLE',
      message: expect.stringContaining('ext_store'),
    });
    expect(db.statements.filter((text) => text.startsWith('CREATE'))).toEqual([]);
  });

  it('reads version 1 of its rows', async () => {
    const db = await new TestDatabase(kind).open();
    const store = await new SqlStore(db.dataSource).createTable();
    const hashOfA = 'ac8d8342bbb2362d13f0a559a3621bb407011368895164b628a54f7fc33fc43c';
    await db.query(
      `INSERT INTO ext_store VALUES ('${hashOfA}', '${hashOfA}', 1, '["a","a","kept"]', NULL)`,
    );
    expect([...(await store.read('a'))]).toEqual([['a', 'kept']]);
  });
});

if (hasServers)
  it('RedisStore reads version 1 of its keys', async () => {
    const client = new Redis(process.env.REDIS_URL);
    await client
      .hset(`${prefix}1:bucket:a`, '"k"', '["k","kept"]')
      .finally(() => client.disconnect());
    expect([...(await redis().read('a'))]).toEqual([['k', 'kept']]);
  });
