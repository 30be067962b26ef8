import { noteWrite } from '../changes/table-writes.js';
import type { Access } from '../dataset/access.js';
import type { Column, Relation, StoredRow } from '../model/model.js';
import { Conditions } from '../read/conditions.js';
import { type Reader, type Selection, Statement } from '../read/selection.js';
import { type RelatedScope, Table, tableName } from '../read/table.js';
import { and, join, type Sql, sql } from '../sql/sql.js';
import type { Value } from '../values/column-type.js';
import { sameValue, type Typed } from '../values/convert.js';
import type { FieldErrors } from './field-errors.js';
import { deleteRows, valuesOf } from './statements.js';

/** One wording for a row that is missing, out of scope or in a hidden table, so that none of it shows. */
const UNKNOWN_TARGET = 'must refer to an available row';

/** Checks each foreign key that a write changes. `row` is the row as it will be. */
export async function checkReferences(
  access: Access,
  row: StoredRow,
  changes: StoredRow,
  errors: FieldErrors,
  scope: RelatedScope = new Conditions(access).choosable,
): Promise<void> {
  for (const relation of access.model.relations) {
    const [near, far] = sidesOf(relation.pairs);
    if (!relation.isOwner || !near.some((column) => changes.has(column))) continue;

    const values = valuesOf(near, row);
    const refersToItself =
      relation.target === access.model &&
      sameValue(values.map(valueIn), valuesOf(far, row).map(valueIn));
    if (refersToItself || values.some(({ value }) => value === null)) continue;
    const found = await findTargets(relation, [], scope, (table) => table.hasAnyOf(far, [values]));
    if (found.length === 0) errors.addFor(near, UNKNOWN_TARGET);
  }
}

/** Makes the keys the links of a row. Links to rows outside the relation's scope stay. */
export async function setLinks(
  access: Access,
  relation: Relation,
  row: StoredRow,
  keys: Typed[][],
  errors: FieldErrors,
): Promise<void> {
  const { model: junction, pairs } = relation.junction as NonNullable<Relation['junction']>;
  const { database } = junction;
  const [own, toOwn] = sidesOf(relation.pairs);
  const [toTarget, referred] = sidesOf(pairs);
  const owner = valuesOf(own, row);

  const { relatedScope, choosable } = new Conditions(access);
  const refuse = (): void =>
    errors.add(relation.name, `${relation.name} ${UNKNOWN_TARGET} with each of its keys`);
  const wanted = await findTargets(relation, referred, relatedScope, (table) =>
    table.hasAnyOf(relation.target.key, keys),
  );
  if (wanted.length < new Set(keys.map(idOf)).size) return refuse();

  const table = new Table(access.model);
  const statement = new Statement(table, relatedScope);
  const { selection, rowsReader } = statement.root.follow(relation);
  const rows = rowsReader();
  const read = tupleReader(selection, referred);
  const current = (await statement.run(table.hasAnyOf(own, [owner]))).flatMap(rows).map(read);

  const without = (all: Typed[][], others: Typed[][]): Typed[][] => {
    const ids = new Set(others.map(idOf));
    return all.filter((tuple) => !ids.has(idOf(tuple))).map((tuple) => [...owner, ...tuple]);
  };
  const [removed, added] = [without(current, wanted), without(wanted, current)];
  const columns = [...toOwn, ...toTarget];
  if (removed.length > 0) await deleteRows(junction, columns, removed);
  if (added.length === 0) return;
  if (access.limitsChoices(relation)) {
    const targets = added.map((tuple) => tuple.slice(owner.length));
    const open = await findTargets(relation, [], choosable, (table) =>
      table.hasAnyOf(referred, targets),
    );
    if (open.length < added.length) return refuse();
  }

  // Both foreign keys may share a column, such as a tenant's.
  const once = <Item>(items: Item[]): Item[] =>
    items.filter((_item, index) => columns.indexOf(columns[index] as Column) === index);
  const names = once(columns).map(({ columnName }) => database.identifier(columnName));
  const tuples = added.map(
    (tuple) => sql`(${join(once(tuple).map(({ value, type }) => database.bind(value, type)))})`,
  );
  await database.query(
    sql`INSERT INTO ${tableName(junction)} (${join(names)}) VALUES ${join(tuples)}`,
  );
  noteWrite(
    junction,
    'create',
    added.map((tuple) => junction.key.flatMap((column) => tuple[columns.indexOf(column)] ?? [])),
  );
}

export async function removeAllLinks(access: Access, row: StoredRow): Promise<void> {
  for (const { junction, pairs } of access.model.relations) {
    const [own, toOwn] = sidesOf(pairs);
    if (junction) await deleteRows(junction.model, toOwn, [valuesOf(own, row)]);
  }
}

/** The `columns` of the relation's rows that are in a scope and meet a condition. */
export async function findTargets(
  relation: Relation,
  columns: Column[],
  scope: RelatedScope,
  condition: (table: Table) => Sql,
): Promise<Typed[][]> {
  const table = new Table(relation.target, [relation]);
  const statement = new Statement(table);
  const read = tupleReader(statement.root, columns);
  const rows = await statement.run(and([condition(table), table.restriction, scope(table)]));
  return rows.map(read);
}

function tupleReader(selection: Selection, columns: Column[]): Reader<Typed[]> {
  const readers = columns.map((column) => ({ type: column.type, read: selection.stored(column) }));
  return (row) => readers.map(({ type, read }) => ({ type, value: read(row) }));
}

function sidesOf(pairs: Relation['pairs']): [Column[], Column[]] {
  return [pairs.map(([near]) => near), pairs.map(([, far]) => far)];
}

function valueIn({ value }: Typed): Value {
  return value;
}

function idOf(tuple: Typed[]): string {
  return JSON.stringify(tuple.map(valueIn));
}
