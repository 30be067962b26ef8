import type { Column, Model } from '../model/model.js';
import { Statement } from '../read/selection.js';
import { Table } from '../read/table.js';
import { raw, type Sql, sql } from '../sql/sql.js';
import type { Value } from '../values/column-type.js';
import { readValue, type Typed } from '../values/convert.js';
import type { Assignments } from '../write/statements.js';

/** Stored values by the database's names for their columns. JSON stays text, which keeps all its digits. */
export type Snapshot = Record<string, Value>;

/** Locks and reads whole rows, whoever may see them: those in which some columns have these values. */
export async function readSnapshots(
  model: Model,
  columns: Column[],
  values: Typed[],
  limit = 1,
): Promise<Snapshot[]> {
  const table = new Table(model);
  const statement = new Statement(table);
  const readers = model.columns
    .filter(({ expression }) => !expression)
    .map((column) => [column, statement.root.raw(column)] as const);
  const rows = await statement.run(
    table.hasAnyOf(columns, [values]),
    sql`LIMIT ${limit} ${raw(model.database.dialect.lock)}`,
  );
  return rows.map((row) =>
    Object.fromEntries(
      readers.map(([{ columnName, type }, read]) => [
        columnName,
        readValue(read(row), type.kind === 'json' ? { kind: 'text' } : type),
      ]),
    ),
  );
}

export async function readSnapshot(model: Model, key: Typed[]): Promise<Snapshot | undefined> {
  return (await readSnapshots(model, model.key, key))[0];
}

export function columnsIn(model: Model, snapshot: Snapshot = {}): Column[] {
  return model.columns.filter(({ columnName }) => Object.hasOwn(snapshot, columnName));
}

export function part(snapshot: Snapshot, columns: Column[]): Snapshot {
  return Object.fromEntries(
    columns.map(({ columnName }) => [columnName, snapshot[columnName] ?? null]),
  );
}

export function valuesIn(snapshot: Snapshot, columns: Column[]): Typed[] {
  return columns.map(({ columnName, type }) => ({ type, value: snapshot[columnName] ?? null }));
}

/** The value as the rest of this library has it. */
export function storedIn(snapshot: Snapshot | undefined, { columnName, type }: Column): Value {
  const value =
    snapshot && Object.hasOwn(snapshot, columnName) ? (snapshot[columnName] ?? null) : null;
  return type.kind === 'json' ? readValue(value, type) : value;
}

/** What writes the values back. The database computes some columns by itself. */
export function assignmentsOf(model: Model, snapshot: Snapshot): Assignments {
  const bound = ({ columnName, type }: Column): Value | Sql => {
    const value = snapshot[columnName] ?? null;
    return type.kind === 'json' && value !== null
      ? model.database.dialect.bind(value, type)
      : value;
  };
  return new Map(
    columnsIn(model, snapshot)
      .filter(({ isComputed }) => !isComputed)
      .map((column) => [column, bound(column)]),
  );
}
