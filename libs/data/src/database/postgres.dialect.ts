import { type Sql, sql } from '../sql/sql.js';
import type { ColumnType, Value } from '../values/column-type.js';
import { INT64 } from '../values/numbers.js';
import type { DeclaredType, Dialect, Violation } from './dialect.interface.js';
import { doubleQuote, integerOf } from './shared.js';

const ALIASES = new Map(
  Object.entries({
    smallint: 'int2',
    int: 'int4',
    integer: 'int4',
    bigint: 'int8',
    decimal: 'numeric',
    real: 'float4',
    float: 'float8',
    'double precision': 'float8',
    boolean: 'bool',
    'character varying': 'varchar',
    character: 'bpchar',
    char: 'bpchar',
    'time without time zone': 'time',
    'timestamp without time zone': 'timestamp',
    'timestamp with time zone': 'timestamptz',
  }),
);

const VIOLATIONS = new Map<string, Violation['kind']>([
  ['23505', 'unique'],
  ['23P01', 'unique'],
  ['23503', 'reference'],
  ['23001', 'reference'],
  ['23502', 'required'],
  ['23514', 'check'],
  ['P0001', 'raised'],
  ['40001', 'contention'],
  ['40P01', 'contention'],
  ['55P03', 'contention'],
]);

function shapeOf(native: string, { size, scale }: DeclaredType): ColumnType {
  switch (native) {
    case 'int2':
      return integerOf(16);
    case 'int4':
      return integerOf(32);
    case 'int8':
      return { kind: 'bigint', ...INT64 };
    case 'numeric':
      return {
        kind: 'decimal',
        precision: size,
        scale: size === undefined ? undefined : (scale ?? 0),
      };
    case 'float4':
      return { kind: 'float', precision: 32 };
    case 'float8':
      return { kind: 'float' };
    case 'bool':
      return { kind: 'boolean' };
    case 'varchar':
    case 'bpchar':
    case 'text':
    case 'citext':
      return { kind: 'text', length: size };
    case 'date':
    case 'uuid':
      return { kind: native };
    case 'time':
      return { kind: 'time', precision: size };
    case 'timestamp':
      return { kind: 'datetime', precision: size };
    case 'timestamptz':
      return { kind: 'instant', precision: size };
    case 'json':
    case 'jsonb':
      return { kind: 'json' };
    case 'bytea':
      return { kind: 'binary' };
    default:
      return { kind: 'unknown' };
  }
}

function parameter(value: Value, { kind, element }: ColumnType): unknown {
  if (value === null) return null;
  if (kind === 'binary') return Buffer.from(value as string, 'base64');
  if (!element || !Array.isArray(value)) return value;
  if (element.kind === 'json')
    return value.map((item) => (item === null ? null : JSON.stringify(item)));
  return value.map((item) => parameter(item, Array.isArray(item) ? { kind, element } : element));
}

/** As psql shows it. A cast may say more: it adds `/32` to an address. */
function printed(operand: Sql): Sql {
  // The inner CASE gives a parameter a type, without which `concat` refuses it.
  return sql`CASE WHEN ${operand}::text IS NOT NULL THEN concat(CASE WHEN TRUE THEN ${operand} END) END`;
}

export const postgres: Dialect = {
  name: 'postgres',
  nullsFirst: false,
  lock: 'FOR UPDATE',
  noValues: 'DEFAULT VALUES',
  quote: doubleQuote,
  place: (value, parameters) => `$${parameters.push(value)}`,

  typeOf(declared) {
    const native = ALIASES.get(declared.name) ?? declared.name;
    return { ...shapeOf(native, declared), native, refusesNul: true };
  },

  select(column, { kind, isCommaList }) {
    if (kind === 'array' && !isCommaList) return sql`to_json(${column}::text[])::text`;
    if (kind === 'unknown') return printed(column);
    const isExactAsItIs = kind === 'binary' || kind === 'boolean' || kind === 'integer';
    return isExactAsItIs ? column : sql`${column}::text`;
  },

  // A parameter takes the type of its column, unless it may be wider than that.
  bind(value, type) {
    if (type.kind === 'decimal') return sql`${value}::numeric`;
    if (type.kind === 'float')
      return type.precision === 32 ? sql`${value}::float4` : sql`${value}::float8`;
    return sql`${parameter(value, type)}`;
  },

  comparable: (operand, { kind }) => (kind === 'unknown' ? printed(operand) : operand),
  letterForLetter: (text) => sql`${text}::text COLLATE "C"`,
  canSeek: () => true,
  like: (column, pattern) => sql`${column}::text ILIKE ${pattern} ESCAPE '!'`,

  estimate({ schema, name }) {
    const table = [schema ?? [], name].flat().map(doubleQuote).join('.');
    return sql`SELECT reltuples AS n FROM pg_class WHERE oid = to_regclass(${table})`;
  },

  violationIn({ code = '', constraint, column, detail, message }) {
    const kind = VIOLATIONS.get(code) ?? (code.startsWith('22') ? 'value' : undefined);
    const keyColumns = kind === 'check' ? undefined : /\((.*?)\)=\(/.exec(detail ?? '')?.[1];
    return kind && { kind, constraint, mentions: column ?? keyColumns, message };
  },

  isOutage: ({ code = '', message }) =>
    /^(08|57P0|53300|3D000)/.test(code) ||
    /^(Connection terminated|timeout exceeded|Client has encountered)/.test(message),
};
