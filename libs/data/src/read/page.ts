import type { Access } from '../dataset/access.js';
import type { Row } from '../dataset/rows.js';
import { and, sql } from '../sql/sql.js';
import { type CheckedQuery, checkQuery } from './check-query.js';
import { type Matching, matching } from './matching.js';
import { Ordering } from './ordering.js';
import { Projection } from './projection.js';
import type { Page, Query } from './query.interface.js';
import { Statement } from './selection.js';
import { finishedTotal, sharedTotal } from './shared-totals.js';
import { countExactly, type Total } from './totals.js';

interface Found extends Matching {
  rows: Row[];
  /** The cursor after a full page. */
  next: () => string | undefined;
}

const FAR = 1000;

/** One statement for the rows, and one for each to-many relation. */
export async function readRows(access: Access, query: CheckedQuery): Promise<Found> {
  const { listFields } = access.definition.options;
  const { sort, start, limit, after, fields } = query;
  const { table, conditions, where } = matching(access, query);

  const listed = fields?.filter((name) => listFields?.includes(name) ?? true);
  const statement = new Statement(table, conditions.relatedScope);
  const build = new Projection(access, conditions, statement.root).prepare(listed ?? listFields);
  const ordering = new Ordering(access, conditions, statement.root, sort);
  const [onward, offset] =
    after === undefined ? [where, start] : [and([where, ordering.after(after)]), 0];
  const first = sql`${ordering.clause} LIMIT ${limit}`;
  const skipping = offset > 0 ? sql`${first} OFFSET ${offset}` : first;
  const mayPassMany = offset >= FAR || !ordering.isByKey;
  const raws = await (mayPassMany
    ? statement.runKeysFirst(onward, skipping, first)
    : statement.run(onward, skipping));
  const last = raws[limit - 1];
  return {
    table,
    conditions,
    where,
    rows: await build(raws),
    next: () => last && ordering.cursor(last),
  };
}

export async function readPage(access: Access, query: Query): Promise<Page> {
  const { limits } = access.definition;
  const checked = checkQuery(query, limits);
  const { start, limit, after, exactTotal } = checked;
  const { table, where, rows, next: cursor } = await readRows(access, checked);

  // The last page tells the total by itself.
  const isFull = rows.length === limit;
  if (after === undefined && !isFull && (rows.length > 0 || start === 0))
    return { rows, total: start + rows.length };

  const counted = { table, where, exactUpTo: limits.exactCount };
  const total: Total = exactTotal
    ? { total: await countExactly(counted) }
    : await sharedTotal(counted, isFull ? checked.totalMaxAge : 0);
  const next = cursor();
  const page = { rows, ...total, ...(next && { next }) };
  // An estimate must not hide the rows that follow a full page.
  if (page.totalIsEstimate && isFull) page.total = Math.max(page.total, start + limit + 1);
  return page;
}

export function readTotal(access: Access, query: Query): Promise<number> {
  const { limits } = access.definition;
  const { table, where } = matching(access, checkQuery(query, limits));
  return finishedTotal({ table, where, exactUpTo: limits.exactCount });
}
