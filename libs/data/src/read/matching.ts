import type { Access } from '../dataset/access.js';
import type { Attribute } from '../dataset/attributes.js';
import { ALWAYS, and, type Sql } from '../sql/sql.js';
import type { CheckedQuery } from './check-query.js';
import { Conditions } from './conditions.js';
import { Table } from './table.js';

/** The rows that a query is about, whatever is then done with them. */
export interface Matching {
  table: Table;
  conditions: Conditions;
  where: Sql;
}

export function matching(access: Access, query: CheckedQuery): Matching {
  const { filter, search, searchIn, timeZone } = query;
  const table = new Table(access.model);
  const conditions = new Conditions(access, timeZone);
  const where = and([
    conditions.visible(table),
    conditions.filter(table, filter),
    search === undefined ? ALWAYS : conditions.search(table, searched(access, searchIn), search),
  ]);
  return { table, conditions, where };
}

function searched(access: Access, names?: readonly string[]): Attribute[] {
  const { options, attributes } = access.definition;
  if (names) return names.map((name) => access.readableNamed(name));
  return attributes.filter(
    (attribute) =>
      access.canRead(attribute) && (options.listFields?.includes(attribute.name) ?? true),
  );
}
