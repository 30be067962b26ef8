import {
  asIs,
  check,
  type ColumnType,
  type Converter,
  InvalidValue,
  type Kind,
  type Value,
} from './column-type.js';
import { json } from './json.js';
import { bigint, boolean, decimal, float, integer, plainDigits } from './numbers.js';
import { binary, enumeration, text, uuid } from './texts.js';
import { date, datetime, instant, time } from './times.js';

const TEXT: ColumnType = { kind: 'text' };

const array: Converter = {
  parse(input, type) {
    const { element = TEXT, isCommaList } = type;
    check(Array.isArray(input), 'must be a list');
    const items = input.map((item: unknown): Value => {
      // PostgreSQL's arrays may have several dimensions.
      if (Array.isArray(item) && element.kind !== 'json' && !isCommaList)
        return array.parse(item, type);
      try {
        return parseValue(item ?? null, element);
      } catch (error) {
        throw error instanceof InvalidValue
          ? new InvalidValue(`has an item that ${error.message}`)
          : error;
      }
    });
    const survives = (item: Value): boolean =>
      typeof item === 'number' || (typeof item === 'string' && /^[^,]+$/.test(item));
    check(
      !isCommaList || items.every(survives),
      'is stored with commas, so no item may be empty or hold one',
    );
    return items;
  },
  read(stored, { element = TEXT, isCommaList }) {
    const list = String(stored);
    const readItem = (item: unknown): Value =>
      Array.isArray(item) ? item.map(readItem) : readValue(item, element);
    if (isCommaList) return list === '' ? [] : readItem(list.split(','));
    return readItem(JSON.parse(list));
  },
};

const CONVERTERS: Record<Kind, Converter> = {
  text,
  integer,
  bigint,
  decimal,
  float,
  boolean,
  date,
  time,
  datetime,
  instant,
  uuid,
  enum: enumeration,
  json,
  binary,
  array,
  unknown: { parse: (input, type) => text.parse(input, type), read: asIs },
};

export const NUMERIC_KINDS: readonly Kind[] = ['integer', 'bigint', 'decimal', 'float'];
export const TEMPORAL_KINDS: readonly Kind[] = ['date', 'time', 'datetime', 'instant'];

export function parseValue(input: unknown, type: ColumnType): Value {
  return input === null ? null : CONVERTERS[type.kind].parse(input, type);
}

export function readValue(stored: unknown, type: ColumnType): Value {
  return stored === null || stored === undefined ? null : CONVERTERS[type.kind].read(stored, type);
}

/** `readValue` for many values of one type. */
export function valueReaderOf(type: ColumnType): (stored: unknown) => Value {
  const converter = CONVERTERS[type.kind];
  return (stored) =>
    stored === null || stored === undefined ? null : converter.read(stored, type);
}

/** A value with the type under which it is bound. */
export interface Typed {
  value: Value;
  type: ColumnType;
}

/** For comparing: a filter may ask for `> 2.5` of an integer, or for a longer text than fits. */
export function parseLoosely(input: unknown, type: ColumnType): Typed {
  try {
    return { value: parseValue(input, type), type };
  } catch (error) {
    const wider = widen(type);
    if (!wider || !(error instanceof InvalidValue)) throw error;
    return { value: parseValue(input, wider), type: wider };
  }
}

function widen(type: ColumnType): ColumnType | undefined {
  const { kind, refusesNul } = type;
  if (kind === 'float') return { kind };
  if (NUMERIC_KINDS.includes(kind)) return { kind: 'decimal' };
  if (TEMPORAL_KINDS.includes(kind))
    return { ...type, precision: 6, min: undefined, max: undefined };
  return kind === 'text' || kind === 'binary' ? { kind, refusesNul } : undefined;
}

/** Whether two values of one type are the same, whatever the order of their keys. */
export function sameValue(a: unknown, b: unknown, type?: ColumnType): boolean {
  if (a === b) return true;
  if (type?.kind === 'decimal')
    return plainDigits(a) !== undefined && plainDigits(a) === plainDigits(b);
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;

  const entries = Object.entries(a);
  return (
    Array.isArray(a) === Array.isArray(b) &&
    entries.length === Object.keys(b).length &&
    entries.every(
      ([key, item]) => Object.hasOwn(b, key) && sameValue(item, Reflect.get(b, key), type?.element),
    )
  );
}
