import type { Kind, Value } from 'nestjs-ext-components/data';

export interface ExportColumn {
  header: string;
  /** Of the dataset. */
  field: string;
  kind: Kind;
}

/** The values of some rows, in the order of the columns. */
export type Batches = AsyncIterable<Value[][]>;

export const NUMERIC_KINDS: readonly Kind[] = ['integer', 'bigint', 'decimal', 'float'];

/** A value as one cell of text, from which import gets the same value again. */
export function cellText(value: NonNullable<Value>, kind: Kind): string {
  if (kind === 'json') return JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  const isPlain = (item: Value): boolean =>
    typeof item === 'number' || (typeof item === 'string' && /^[^\s,[]([^,]*[^\s,])?$/.test(item));
  return Array.isArray(value) && value.length > 0 && value.every(isPlain)
    ? (value as string[]).join(', ')
    : JSON.stringify(value);
}

export function isNumber(text: string, kind: Kind): boolean {
  return NUMERIC_KINDS.includes(kind) && /^-?\d+(\.\d+)?(e[+-]\d+)?$/.test(text);
}
