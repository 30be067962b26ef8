import { setTimeout as delay } from 'node:timers/promises';
import { MemoryStore } from './memory-store.js';

const contents = async (store, bucket) => Object.fromEntries(await store.read(bucket));

it('lets one of several writers claim a key', async () => {
  const store = new MemoryStore();
  const claims = await Promise.all(
    ['a', 'b'].map((value) => store.write('bucket', 'key', value, { ifAbsent: true })),
  );
  expect([claims, await contents(store, 'bucket')]).toEqual([[true, false], { key: 'a' }]);
});

it('expires a bucket, also after one of its keys was deleted', async () => {
  const store = new MemoryStore();
  await store.write('lasting', 'key', 'value');
  for (const key of ['a', 'b']) await store.write('brief', key, 'value', { ttl: 20 });
  await store.delete('brief', 'a');
  await delay(60);
  expect([await contents(store, 'brief'), await contents(store, 'lasting')]).toEqual([
    {},
    { key: 'value' },
  ]);
});

it('stays within its size by dropping the bucket unused for longest', async () => {
  const store = new MemoryStore({ maxBytes: 5000 });
  const value = 'x'.repeat(1000);
  await store.write('first', 'key', value);
  await store.write('second', 'key', value);
  await store.read('first');
  await store.write('third', 'key', value);
  const sizes = await Promise.all(
    ['first', 'second', 'third'].map(async (bucket) => (await store.read(bucket)).size),
  );
  expect(sizes).toEqual([1, 0, 1]);
});

it('counts keys that are added to a bucket, and refuses a bucket larger than itself', async () => {
  const store = new MemoryStore({ maxBytes: 5000 });
  await store.write('bucket', 'a', 'x'.repeat(2000));
  await expect(store.write('bucket', 'b', 'x'.repeat(2000))).rejects.toThrow('maxBytes');
  expect(Object.keys(await contents(store, 'bucket'))).toEqual(['a']);
});
