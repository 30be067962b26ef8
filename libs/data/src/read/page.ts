import type { Access } from '../dataset/access.js';
import { and, sql } from '../sql/sql.js';
import { checkQuery } from './check-query.js';
import { matching } from './matching.js';
import { Ordering } from './ordering.js';
import { Projection } from './projection.js';
import type { Page, Query } from './query.interface.js';
import { Statement } from './selection.js';
import { countExactly, settledTotal, totalOf } from './totals.js';

/** One statement for the rows, one for each to-many relation, and at times one for the total. */
export async function readPage(access: Access, query: Query): Promise<Page> {
  const { limits, options } = access.definition;
  const checked = checkQuery(query, limits);
  const { sort, start, limit, after, exactTotal, fields } = checked;
  const { table, conditions, where } = matching(access, checked);
  const listed = fields?.filter((name) => options.listFields?.includes(name) ?? true);

  const statement = new Statement(table, conditions.relatedScope);
  const build = new Projection(access, conditions, statement.root).prepare(
    listed ?? options.listFields,
  );
  const ordering = new Ordering(access, conditions, statement.root, sort);
  const raws = await statement.run(
    after === undefined ? where : and([where, ordering.after(after)]),
    sql`${ordering.clause} LIMIT ${limit} OFFSET ${after === undefined ? start : 0}`,
  );
  const rows = await build(raws);

  // The last page tells the total by itself.
  const isLast = after === undefined && raws.length < limit && (raws.length > 0 || start === 0);
  if (isLast) return { rows, total: start + raws.length };

  const total = exactTotal
    ? { total: await countExactly(table, where) }
    : await totalOf(table, where, limits.exactCount);
  const last = raws[limit - 1];
  const next = last && ordering.cursor(last);
  // An estimate must not hide the rows that follow a full page.
  if (total.totalIsEstimate && last) total.total = Math.max(total.total, start + limit + 1);
  return { rows, ...total, ...(next && { next }) };
}

export function readTotal(access: Access, query: Query): Promise<number> {
  const { limits } = access.definition;
  const { table, where } = matching(access, checkQuery(query, limits));
  return settledTotal(table, where, limits.exactCount);
}
