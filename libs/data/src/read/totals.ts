import { setImmediate as nextTurn } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { stringify } from '#direct';
import type { Database } from '../database/database.js';
import { ALWAYS, type Sql, sql } from '../sql/sql.js';
import type { Page } from './query.interface.js';
import type { Table } from './table.js';

type Total = Pick<Page, 'total' | 'totalIsEstimate'>;

interface Remembered {
  total: number;
  /** When to count again. Never, while a count is under way. */
  staleAt: number;
  /** Of a total that is counted while the page waits. */
  countedAt?: number;
  /** The count that is under way. It resolves to nothing if it fails. */
  counting?: Promise<number | undefined>;
}

const FRESH_MS = 30_000;
const CHEAP_TO_COUNT = 1000;
const caches = new WeakMap<Database, LRUCache<string, Remembered>>();

export async function countExactly(table: Table, where: Sql): Promise<number> {
  return firstNumber(table.database, sql`SELECT COUNT(*) AS n FROM ${table.from} WHERE ${where}`);
}

/**
 * Counts up to `exactUpTo` rows. A larger total is guessed at first, counted in the background,
 * and then remembered. The condition holds the scope, so users never share one.
 */
export async function totalOf(
  table: Table,
  where: Sql,
  exactUpTo: number,
  maxAge: number,
): Promise<Total> {
  const { total, totalIsEstimate } = await lookUp(table, where, exactUpTo, maxAge);
  return { total, ...(totalIsEstimate && { totalIsEstimate }) };
}

/** Like `totalOf`, but waits for the count in the background instead of guessing. */
export async function settledTotal(table: Table, where: Sql, exactUpTo: number): Promise<number> {
  const { total, counting } = await lookUp(table, where, exactUpTo);
  return counting ? ((await counting) ?? countExactly(table, where)) : total;
}

async function lookUp(
  table: Table,
  where: Sql,
  exactUpTo: number,
  maxAge = 0,
): Promise<Total & Pick<Remembered, 'counting'>> {
  const { database } = table;
  if (database.outcome) return { total: await countExactly(table, where) };

  const cache =
    caches.get(database) ??
    new LRUCache<string, Remembered>({
      maxSize: 1_000_000,
      sizeCalculation: (_value, key) => key.length,
    });
  caches.set(database, cache);
  const key = sql`${exactUpTo} ${table.from} ${where}`.render(stringify);

  let remembered = cache.get(key);
  if (remembered?.countedAt !== undefined) {
    if (Date.now() < remembered.countedAt + maxAge)
      return { total: remembered.total, totalIsEstimate: true };
    cache.delete(key);
    remembered = undefined;
  }
  if (!remembered) {
    const some = sql`SELECT 1 FROM ${table.from} WHERE ${where} LIMIT ${exactUpTo + 1}`;
    const atLeast = await firstNumber(database, sql`SELECT COUNT(*) AS n FROM (${some}) counted`);
    if (atLeast <= exactUpTo) {
      if (maxAge > 0 && atLeast > CHEAP_TO_COUNT)
        cache.set(key, { total: atLeast, staleAt: 0, countedAt: Date.now() });
      return { total: atLeast };
    }

    const estimate = where === ALWAYS ? database.dialect.estimate?.(table.model.table) : undefined;
    const guess = estimate ? await firstNumber(database, estimate) : 0;
    remembered = cache.get(key) ?? { total: Math.max(atLeast, guess), staleAt: 0 };
  }
  if (remembered.staleAt <= Date.now()) {
    // Later, because SQLite would count before the page could be sent.
    const counting = nextTurn()
      .then(() => countExactly(table, where))
      .catch(() => undefined)
      .then((total) => {
        if (total === undefined || total <= exactUpTo) cache.delete(key);
        else cache.set(key, { total, staleAt: Date.now() + FRESH_MS });
        return total;
      });
    remembered = { total: remembered.total, staleAt: Infinity, counting };
    cache.set(key, remembered);
  }
  return { total: remembered.total, totalIsEstimate: true, counting: remembered.counting };
}

async function firstNumber(database: Database, statement: Sql): Promise<number> {
  const [row] = await database.query(statement);
  return Math.round(Number(row?.n ?? 0));
}
