import type { RawRow } from '../database/database.js';
import type { Model, Relation, StoredRow } from '../model/model.js';
import type { Reader, Selection } from './selection.js';

/** An entity with a row's values. Columns that are `select: false` stay out, as in TypeORM. */
export function hydrate(model: Model, stored: StoredRow): object {
  const entity = model.behaviour.instantiate(stored);
  fill(model, entity, stored);
  return entity;
}

export function fill({ behaviour }: Model, entity: object, stored: StoredRow): void {
  for (const [column, value] of stored) {
    if (!column.isHidden) behaviour.set(entity, column, column.mapping.toProperty(value));
  }
}

/** Reads whole entities, with the relations on `paths`, for the getters that need them. */
export function entityReader(selection: Selection, paths: Relation[][]): Reader<object> {
  const { model, statement } = selection;
  const columns = model.columns
    .filter(({ isHidden }) => !isHidden)
    .map((column) => [column, selection.stored(column)] as const);
  const related = [...new Set(paths.flatMap(([first]) => first ?? []))].map((relation) => {
    const { selection: far, rowsReader } = selection.follow(relation);
    const rest = paths.filter(([first]) => first === relation).map((path) => path.slice(1));
    return { relation, rows: rowsReader(), read: entityReader(far, rest) };
  });

  const entities = new WeakMap<RawRow, object>();
  const isThere = (row: RawRow): boolean =>
    selection === statement.root || columns.some(([, read]) => read(row) !== null);
  // Added after those of the relations, so that they have been fetched and built by then.
  statement.followUps.push(async (rows) => {
    const built = rows.filter(isThere).map((row) => {
      const entity = hydrate(model, new Map(columns.map(([column, read]) => [column, read(row)])));
      for (const { relation, rows: rowsOf, read } of related) {
        const others = rowsOf(row).map(read);
        model.behaviour.setRelation(
          entity,
          relation,
          relation.isMany ? others : (others[0] ?? null),
        );
      }
      entities.set(row, entity);
      return entity;
    });
    await model.behaviour.announceLoad?.(built);
  });
  return (row) => entities.get(row) as object;
}
