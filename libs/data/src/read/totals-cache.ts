import { LRUCache } from 'lru-cache';
import { stringify } from '#direct';
import type { Database } from '../database/database.js';
import { sql } from '../sql/sql.js';
import type { Counted } from './totals.js';

interface Slot<Entry> {
  get: () => Entry | undefined;
  set: (entry: Entry) => void;
  clear: () => void;
}

/** An entry for each set of counted rows, in bounded memory. */
export class TotalsCache<Entry extends object> {
  private readonly caches = new WeakMap<Database, LRUCache<string, Entry>>();

  slotOf({ table, where, exactUpTo }: Counted): Slot<Entry> {
    const cache =
      this.caches.get(table.database) ??
      new LRUCache<string, Entry>({
        maxSize: 1_000_000,
        sizeCalculation: (_entry, key) => key.length,
      });
    this.caches.set(table.database, cache);
    const key = sql`${exactUpTo} ${table.from} ${where}`.render(stringify);
    return {
      get: () => cache.get(key),
      set: (entry) => void cache.set(key, entry),
      clear: () => void cache.delete(key),
    };
  }
}
