// Getters and methods of entities, which stand for attributes as columns do.
import type { Model } from 'nestjs-ext-components/data';

const LABELS = ['name', 'title', 'label'];

export function hasMember(model: Model, name: string): boolean {
  const isRelation = model.relations.some((relation) => relation.name === name);
  return (
    model.isEntity && !isRelation && !(name in {}) && name in model.behaviour.instantiate(new Map())
  );
}

export function readMember(record: unknown, name: string): unknown {
  const member: unknown = Reflect.get(record as object, name);
  return typeof member === 'function' ? Reflect.apply(member, record, []) : member;
}

/** The attribute that names a row to people: a likely one, or else the key. */
export function labelAttributeOf(model: Model): string | undefined {
  const columns = model.columns.filter(({ isHidden }) => !isHidden);
  for (const label of LABELS) {
    const column = columns.find(({ name }) => name.toLowerCase() === label);
    if (column) return column.name;
    if (!model.columns.some(({ name }) => name === label) && hasMember(model, label)) return label;
  }
  return (model.key[0] ?? columns[0])?.name;
}

/** The records at the end of a path of properties. */
export function recordsAlong(start: unknown, path: string[]): unknown[] {
  return path.reduce<unknown[]>(
    (records, name) =>
      records.flatMap((record): unknown => Reflect.get(record as object, name) ?? []),
    [start],
  );
}
