/** How a `KeyValueStore` is to write a key. */
export interface WriteOptions {
  /** The whole bucket expires this many milliseconds from now. Without it, the bucket lasts. */
  ttl?: number;
  /** Write only if the key has no value. The test and the write must be one atomic step. */
  ifAbsent?: boolean;
}

/**
 * Where sessions, state and call records are kept: named buckets of text values. Each key is
 * written on its own, so concurrent writers of one bucket never erase each other's keys.
 */
export interface KeyValueStore {
  /** All the keys of a bucket; none if it is unknown or has expired. */
  read(bucket: string): Promise<ReadonlyMap<string, string>>;
  /** Resolves to whether it wrote, which only `ifAbsent` can prevent. */
  write(bucket: string, key: string, value: string, options?: WriteOptions): Promise<boolean>;
  /** Removes one key, or without a key the whole bucket. */
  delete(bucket: string, key?: string): Promise<void>;
  /** Called when the application shuts down, once for each of its uses. */
  close?(): Promise<void>;
}
