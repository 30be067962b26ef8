import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import type { Attribute } from '../dataset/attributes.js';
import type { Row } from '../dataset/rows.js';
import { parseKey } from '../model/keys.js';
import type { Details } from '../history/history-table.js';
import type { Column, Relation, StoredRow } from '../model/model.js';
import type { Assignments } from './statements.js';
import { overLimit } from '../read/check-query.js';
import { check, InvalidValue, type Value } from '../values/column-type.js';
import { parseValue, sameValue, type Typed } from '../values/convert.js';
import type { Accepted } from '../values/mapping.js';
import type { FieldErrors } from './field-errors.js';

export type Input = Map<string, unknown>;

/** What a write was asked to change, checked and converted. */
export interface Changes {
  columns: Map<Column, Accepted>;
  setters: Map<Attribute, Value>;
  /** The keys that each many-to-many relation is to have. */
  links: Map<Relation, Typed[][]>;
  restored?: Restored;
}

/** What an undo puts back. Hooks and listeners may refuse these values, but cannot change them. */
export interface Restored extends Pick<Details, 'links'> {
  stored: StoredRow;
  /** The same, in the form that loses nothing. */
  exact: Assignments;
  /** The columns that the person gave in the change that is undone. */
  given: Column[];
}

export function restoring(restored: Restored): Changes {
  return { columns: new Map(), setters: new Map(), links: new Map(), restored };
}

/**
 * Picks the writable attributes out of input. A read-only one is ignored, so that a row can be sent
 * back as it came; any other name is refused.
 */
export function writableIn(
  access: Access,
  operation: 'create' | 'update',
  input: Input,
): Map<Attribute, unknown> {
  const { attributes, includes } = access.definition;
  const writable = new Map<Attribute, unknown>();
  for (const [name, value] of input) {
    const attribute = attributes.find((candidate) => candidate.name === name);
    const isNested = includes.some((include) => include.name === name && access.canSee(include));
    if (attribute && access.canWrite(attribute, operation)) writable.set(attribute, value);
    else if (!isNested) access.readableNamed(name);
  }
  return writable;
}

/**
 * Drops what the person did not change, and refuses what someone else has changed meanwhile.
 * `current` has the readable attributes among `values` and `was`.
 */
export function withoutUnchanged(
  access: Access,
  values: Map<Attribute, unknown>,
  was: Input,
  current: Row,
): Map<Attribute, unknown> {
  const changed = new Map<Attribute, unknown>();
  const conflicts: string[] = [];
  const isStale = (attribute: Attribute): boolean =>
    was.has(attribute.name) &&
    !wasSeen(attribute, current[attribute.name] ?? null, was.get(attribute.name));

  for (const [attribute, value] of values) {
    const { name } = attribute;
    const isThere = access.canRead(attribute) && isSame(attribute, current[name] ?? null, value);
    if (isThere || (was.has(name) && sameValue(was.get(name), value))) continue;
    if (isStale(attribute)) conflicts.push(name);
    changed.set(attribute, value);
  }
  // An earlier version makes any other change a conflict, not only one to the same field.
  const version = access.model.version && access.findReadable(access.model.version.name);
  if (version && changed.size > 0 && isStale(version)) conflicts.push(version.name);
  if (conflicts.length === 0) return changed;

  const messageFor = (name: string): string => `${name} was changed by someone else meanwhile`;
  throw new ExtError('CONFLICT', conflicts.map(messageFor).join('; '), {
    errors: Object.fromEntries(conflicts.map((name) => [name, [messageFor(name)]])),
    current: Object.fromEntries(conflicts.map((name) => [name, current[name]])),
  });
}

export function convert(
  access: Access,
  values: Map<Attribute, unknown>,
  errors: FieldErrors,
): Changes {
  const changes: Changes = { columns: new Map(), setters: new Map(), links: new Map() };
  for (const [attribute, value] of values) {
    const { name, column, computed, mapping, relations } = attribute;
    errors.attempt(name, () => {
      if (column) changes.columns.set(column, mapping.accept(value));
      else if (computed) changes.setters.set(attribute, parseValue(value, mapping.type));
      else changes.links.set(relations[0] as Relation, keysIn(access, attribute, value));
    });
  }
  return changes;
}

function keysIn(
  { definition }: Access,
  { name, relations, mapping }: Attribute,
  value: unknown,
): Typed[][] {
  const { target } = relations[0] as Relation;
  const keys: unknown = value ?? [];
  check(Array.isArray(keys) && !keys.includes(null), 'must be a list of keys');
  if (keys.length > definition.limits.rowsPerPage)
    throw overLimit(`The length of ${name}`, 'rowsPerPage', definition.limits);
  return keys.map((key: unknown) =>
    target.key.length === 1 ? [mapping.comparand(key)] : parseKey(target, key),
  );
}

function isSame({ mapping, isList }: Attribute, current: Value, given: unknown): boolean {
  if (isList) {
    const asSet = (list: unknown): unknown =>
      Array.isArray(list) && [...new Set(list.map(String))].sort();
    return sameValue(asSet(current), asSet(given ?? []));
  }
  try {
    // As it is first, since a stored value may not be one that input could set.
    return (
      sameValue(current, given) || sameValue(current, parseValue(given, mapping.type), mapping.type)
    );
  } catch (error) {
    if (error instanceof InvalidValue) return false;
    throw error;
  }
}

/** A browser's dates have only milliseconds. */
function wasSeen(attribute: Attribute, current: Value, was: unknown): boolean {
  const { kind } = attribute.mapping.type;
  const isMoment = (kind === 'instant' || kind === 'datetime') && typeof current === 'string';
  const coarse = isMoment ? parseCoarsely(attribute, current) : current;
  return isSame(attribute, current, was) || isSame(attribute, coarse, was);
}

function parseCoarsely({ mapping }: Attribute, moment: string): Value {
  const inMilliseconds = moment.replace(/(\.\d{3})\d+/, '$1');
  return inMilliseconds === moment ? moment : parseValue(inMilliseconds, mapping.type);
}
