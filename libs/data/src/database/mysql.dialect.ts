import { raw, sql } from '../sql/sql.js';
import type { ColumnType } from '../values/column-type.js';
import type { DeclaredType, Dialect, Violation } from './dialect.interface.js';
import { integerOf } from './shared.js';

const INTEGER_BITS = new Map(
  Object.entries({ tinyint: 8, smallint: 16, mediumint: 24, int: 32, integer: 32, bigint: 64 }),
);
const LOB_BYTES = new Map(
  Object.entries({ tiny: 2 ** 8 - 1, '': 2 ** 16 - 1, medium: 2 ** 24 - 1, long: 2 ** 32 - 1 }),
);
const GEOMETRY = /^(geometry|geomcollection|multi|point|linestring|polygon)/;
/** Of a longer text, sorting may look at only the start. */
const FULLY_SORTED_LENGTH = 255;

const VIOLATIONS = new Map<number, Violation['kind']>([
  [1062, 'unique'],
  ...[1216, 1217, 1451, 1452].map((errno) => [errno, 'reference'] as const),
  ...[1048, 1364].map((errno) => [errno, 'required'] as const),
  ...[3819, 4025].map((errno) => [errno, 'check'] as const),
  ...[1264, 1265, 1267, 1270, 1292, 1366, 1406, 3140, 3988].map(
    (errno) => [errno, 'value'] as const,
  ),
  [1644, 'raised'],
  ...[1205, 1213].map((errno) => [errno, 'contention'] as const),
]);

function shapeOf({ name, size, scale, unsigned }: DeclaredType): ColumnType {
  const isFlag = (name === 'tinyint' && size === 1) || (name === 'bit' && (size ?? 1) === 1);
  if (isFlag || name === 'bool' || name === 'boolean') return { kind: 'boolean' };
  const bits = name === 'bit' ? size : INTEGER_BITS.get(name);
  if (bits) return integerOf(bits, unsigned || name === 'bit');

  const [, lob = '', content] = /^(tiny|medium|long)?(text|blob)$/.exec(name) ?? [];
  if (content) return { kind: content === 'text' ? 'text' : 'binary', bytes: LOB_BYTES.get(lob) };

  switch (name) {
    case 'year':
      return { kind: 'integer', min: 1901n, max: 2155n };
    case 'decimal':
    case 'numeric':
    case 'dec':
    case 'fixed':
      return {
        kind: 'decimal',
        precision: size ?? 10,
        scale: scale ?? 0,
        min: unsigned ? 0n : undefined,
      };
    case 'float':
      return { kind: 'float', precision: 32 };
    case 'double':
    case 'double precision':
    case 'real':
      return { kind: 'float' };
    case 'char':
    case 'varchar':
    case 'nchar':
    case 'nvarchar':
      return { kind: 'text', length: size };
    case 'binary':
    case 'varbinary':
      return { kind: 'binary', bytes: size };
    case 'date':
    case 'json':
    case 'uuid':
      return { kind: name };
    case 'time':
      return { kind: 'time', precision: size ?? 0, isDuration: true };
    case 'datetime':
      return { kind: 'datetime', precision: size ?? 0 };
    case 'timestamp':
      return { kind: 'instant', precision: size ?? 0, min: 1n, max: 2n ** 31n - 1n };
    default:
      return { kind: 'unknown' };
  }
}

export function lacksTransactions(engine?: string | null): boolean {
  return /^(myisam|aria|memory)$/i.test(engine ?? '');
}

