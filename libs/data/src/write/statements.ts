import { noteWrite } from '../changes/table-writes.js';
import type { Access } from '../dataset/access.js';
import type { Column, Model, StoredRow } from '../model/model.js';
import { Conditions } from '../read/conditions.js';
import { Statement } from '../read/selection.js';
import { anyOf, Table, tableName } from '../read/table.js';
import { and, join, raw, Sql, sql } from '../sql/sql.js';
import type { Value } from '../values/column-type.js';
import { readValue, type Typed } from '../values/convert.js';

export type Assignments = Map<Column, Value | Sql>;

export interface LockedRow {
  stored: StoredRow;
  /** As the driver returned it. */
  raw: Map<Column, unknown>;
}

export function valuesOf(columns: Column[], row: StoredRow): Typed[] {
  return columns.map((column) => ({ value: row.get(column) ?? null, type: column.type }));
}

/** Reads a row that is in scope, and keeps others from changing it until the transaction ends. */
export async function lockRow(access: Access, key: Typed[]): Promise<LockedRow | undefined> {
  const { model } = access;
  const table = new Table(model);
  const statement = new Statement(table);
  const needed = new Set([
    ...model.key,
    ...model.relations.flatMap(({ pairs }) => pairs.map(([near]) => near)),
  ]);
  const readers = model.columns
    .filter((column) => !column.isHidden || needed.has(column))
    .map((column) => [column, statement.root.raw(column)] as const);

  const where = and([table.hasAnyOf(model.key, [key]), new Conditions(access).visible(table)]);
  const [row, second] = await statement.run(where, raw(model.database.dialect.lock));
  // As in a PostgreSQL table whose heirs repeat a key, or under an entity whose key is not one.
  if (second) throw new Error(`The key of ${model.name} matches more than one row.`);
  if (!row) return undefined;
  const values = readers.map(([column, read]) => [column, read(row)] as const);
  return {
    raw: new Map(values),
    stored: new Map(values.map(([column, value]) => [column, readValue(value, column.type)])),
  };
}

/** Resolves to the new row's key. A restored or imported row may have values for generated columns. */
export async function insertRow(model: Model, values: Assignments): Promise<Typed[]> {
  const { database, key } = model;
  const { dialect } = database;
  const names = join([...values.keys()].map(({ columnName }) => database.identifier(columnName)));
  const counted =
    dialect.name === 'postgres'
      ? [...values].filter(([{ isGenerated, type }]) => isGenerated && type.max !== undefined)
      : [];
  const overriding = raw(counted.length > 0 ? 'OVERRIDING SYSTEM VALUE ' : '');
  const content =
    values.size > 0
      ? sql`(${names}) ${overriding}VALUES (${join([...values].map((entry) => assigned(model, entry)))})`
      : raw(dialect.noValues);
  const insert = sql`INSERT INTO ${tableName(model)} ${content}`;

  // MySQL has no RETURNING, though MariaDB has, so it is used there only as a last resort.
  const missing = key.filter((column) => !values.has(column));
  const outputs = join(
    missing.map(({ lastInserted, columnName, type }, index) => {
      const source = lastInserted ? raw(lastInserted) : database.identifier(columnName);
      return sql`${dialect.select(source, type)} AS ${raw(`c${index}`)}`;
    }),
  );
  const isReturned = missing.some(({ lastInserted }) => !lastInserted);
  let [generated] = await database.query(isReturned ? sql`${insert} RETURNING ${outputs}` : insert);
  if (!isReturned && missing.length > 0) [generated] = await database.query(sql`SELECT ${outputs}`);

  for (const [column, value] of counted)
    if (key.includes(column)) await advanceSequence(model, column, value);

  const inserted = key.map((column) => ({
    type: column.type,
    value:
      (values.get(column) as Value | undefined) ??
      readValue(generated?.[`c${missing.indexOf(column)}`], column.type),
  }));
  noteWrite(model, 'create', [inserted]);
  return inserted;
}

/** Unlike the other databases, PostgreSQL would later generate the same key. */
async function advanceSequence(
  model: Model,
  { columnName, sequence }: Column,
  value: unknown,
): Promise<void> {
  const [table] = model.database.render(tableName(model));
  await model.database.query(sql`
    SELECT setval(s, ${value}::bigint) FROM CAST(COALESCE(${sequence ?? null}, pg_get_serial_sequence(${table}, ${columnName})) AS regclass) s
    WHERE s IS NOT NULL AND ${value}::bigint > COALESCE(pg_sequence_last_value(s), 0)`);
}

export async function updateRow(
  model: Model,
  key: Typed[],
  values: Assignments,
  earlier?: LockedRow,
): Promise<void> {
  const { database } = model;
  const assignments = [...values].map(
    (entry) =>
      sql`${database.identifier(entry[0].columnName)} = ${assigned(model, entry, earlier)}`,
  );
  await database.query(
    sql`UPDATE ${tableName(model)} SET ${join(assignments)} WHERE ${anyOf(database, model.key, [key])}`,
  );
  const keyNow = model.key.map((column, index) => ({
    type: column.type,
    value: (values.get(column) as Value | undefined) ?? key[index]?.value ?? null,
  }));
  noteWrite(model, 'update', [keyNow], [...values.keys()]);
}

export async function deleteRows(
  model: Model,
  columns: Column[],
  tuples: Typed[][],
): Promise<void> {
  await model.database.query(
    sql`DELETE FROM ${tableName(model)} WHERE ${anyOf(model.database, columns, tuples)}`,
  );
  noteWrite(model, 'destroy', []);
}

function assigned(
  { database }: Model,
  [column, value]: [Column, Value | Sql],
  earlier?: LockedRow,
): Sql {
  return value instanceof Sql ? value : database.bind(value, column.type, earlier?.raw.get(column));
}
