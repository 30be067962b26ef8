import type { Database } from '../database/database.js';
import {
  type Behaviour,
  type Column,
  columnsNamedIn,
  createModel,
  type Model,
} from '../model/model.js';
import { type ColumnType, InvalidValue, type Value } from '../values/column-type.js';
import { type Conversions, converted } from '../values/conversions.js';
import { parseValue, readValue } from '../values/convert.js';
import { directMapping } from '../values/mapping.js';
import type { ColumnInfo, TableInfo } from './table-info.js';

const CONSTANT = /^\(?(?:'((?:[^']|'')*)'|(-?[\d.]+|true|false))\)?(?:::[\w ."()]+)*$/i;

// Defined rather than assigned, because a column may be named `__proto__`.
function define(row: object, name: string, value: unknown): void {
  Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
}

const PLAIN_ROWS: Behaviour = {
  instantiate: () => ({}),
  set: (row, { name }, value) => define(row, name, value),
  get: (row, { name }) => [Object.getOwnPropertyDescriptor(row, name)?.value as unknown],
  setRelation: (row, { name }, related) => define(row, name, related),
};

/** A table's model, still without its relations. */
export function tableModel(database: Database, table: TableInfo, conversions?: Conversions): Model {
  const columns = table.columns.map((column) =>
    converted(columnOf(column, table.key), conversions),
  );
  const key = columnsByName(columns, table.key);
  return createModel({
    name: table.label,
    database,
    table: { schema: table.schema, name: table.name },
    columns,
    key,
    relations: [],
    referrers: () => [],
    isView: table.isView,
    readOnlyReason: table.isView ? 'it is a view' : key.length === 0 ? 'it has no key' : undefined,
    lacksTransactions: table.lacksTransactions,
    constraints: [
      ...table.uniques.map(({ name, columns: names }) => ({
        name,
        columns: columnsByName(columns, names),
        isUnique: true,
      })),
      ...table.checks.map(({ name, expression }) => ({
        name,
        columns: columnsNamedIn(expression, columns),
      })),
    ],
    defaultOrder: [],
    isEntity: false,
    behaviour: PLAIN_ROWS,
  });
}

/** In SQLite, a foreign key may spell names in another case than their tables do. */
export function columnsByName(columns: Column[], names: string[]): Column[] {
  return names.flatMap(
    (name) =>
      columns.find((column) => column.name === name) ??
      columns.find((column) => column.name.toLowerCase() === name.toLowerCase()) ??
      [],
  );
}

function columnOf(column: ColumnInfo, key: string[]): Column {
  const { name, type, nullable, isAutoIncrement, isComputed } = column;
  const expression = /^NULL(::|$)/i.test(column.default ?? 'NULL') ? undefined : column.default;
  const isMadeUpKey =
    key.length === 1 && key[0] === name && expression !== undefined && !CONSTANT.test(expression);
  return {
    name,
    columnName: name,
    type,
    mapping: directMapping(type),
    nullable,
    hasDefault: expression !== undefined || isAutoIncrement || isComputed,
    default: isComputed ? undefined : constantIn(expression, type),
    isGenerated: isAutoIncrement || isComputed || isMadeUpKey,
    lastInserted: column.lastInserted,
    sequence: /^nextval\('(.*)'::regclass\)$/.exec(expression ?? '')?.[1]?.replaceAll("''", "'"),
    isComputed,
    canInsert: !isComputed,
    canUpdate: !isComputed,
  };
}

function constantIn(expression: string | undefined, type: ColumnType): Value | undefined {
  const match = CONSTANT.exec(expression ?? '');
  if (!match || type.kind === 'binary' || (type.kind === 'array' && !type.isCommaList))
    return undefined;
  try {
    const text = match[1]?.replaceAll("''", "'") ?? match[2]?.toLowerCase();
    return parseValue(readValue(text, type), type);
  } catch (error) {
    if (error instanceof InvalidValue) return undefined;
    throw error;
  }
}
