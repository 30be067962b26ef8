import type { Database } from '../database/database.js';
import { and, join, NEVER, or, raw, type Sql, sql } from '../sql/sql.js';
import { check, type ColumnType } from '../values/column-type.js';
import { parseValue, type Typed } from '../values/convert.js';
import type { Mapping } from '../values/mapping.js';
import { isDay } from '../values/times.js';
import { dayBounds } from './days.js';
import type { Operator } from './query.interface.js';

/** What stands on the left of a comparison. */
export interface Operand {
  database: Database;
  expression: Sql;
  type: ColumnType;
  mapping: Mapping;
}

/** The other operators are the negations of these. `present` is "not NULL". */
export type Test = Exclude<Operator, 'ne' | 'notin' | 'empty'> | 'present';

const SIGNS = { eq: '=', lt: '<', le: '<=', gt: '>', ge: '>=' };
const PATTERNS = { like: ['%', '%'], starts: ['', '%'], ends: ['%', ''] };
/** SQLite refuses much longer patterns. */
const MAX_PATTERN_LENGTH = 2000;

/** Throws `InvalidValue` if the value, or the test, does not suit the operand. */
export function compare(operand: Operand, test: Test, value: unknown, timeZone: string): Sql {
  const { database, expression, type } = operand;
  if (test === 'present') return sql`${expression} IS NOT NULL`;
  if (test === 'notempty') return notEmpty(operand);
  if (test === 'like' || test === 'starts' || test === 'ends') return matches(operand, test, value);

  check(
    type.kind !== 'json' && type.kind !== 'array',
    'can be filtered only with like, empty and notempty',
  );
  const left = database.dialect.comparable(expression, type);
  const right = (input: unknown): Sql => bound(database, operand.mapping.comparand(input));
  if (test === 'in') {
    check(Array.isArray(value), 'must be given a list for "in"');
    return value.length > 0 ? sql`${left} IN (${join(value.map(right))})` : NEVER;
  }
  check(value !== null, `cannot be compared with null by "${test}"`);
  const shown = operand.mapping.type.kind;
  if (!isDay(value) || (shown !== 'datetime' && shown !== 'instant'))
    return sql`${left} ${raw(SIGNS[test])} ${right(value)}`;

  // A date stands for its whole day.
  const [first, last] = dayBounds(value, shown === 'instant' ? timeZone : undefined).map(right) as [
    Sql,
    Sql,
  ];
  if (test === 'eq') return and([sql`${left} >= ${first}`, sql`${left} <= ${last}`]);
  return sql`${left} ${raw(SIGNS[test])} ${test === 'lt' || test === 'ge' ? first : last}`;
}

export function bound(database: Database, { value, type }: Typed): Sql {
  // SQLite's date functions would round 23:59:59.999999 up into the next day.
  const isRounded =
    database.dialect.name === 'sqlite' && ['time', 'datetime', 'instant'].includes(type.kind);
  const safe = isRounded && typeof value === 'string' ? value.replace(/(\.\d{3})\d+/, '$1') : value;
  return database.dialect.comparable(database.bind(safe, type), type);
}

function notEmpty({ expression, type }: Operand): Sql {
  if (type.kind === 'array' && !type.isCommaList) return sql`cardinality(${expression}) > 0`;
  // Not `<> ''`, which in MySQL a text of spaces fails too.
  const hasLength = type.kind === 'text' || type.isCommaList;
  return hasLength ? sql`length(${expression}) > 0` : sql`${expression} IS NOT NULL`;
}

function matches(operand: Operand, test: keyof typeof PATTERNS, value: unknown): Sql {
  const { database, expression, type } = operand;
  check(type.kind !== 'binary', 'cannot be searched for text');
  const textType: ColumnType = { kind: 'text', length: MAX_PATTERN_LENGTH, refusesNul: true };
  const text = parseValue(
    typeof value === 'number' ? String(value) : (value ?? {}),
    textType,
  ) as string;

  // Someone who asks for "paid" does not mean "unpaid".
  const members =
    type.values?.filter((member) => String(member).toLowerCase() === text.toLowerCase()) ?? [];
  if (members.length > 0)
    return or(members.map((member) => sql`${expression} = ${database.bind(member, type)}`));

  const [before, after] = PATTERNS[test];
  return database.dialect.like(expression, `${before}${text.replace(/[!%_]/g, '!$&')}${after}`);
}
