import type { AttributeSpec, Values } from '../model/protocol.js';

/** The value of an attribute, with what shows for it: for a relation, a key and its label. */
export interface Entry {
  value: unknown;
  label: unknown;
}

// Each bundle has a copy of this module, so a class could not be recognised.
const UNPARSED = Symbol.for('ExtWidgets.unparsed');

/** What was typed but is no value. It is kept, so that it can be corrected. */
export interface Unparsed {
  text: string;
  message: string;
}

export function unparsed(text: string, message: string): Unparsed {
  return { [UNPARSED]: true, text, message } as Unparsed;
}

export function isUnparsed(value: unknown): value is Unparsed {
  return typeof value === 'object' && value !== null && UNPARSED in value;
}

export function entryOf(value: unknown): Entry {
  return { value, label: value };
}

export function entryIn(row: Values | undefined, { name, valueName }: AttributeSpec): Entry {
  return { value: row?.[valueName] ?? null, label: row?.[name] ?? null };
}

export function isSame(a: unknown, b: unknown): boolean {
  return (
    a === b || (!(a instanceof File) && JSON.stringify(a ?? null) === JSON.stringify(b ?? null))
  );
}
