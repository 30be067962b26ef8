import { raw, sql } from '../sql/sql.js';
import type { ColumnType } from '../values/column-type.js';
import { TEMPORAL_KINDS } from '../values/convert.js';
import { INT64, isInt64, plainDigits } from '../values/numbers.js';
import type { DeclaredType, Dialect, Violation } from './dialect.interface.js';
import { doubleQuote } from './shared.js';

/** SQLite's own `lower` and LIKE know the case of ASCII letters only. */
export const UNICODE_LOWER = 'ext_unicode_lower';

const VIOLATIONS = new Map<string, Violation['kind']>([
  ['SQLITE_CONSTRAINT_UNIQUE', 'unique'],
  ['SQLITE_CONSTRAINT_PRIMARYKEY', 'unique'],
  ['SQLITE_CONSTRAINT_FOREIGNKEY', 'reference'],
  ['SQLITE_CONSTRAINT_NOTNULL', 'required'],
  ['SQLITE_CONSTRAINT_CHECK', 'check'],
  ['SQLITE_CONSTRAINT_DATATYPE', 'value'],
  ['SQLITE_CONSTRAINT_TRIGGER', 'raised'],
]);

/** SQLite takes any type name, and goes by the words in it. So does this. */
function shapeOf({ name, size, scale }: DeclaredType): ColumnType {
  if (/bigint|big int|int8/.test(name)) return { kind: 'bigint', ...INT64 };
  if (/\b(tiny|small|medium)?int(eger|\d)?\b/.test(name)) return { kind: 'integer', ...INT64 };
  if (/char|clob|text|string/.test(name) || name === '' || name === 'any')
    return { kind: 'text', length: size };
  if (/blob|binary/.test(name)) return { kind: 'binary' };
  if (/real|floa|doub/.test(name)) return { kind: 'float' };
  if (/^(decimal|numeric|number|money)/.test(name)) {
    return {
      kind: 'decimal',
      precision: size,
      scale: size === undefined ? undefined : (scale ?? 0),
      isApproximate: true,
    };
  }
  if (/^bool|^bit$/.test(name)) return { kind: 'boolean' };
  if (/timestamptz|with time zone/.test(name)) return { kind: 'instant', precision: 3 };
  if (/datetime|timestamp/.test(name)) return { kind: 'datetime', precision: 3 };
  if (name === 'time') return { kind: 'time', precision: 3 };
  if (name === 'date' || name === 'uuid') return { kind: name };
  return { kind: name.startsWith('json') ? 'json' : 'unknown' };
}

export const sqlite: Dialect = {
  name: 'sqlite',
  nullsFirst: true,
  lock: '',
  noValues: 'DEFAULT VALUES',
  typeOf: (declared) => ({ ...shapeOf(declared), native: declared.name }),
  quote: doubleQuote,

  // The driver binds every number as a float.
  place(value, parameters) {
    parameters.push(Number.isSafeInteger(value) ? BigInt(value as number) : value);
    return '?';
  },

  // Any column may hold an integer, and the driver would round a large one.
  select: (column) =>
    sql`CASE WHEN typeof(${column}) = 'integer' AND ${column} NOT BETWEEN -9007199254740991 AND 9007199254740991
        THEN CAST(${column} AS TEXT) ELSE ${column} END`,

  bind(value, { kind }) {
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    switch (kind) {
      case 'integer':
      case 'bigint':
      case 'decimal': {
        const digits = plainDigits(text);
        return sql`${digits === undefined ? text : isInt64(digits) ? BigInt(digits) : Number(digits)}`;
      }
      case 'datetime':
      case 'instant':
        return sql`${text.replace('T', ' ').replace('Z', '')}`;
      case 'binary':
        return sql`${Buffer.from(text, 'base64')}`;
      default:
        return sql`${kind === 'float' || kind === 'boolean' ? value : text}`;
    }
  },

  // One moment has many spellings, and a column without a type does not convert what it meets.
  comparable(operand, { kind, native }) {
    if (kind === 'date') return sql`date(${operand})`;
    if (TEMPORAL_KINDS.includes(kind)) return sql`strftime('%Y-%m-%d %H:%M:%f', ${operand})`;
    if (kind === 'uuid') return sql`${operand} COLLATE NOCASE`;
    return kind === 'unknown' || native === '' || native === 'any'
      ? sql`CAST(${operand} AS TEXT)`
      : operand;
  },

  letterForLetter: (text) => sql`${text} COLLATE BINARY`,

  canSeek: ({ kind, native }) =>
    !TEMPORAL_KINDS.includes(kind) && kind !== 'uuid' && native !== '' && native !== 'any',

  like: (column, pattern) =>
    /^[ -~]*$/.test(pattern)
      ? sql`lower(${column}) LIKE ${pattern.toLowerCase()} ESCAPE '!'`
      : sql`${raw(UNICODE_LOWER)}(CAST(${column} AS TEXT)) LIKE ${pattern.toLowerCase()} ESCAPE '!'`,

  violationIn({ code = '', message }) {
    // A RESTRICT foreign key fails as a trigger does.
    const kind = message.startsWith('FOREIGN KEY') ? 'reference' : VIOLATIONS.get(code);
    const subject = /constraint failed: (?:index ')?(.*?)'?$/s.exec(message)?.[1];
    // Columns come as `table.a, table.b`, and the table may be named like another column.
    const mentions = kind === 'check' ? subject : subject?.replace(/(^|, )[^.]*\./g, '$1');
    return kind && { kind, constraint: subject, mentions, message };
  },

  isOutage: ({ code = '' }) => /^SQLITE_(BUSY|LOCKED|CANTOPEN|IOERR|FULL|READONLY)/.test(code),
};
