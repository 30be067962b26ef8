import type { ColumnType, Value } from './column-type.js';
import { parseLoosely, parseValue, type Typed } from './convert.js';

/** Input that has been checked, on its way into a column. */
export interface Accepted {
  stored: Value;
  /** What an entity's property holds meanwhile. Each call makes a new one. */
  property(): unknown;
}

/** How a column's stored value appears to clients and to entities. */
export interface Mapping {
  /** The type that clients see. A transformer can make it differ from the column's. */
  type: ColumnType;
  show(stored: Value): Value;
  accept(input: unknown): Accepted;
  /** What to compare the column with, in a filter or a key. */
  comparand(input: unknown): Typed;
  toProperty(stored: Value): unknown;
  fromProperty(property: unknown): Value;
}

/** Clients see the stored value. So do entities, unless `toProperty` says otherwise. */
export function directMapping(type: ColumnType, toProperty: Mapping['toProperty'] = copy): Mapping {
  return {
    type,
    show: (stored) => stored,
    accept(input) {
      const stored = parseValue(input, type);
      return { stored, property: () => toProperty(stored) };
    },
    comparand: (input) => parseLoosely(input, type),
    toProperty,
    // Code is not held to the column's scale or length: the database rounds or refuses.
    fromProperty: (property) => parseLoosely(property, type).value,
  };
}

export function copy(value: Value): Value {
  return typeof value === 'object' ? (JSON.parse(JSON.stringify(value)) as Value) : value;
}
