import type { Column } from '../model/model.js';
import { type ColumnType, InvalidValue, type Kind, type Value } from './column-type.js';
import { parseLoosely, parseValue } from './convert.js';

/** How the values of one column type appear to clients. Neither function is given NULL. */
export interface Conversion {
  /** The kind that clients see. `text` by default. */
  kind?: Exclude<Kind, 'enum' | 'array' | 'unknown'>;
  /** Gets the value as it would travel otherwise; of an unknown type, its text. */
  read(stored: Value): Value;
  /** The way back. Its error's message continues the field's name. Without it, columns are read-only. */
  write?(value: Value): Value;
}

/** By the database's name for the type, in lower case and without arguments. */
export type Conversions = Readonly<Record<string, Conversion>>;

export function converted(column: Column, conversions: Conversions = {}): Column {
  const { type, mapping } = column;
  const conversion =
    Object.hasOwn(conversions, type.native ?? '') && conversions[type.native ?? ''];
  if (!conversion) return column;

  const shown: ColumnType = { kind: conversion.kind ?? 'text' };
  const show = (stored: Value): Value => (stored === null ? null : conversion.read(stored));
  const toStored = (input: unknown): Value => {
    const value = parseValue(input, shown);
    try {
      return value === null || !conversion.write ? value : conversion.write(value);
    } catch (cause) {
      throw new InvalidValue((cause as Error).message, { cause });
    }
  };
  const isWritable = conversion.write !== undefined;
  return {
    ...column,
    isConverted: true,
    canInsert: column.canInsert && isWritable,
    canUpdate: column.canUpdate && isWritable,
    default: undefined,
    mapping: {
      ...mapping,
      type: shown,
      show,
      accept(input) {
        const stored = parseValue(toStored(input), type);
        return { stored, property: () => mapping.toProperty(stored) };
      },
      comparand: (input) => parseLoosely(toStored(input), type),
    },
  };
}
