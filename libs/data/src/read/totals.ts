import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from '../database/database.js';
import { ALWAYS, type Sql, sql } from '../sql/sql.js';
import type { Page } from './query.interface.js';
import type { Table } from './table.js';
import { TotalsCache } from './totals-cache.js';

export type Total = Pick<Page, 'total' | 'totalIsEstimate'>;

/** The rows to count. The condition holds the scope, so users never share a total. */
export interface Counted {
  table: Table;
  where: Sql;
  exactUpTo: number;
}

interface Remembered {
  total: number;
  /** When to count again. Never, while a count is under way. */
  staleAt: number;
  /** The count that is under way. It resolves to nothing if it fails. */
  counting?: Promise<number | undefined>;
}

const FRESH_MS = 30_000;
const large = new TotalsCache<Remembered>();

export async function countExactly({ table, where }: Omit<Counted, 'exactUpTo'>): Promise<number> {
  return firstNumber(table.database, sql`SELECT COUNT(*) AS n FROM ${table.from} WHERE ${where}`);
}

/**
 * Counts up to `exactUpTo` rows. A larger total is guessed at first, counted in the background,
 * and then remembered.
 */
export async function totalOf(counted: Counted): Promise<Total> {
  const { total, totalIsEstimate } = await lookUp(counted);
  return { total, ...(totalIsEstimate && { totalIsEstimate }) };
}

/** Like `totalOf`, but waits for the count in the background instead of guessing. */
export async function settledTotal(counted: Counted): Promise<number> {
  const { total, counting } = await lookUp(counted);
  return counting ? ((await counting) ?? countExactly(counted)) : total;
}

async function lookUp(counted: Counted): Promise<Total & Pick<Remembered, 'counting'>> {
  const { table, where, exactUpTo } = counted;
  const { database } = table;
  if (database.outcome) return { total: await countExactly(counted) };

  const slot = large.slotOf(counted);
  let remembered = slot.get();
  if (!remembered) {
    const some = sql`SELECT 1 FROM ${table.from} WHERE ${where} LIMIT ${exactUpTo + 1}`;
    const atLeast = await firstNumber(database, sql`SELECT COUNT(*) AS n FROM (${some}) counted`);
    if (atLeast <= exactUpTo) return { total: atLeast };

    const estimate = where === ALWAYS ? database.dialect.estimate?.(table.model.table) : undefined;
    const guess = estimate ? await firstNumber(database, estimate) : 0;
    remembered = slot.get() ?? { total: Math.max(atLeast, guess), staleAt: 0 };
  }
  if (remembered.staleAt <= Date.now()) {
    // Later, because SQLite would count before the page could be sent.
    const counting = nextTurn()
      .then(() => countExactly(counted))
      .catch(() => undefined)
      .then((total) => {
        if (total === undefined || total <= exactUpTo) slot.clear();
        else slot.set({ total, staleAt: Date.now() + FRESH_MS });
        return total;
      });
    remembered = { total: remembered.total, staleAt: Infinity, counting };
    slot.set(remembered);
  }
  return { total: remembered.total, totalIsEstimate: true, counting: remembered.counting };
}

async function firstNumber(database: Database, statement: Sql): Promise<number> {
  const [row] = await database.query(statement);
  return Math.round(Number(row?.n ?? 0));
}
