export { RedisStore } from './redis/redis-store.js';
export type { RedisStoreOptions } from './redis/redis-store.js';
export { SqlStore } from './sql/sql-store.js';
