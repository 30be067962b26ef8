import { LRUCache } from 'lru-cache';
import type { KeyValueStore, WriteOptions } from './key-value-store.interface.js';

type Bucket = ReadonlyMap<string, string>;

const EMPTY: Bucket = new Map();
const BUCKET_OVERHEAD_BYTES = 300;

/** A store for one process. When it is full, the buckets unused for longest go first. */
export class MemoryStore implements KeyValueStore {
  private readonly buckets: LRUCache<string, Bucket>;

  /** `maxBytes` is 64 MB by default. */
  constructor({ maxBytes = 64 * 1024 * 1024 }: { maxBytes?: number } = {}) {
    this.buckets = new LRUCache({ maxSize: maxBytes, sizeCalculation: sizeOf });
  }

  read(bucket: string): Promise<Bucket> {
    return Promise.resolve(this.buckets.get(bucket) ?? EMPTY);
  }

  write(bucket: string, key: string, value: string, options: WriteOptions = {}): Promise<boolean> {
    const entries = this.buckets.get(bucket) ?? EMPTY;
    if (options.ifAbsent && entries.has(key)) return Promise.resolve(false);

    const changed = new Map(entries).set(key, value);
    if (sizeOf(changed, bucket) > this.buckets.maxSize) {
      return Promise.reject(
        new Error("A single bucket is larger than the MemoryStore's maxBytes."),
      );
    }
    this.buckets.set(bucket, changed, { ttl: options.ttl ?? 0 });
    return Promise.resolve(true);
  }

  delete(bucket: string, key?: string): Promise<void> {
    const rest = new Map(key === undefined ? EMPTY : this.buckets.get(bucket));
    if (key !== undefined) rest.delete(key);

    if (rest.size > 0) this.buckets.set(bucket, rest, { noUpdateTTL: true });
    else this.buckets.delete(bucket);
    return Promise.resolve();
  }
}

function sizeOf(entries: Bucket, name: string): number {
  let characters = name.length;
  for (const [key, value] of entries) characters += key.length + value.length;
  return BUCKET_OVERHEAD_BYTES + 2 * characters;
}
