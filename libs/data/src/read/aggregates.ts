import type { Access } from '../dataset/access.js';
import { type Attribute, isSortable } from '../dataset/attributes.js';
import type { RawRow } from '../database/database.js';
import { join, raw, type Sql, sql } from '../sql/sql.js';
import type { ColumnType, Value } from '../values/column-type.js';
import { NUMERIC_KINDS, readValue, TEMPORAL_KINDS } from '../values/convert.js';
import { checkQuery, invalid, overLimit } from './check-query.js';
import { type Matching, matching } from './matching.js';
import type { Aggregate, Aggregation, Group } from './query.interface.js';
import { Statement } from './selection.js';

/** One value of the result: its SQL over the matching rows, and how to show what that gives. */
interface Output {
  expression: Sql;
  type: ColumnType;
  show?(stored: Value): Value;
}

/** Computes over all matching rows, in one statement. */
export async function readAggregates(access: Access, aggregation: Aggregation): Promise<Group[]> {
  const { limits } = access.definition;
  const query = checkQuery(aggregation, limits);
  const source = new Source(access, matching(access, query));
  const { groupBy, values } = aggregation;
  const group = groupBy === undefined ? undefined : source.value(groupBy);
  const outputs = [...(group ? [group] : []), ...values.map((value) => source.aggregate(value))];

  const { database } = access.model;
  const { dialect } = database;
  const selected = outputs.map(
    ({ expression, type }, index) =>
      sql`${dialect.select(expression, type)} AS ${raw(`c${index}`)}`,
  );
  const terms = group && [
    group.expression,
    ...(group.type.kind === 'text' ? [dialect.letterForLetter(group.expression)] : []),
  ];
  const grouping = terms
    ? sql`GROUP BY ${join(terms)} ORDER BY ${join(terms)} LIMIT ${query.limit + 1}`
    : raw('');
  const rows = await database.query(
    sql`SELECT ${join(selected)} FROM (${source.select()}) matching ${grouping}`,
  );
  if (rows.length > limits.rowsPerPage)
    throw overLimit('The number of groups', 'rowsPerPage', limits);

  return rows.slice(0, query.limit).map((row) => {
    const read = outputs.map((output, index) => readOutput(row, index, output));
    return { group: group ? (read.shift() ?? null) : null, values: read };
  });
}

function readOutput(row: RawRow, index: number, output: Output): Value {
  const stored = readValue(row[`c${index}`], output.type);
  return output.show ? output.show(stored) : stored;
}

/** The matching rows as a subquery: PostgreSQL cannot group by an expression with parameters. */
class Source {
  private readonly statement: Statement;
  private readonly columns: Sql[] = [raw('1 AS one')];

  constructor(
    private readonly access: Access,
    private readonly rows: Matching,
  ) {
    this.statement = new Statement(rows.table, rows.conditions.relatedScope);
  }

  select(): Sql {
    const { table, where } = this.rows;
    return sql`SELECT ${join(this.columns)} FROM ${table.from} ${join(this.statement.joins, ' ')} WHERE ${where}`;
  }

  value(name: string): Output {
    const attribute = this.access.readableNamed(name);
    if (!isSortable({ ...attribute, options: {} }))
      throw invalid(`${this.access.model.name} cannot be grouped or summed up by "${name}".`);
    const alias = raw(`v${this.columns.length}`);
    this.columns.push(sql`${this.expressionOf(attribute)} AS ${alias}`);
    const { column, mapping } = attribute;
    return {
      expression: alias,
      type: (column ?? mapping).type,
      show: (stored) => mapping.show(stored),
    };
  }

  aggregate({ function: name, property }: Aggregate): Output {
    const value = property === undefined ? undefined : this.value(property);
    if (name === 'count')
      return {
        expression: sql`COUNT(${value?.expression ?? raw('*')})`,
        type: { kind: 'integer' },
      };

    const kinds = name === 'min' || name === 'max' ? ORDERED_KINDS : NUMERIC_KINDS;
    if (!value || !kinds.includes(value.type.kind))
      throw invalid(`There is no "${name}" of "${property}" in ${this.access.model.name}.`);
    const { expression, type } = value;
    switch (name) {
      case 'min':
        return { ...value, expression: sql`MIN(${expression})` };
      case 'max':
        return { ...value, expression: sql`MAX(${expression})` };
      case 'average':
        return { expression: sql`AVG(${expression} + 0e0)`, type: { kind: 'float' } };
      case 'sum':
        return sumOf(expression, type);
      default:
        throw invalid(`"${String(name)}" is no aggregate. Use count, sum, average, min or max.`);
    }
  }

  private expressionOf(attribute: Attribute): Sql {
    const { column, relations } = attribute;
    const { root } = this.statement;
    if (!column) return this.rows.conditions.expression(root.table, attribute);
    return root.across(relations).table.column(column);
  }
}

const ORDERED_KINDS = [...NUMERIC_KINDS, ...TEMPORAL_KINDS, 'text'];

function sumOf(value: Sql, { kind, scale, isApproximate }: ColumnType): Output {
  if (kind === 'float') return { expression: sql`SUM(${value})`, type: { kind } };
  // SQLite adds decimals as floats, and 0.1 + 0.2 must not show the noise.
  const expression =
    isApproximate && scale ? sql`ROUND(SUM(${value}), ${raw(String(scale))})` : sql`SUM(${value})`;
  return { expression, type: { kind: 'decimal', scale, isApproximate } };
}