export const mysql: Dialect = {
  name: 'mysql',
  nullsFirst: true,
  lock: 'FOR UPDATE',
  noValues: '() VALUES ()',
  lastInserted: 'LAST_INSERT_ID()',
  typeOf: (declared) => ({ ...shapeOf(declared), native: declared.name }),
  quote: (identifier) => `\`${identifier.replaceAll('`', '``')}\``,

  // The driver writes values into the statement, and its escaping fails under the SQL mode
  // NO_BACKSLASH_ESCAPES. So text that needs any goes in hexadecimal.
  place(value, parameters) {
    const isDelicate = typeof value === 'string' && /[^ -~]|['"\\]/.test(value);
    parameters.push(isDelicate ? Buffer.from(value) : value);
    return isDelicate ? '_utf8mb4 ?' : '?';
  },

  select(column, { kind, native = '' }) {
    if (kind === 'text' || kind === 'binary') return column;
    if (native === 'bit') return sql`CAST(${column} + 0 AS CHAR)`;
    // As text, a FLOAT shows only six of its digits.
    if (kind === 'float') return sql`CAST(${column} + 0e0 AS CHAR)`;
    // Seconds since 1970 are what is stored; anything else would pass through the session's zone.
    if (kind === 'instant')
      return sql`CAST(TIMESTAMP'1970-01-01 00:00:00' + INTERVAL UNIX_TIMESTAMP(${column}) * 1000000 MICROSECOND AS CHAR)`;
    return GEOMETRY.test(native) ? sql`ST_AsText(${column})` : sql`CAST(${column} AS CHAR)`;
  },

  // Compared with a string, a number would be rounded to a float first.
  bind(value, { kind, precision }) {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    switch (kind) {
      case 'bigint':
        return text.startsWith('-') ? sql`CAST(${text} AS SIGNED)` : sql`CAST(${text} AS UNSIGNED)`;
      case 'decimal':
        return sql`CAST(${text} AS DECIMAL(65, ${raw(String(Math.min(30, text.split('.')[1]?.length ?? 0)))}))`;
      case 'float':
        return sql`CAST(${String(precision === 32 ? Math.fround(Number(value)) : Number(value))} AS DOUBLE)`;
      case 'time':
        return sql`CAST(${text} AS TIME(6))`;
      case 'instant': {
        const seconds = `${Date.parse(`${text.slice(0, 19)}Z`) / 1000}${text.slice(19, -1)}`;
        return sql`FROM_UNIXTIME(LEAST(GREATEST(CAST(${seconds} AS DECIMAL(18, 6)), 0), 2147483647.999999))`;
      }
      case 'binary':
        return sql`${Buffer.from(text, 'base64')}`;
      default:
        return sql`${kind === 'integer' || kind === 'boolean' ? value : text}`;
    }
  },

  comparable: (operand, { kind }) => (kind === 'unknown' ? sql`CAST(${operand} AS CHAR)` : operand),
  letterForLetter: (text) => sql`CAST(${text} AS BINARY)`,

  // An enum sorts by position, but compares as text.
  canSeek: ({ kind, length = Infinity }) =>
    kind !== 'enum' && (kind !== 'text' || length <= FULLY_SORTED_LENGTH),
  like: (column, pattern) =>
    sql`LOWER(CONVERT(${column} USING utf8mb4)) COLLATE utf8mb4_bin LIKE LOWER(CONVERT(${pattern} USING utf8mb4)) ESCAPE '!'`,

  estimate: ({ schema, name }) =>
    sql`SELECT TABLE_ROWS AS n FROM information_schema.TABLES
        WHERE TABLE_SCHEMA = COALESCE(${schema ?? null}, DATABASE()) AND TABLE_NAME = ${name}`,

  violationIn({ errno = 0, message }) {
    const kind = VIOLATIONS.get(errno);
    const constraint = /for key '(.*)'$|CONSTRAINT `(.*?)`|constraint '(.*?)'/
      .exec(message)
      ?.slice(1)
      .find(Boolean);
    const mentions = /FOREIGN KEY \((.*?)\) REF|(?:[Cc]olumn|Field) ((?:'.*?')|\S+)/
      .exec(message)
      ?.slice(1)
      .find(Boolean);
    return (
      kind && { kind, constraint, mentions: kind === 'unique' ? undefined : mentions, message }
    );
  },

  isOutage: ({ errno = 0, fatal }) => fatal === true || [1040, 1049, 1053, 1927].includes(errno),
};
