import type { Aggregate, Row, Value } from 'nestjs-ext-components/data';
import type { ListQuery } from '../model/protocol.js';
import type { Records } from '../model/records.js';

/** The number of rows, and each summary by the name of its attribute. */
export interface Summary {
  group: Value;
  count: number;
  values: Record<string, Value>;
}

/** Over all matching rows: one summary or, given a page's rows, one for each of their groups. */
export async function summarise(
  records: Records,
  query: ListQuery,
  grouped?: Row[],
): Promise<Summary[]> {
  const attributes = records.shown.filter((each) => each.config.summary && records.canRead(each));
  const values = attributes.map(
    ({ config, queried }) => ({ function: config.summary, property: queried }) as Aggregate,
  );
  const { filter = [], search, searchIn, timeZone } = records.queryOf(query);
  const by = grouped && records.named(query.groupBy);
  const onPage = by && {
    property: by.queried,
    operator: 'in' as const,
    value: [...new Set(grouped.map((row) => row[records.nameOf(by)]))],
  };

  const groups = await records.rows.aggregate({
    // A rule of the attribute's own would not know what to make of a list of its values.
    filter: onPage && by.config.filter === undefined ? [...filter, onPage] : filter,
    search,
    searchIn,
    timeZone,
    groupBy: by?.queried,
    values: [{ function: 'count' }, ...values],
  });
  return groups.map(({ group, values: [count, ...results] }) => ({
    group,
    count: count as number,
    values: Object.fromEntries(
      attributes.map((each, index) => [records.nameOf(each), results[index] ?? null]),
    ),
  }));
}
