import type { Access } from '../dataset/access.js';
import type { Row } from '../dataset/rows.js';
import { checkQuery } from './check-query.js';
import { readRows } from './page.js';
import type { Query } from './query.interface.js';

const FIRST_BATCH = 20;
const MAX_BATCH = 10_000;
const BATCH_CHARACTERS = 250_000;

/**
 * All matching rows, in batches of about the same weight however wide the rows are. No connection is
 * held between them, so they are no snapshot.
 */
export async function* readBatches(access: Access, query: Query): AsyncGenerator<Row[]> {
  const checked = checkQuery(
    { ...query, start: 0, limit: 1, after: undefined },
    access.definition.limits,
  );
  for (let start = 0, limit = FIRST_BATCH, after; ;) {
    const { rows, next } = await readRows(access, { ...checked, start, limit, after });
    yield rows;
    if (rows.length < limit) return;
    start += limit;
    after = next();
    limit = Math.min(MAX_BATCH, limit * 10, Math.ceil((limit * BATCH_CHARACTERS) / weightOf(rows)));
  }
}

function weightOf(rows: Row[]): number {
  let characters = 1;
  for (const row of rows) {
    for (const value of Object.values(row))
      characters +=
        8 +
        (typeof value === 'string'
          ? value.length
          : typeof value === 'object'
            ? JSON.stringify(value).length
            : 0);
  }
  return characters;
}
