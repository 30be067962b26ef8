import type { Column, Model, Relation } from './model.js';

type Leaf = string | number | boolean | bigint | Date | Uint8Array;
type Target<T> =
  Awaited<NonNullable<T>> extends readonly (infer Item)[] ? Item : NonNullable<Awaited<T>>;
type Below<Key extends string, T, Depth extends unknown[]> = [T] extends [Leaf]
  ? never
  : `${Key}.${Path<T, Depth>}` | `${Key}${Capitalize<keyof T & string>}`;

/**
 * An attribute of `Entity`, or one that is up to three relations away, such as `author.name`.
 * A foreign key without a property of its own is named like `authorId`.
 */
export type Path<Entity, Depth extends unknown[] = [1, 2, 3]> = unknown extends Entity
  ? string
  : {
      [Key in keyof Entity & string]-?: Entity[Key] extends (...args: never[]) => unknown
        ? never
        : | Key
          | (Depth extends [unknown, ...infer Rest]
              ? Below<Key, Target<Entity[Key]>, Rest>
              : never);
    }[keyof Entity & string];

/** Where a path leads: through relations to a column or, without one, to the last relation. */
export interface Resolved {
  relations: Relation[];
  column?: Column;
}

/** Names may hold dots themselves, so the longest reading as a column is tried first. */
export function findPath(model: Model, path: string): Resolved | undefined {
  const column = model.columns.find(({ name }) => name === path);
  if (column) return { relations: [], column };

  for (const relation of model.relations) {
    if (path === relation.name) return { relations: [relation] };
    const rest =
      path.startsWith(`${relation.name}.`) &&
      findPath(relation.target, path.slice(relation.name.length + 1));
    if (rest) return { ...rest, relations: [relation, ...rest.relations] };
  }
  return undefined;
}

/** Like `findPath`, but a relation with a single foreign key column stands for that column. */
export function findAttribute(model: Model, path: string): Resolved | undefined {
  const found = findPath(model, path);
  const last = found?.relations.at(-1);
  if (!found || found.column || !last?.isOwner || last.pairs.length > 1) return found;
  return { relations: found.relations.slice(0, -1), column: last.pairs[0]?.[0] };
}

export function pathOf(relations: Relation[]): string {
  return relations.map(({ name }) => name).join('.');
}

/** `option` names the place of the mistake. */
export function unknownPath(model: Model, path: string, option: string): never {
  const known = [...model.columns, ...model.relations].map(({ name }) => name).join(', ');
  throw new Error(
    `"${option}" names "${path}", which ${model.name} does not have. It has: ${known}.`,
  );
}
