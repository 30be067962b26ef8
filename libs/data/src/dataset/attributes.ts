import type { Column, Model, Relation } from '../model/model.js';
import { findAttribute, findPath, pathOf, unknownPath } from '../model/paths.js';
import type { ColumnType } from '../values/column-type.js';
import { directMapping, type Mapping } from '../values/mapping.js';
import type { AnyOptions, AttributeOptions, ComputedOptions } from './dataset-options.interface.js';

/** Something that a row can have a value for. */
export interface Attribute {
  name: string;
  /** The relations to cross first. */
  relations: Relation[];
  /** Without this and `computed`, the value is the keys of the last relation's rows. */
  column?: Column;
  computed?: ComputedOptions;
  options: AttributeOptions;
  /** All the options whose `read` and `write` must agree. */
  guardedBy: AttributeOptions[];
  mapping: Mapping;
  /** Its value is a list, because a relation on the way has many rows. */
  isList: boolean;
}

const TOKEN: ColumnType = { kind: 'text' };

export function storedAttribute(
  model: Model,
  name: string,
  options: AnyOptions,
  option: string,
): Attribute {
  const { relations, column } = findAttribute(model, name) ?? unknownPath(model, name, option);
  const owner = relations.at(-1)?.target ?? model;
  if (!column && owner.key.length === 0)
    throw new Error(`"${option}" names "${name}", whose rows have no key.`);

  const guardedBy = Object.entries(options.attributes ?? {})
    .filter(([path, given]) => given && covers(model, path, { name, relations, column }))
    .map(([, given]) => given as AttributeOptions);
  const [onlyKey] = owner.key.length === 1 ? owner.key : [];
  return {
    name,
    relations,
    column,
    options: options.attributes?.[name] ?? {},
    guardedBy,
    mapping: (column ?? onlyKey)?.mapping ?? directMapping(TOKEN),
    isList: relations.some(({ isMany }) => isMany),
  };
}

/**
 * Whether what protects `path` must protect an attribute too: it lies below that relation, or is
 * the same column by another name, or by a relation that leads back to the same model.
 */
export function covers(
  model: Model,
  path: string,
  { name, relations, column }: Pick<Attribute, 'name' | 'relations' | 'column'>,
): boolean {
  const other = findAttribute(model, path);
  const isBelow = `${pathOf(relations)}.`.startsWith(`${path}.`);
  const isSameColumn = column !== undefined && other?.column === column;
  return (
    path === name ||
    isBelow ||
    (isSameColumn && ['', pathOf(relations)].includes(pathOf(other.relations)))
  );
}

export function computedAttribute(
  model: Model,
  name: string,
  computed: ComputedOptions,
): Attribute {
  if (findPath(model, name))
    throw new Error(`The computed attribute "${name}" is already one of ${model.name}. Rename it.`);
  const sources = (['get', 'sql', 'count'] as const).filter(
    (source) => computed[source] !== undefined,
  );
  if (sources.length > 1 || (sources.length === 0 && !computed.set)) {
    throw new Error(
      `The computed attribute "${name}" needs exactly one of get, sql and count, or only set.`,
    );
  }
  for (const path of computed.needs ?? []) relationsAt(model, path, `computed.${name}.needs`);
  if (computed.count) relationsAt(model, computed.count, `computed.${name}.count`);

  const kind = computed.type ?? (computed.count ? 'integer' : 'text');
  const options = sources.length > 0 ? computed : { write: true, ...computed, read: false };
  const mapping = directMapping({ kind, refusesNul: model.database.dialect.name === 'postgres' });
  return { name, relations: [], computed, options, guardedBy: [options], mapping, isList: false };
}

/** The relations of a path that ends in one. */
export function relationsAt(model: Model, path: string, option: string): Relation[] {
  const found = findPath(model, path) ?? unknownPath(model, path, option);
  if (found.column) throw new Error(`"${option}" names "${path}", which is no relation.`);
  return found.relations;
}

/** Whether input could ever set it, whoever asks. */
export function isWritable(
  { relations, column, computed }: Attribute,
  operation: 'create' | 'update',
): boolean {
  if (computed) return computed.set !== undefined;
  if (!column) return relations.length === 1 && relations[0]?.junction !== undefined;
  const allows = operation === 'create' ? column.canInsert : column.canUpdate;
  return (
    relations.length === 0 &&
    allows &&
    !column.isGenerated &&
    (column.type.kind !== 'unknown' || column.isConverted === true)
  );
}

export function isSortable({ column, computed, options, isList }: Attribute): boolean {
  if (options.sort !== undefined) return options.sort !== false;
  if (computed)
    return (
      Boolean(computed.count) ||
      (computed.sql !== undefined && isOrdered({ kind: computed.type ?? 'text' }))
    );
  return column !== undefined && !isList && isOrdered(column.type);
}

export function isFilterable({ computed, options }: Attribute): boolean {
  if (options.filter !== undefined) return options.filter !== false;
  return !computed || computed.sql !== undefined || computed.count !== undefined;
}

export function isOrdered({ kind }: ColumnType): boolean {
  return kind !== 'json' && kind !== 'array' && kind !== 'binary';
}
