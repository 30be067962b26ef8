import { ExtError } from 'nestjs-ext-components/direct';
import { InvalidValue, type Value } from '../values/column-type.js';
import { parseLoosely, type Typed } from '../values/convert.js';
import type { Column, Model } from './model.js';

const PLAIN = /^[A-Za-z\d][\w-]*$/;
const PACKED = '~';

export function pack(values: unknown): string {
  return Buffer.from(JSON.stringify(values)).toString('base64url');
}

/** Nothing if the text is not what `pack` makes. */
export function unpack(text: string): unknown {
  try {
    return JSON.parse(Buffer.from(text, 'base64url').toString());
  } catch {
    return undefined;
  }
}

/** A row's `_key`. SQLite allows NULL in a key, and such a row has none. */
export function keyToken(values: Value[]): string | undefined {
  if (values.length === 0 || values.includes(null)) return undefined;
  const only = values[0];
  if (values.length === 1 && Number.isSafeInteger(only) && (only as number) >= 0)
    return (only as number).toString();
  const isSimple = values.length === 1 && (typeof only === 'string' || typeof only === 'number');
  return isSimple && PLAIN.test(String(only)) ? String(only) : PACKED + pack(values);
}

/** Takes a `_key`, the value of a single key, or an object with all the key's attributes. */
export function parseKey(model: Model, given: unknown): Typed[] {
  const { key, name } = model;
  if (key.length === 0)
    throw new ExtError('INVALID_INPUT', `${name} has no key, so its rows cannot be addressed.`);

  const isByName = typeof given === 'object' && given !== null;
  const parts = isByName
    ? key.map((column): unknown => Reflect.get(given, column.name))
    : partsOf(given);
  if (!Array.isArray(parts) || parts.length > key.length) {
    throw new ExtError('INVALID_INPUT', `The key of ${name} is malformed.`);
  }
  return key.map((column, index) => parsePart(model, column, parts[index], isByName));
}

function partsOf(given: unknown): unknown {
  return typeof given === 'string' && given.startsWith(PACKED) ? unpack(given.slice(1)) : [given];
}

function parsePart(model: Model, column: Column, part: unknown, isByName: boolean): Typed {
  const refusal = (reason: string): ExtError =>
    new ExtError('INVALID_INPUT', `In the key of ${model.name}, ${column.name} ${reason}.`);
  if (part === undefined || part === null) throw refusal('is missing');
  try {
    // A token holds stored values, and an object those that clients see.
    if (isByName) return column.mapping.comparand(part);
    const isText = column.type.kind === 'text' && typeof part === 'number';
    return parseLoosely(isText ? String(part) : part, column.type);
  } catch (error) {
    throw error instanceof InvalidValue ? refusal(error.message) : error;
  }
}
