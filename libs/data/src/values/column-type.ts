/** A value as it travels: JSON, in the one form that its type gives it. */
export type Value = null | boolean | number | string | Value[] | { [key: string]: Value };

/** What a column holds, which decides the form in which its values travel. */
export type Kind =
  | 'text'
  | 'integer'
  | 'bigint'
  | 'decimal'
  | 'float'
  | 'boolean'
  | 'date'
  | 'time'
  | 'datetime'
  | 'instant'
  | 'uuid'
  | 'enum'
  | 'json'
  | 'binary'
  | 'array'
  | 'unknown';

/** What a column holds, whichever database it is in. */
export interface ColumnType {
  kind: Kind;
  /** The database's name for it, in lower case and without arguments. */
  native?: string;
  /** The most characters of a text. */
  length?: number;
  /** The most bytes of a text or a binary value. */
  bytes?: number;
  min?: bigint;
  max?: bigint;
  /** All digits of a decimal; the digits after the second of a time; the bits of a float. */
  precision?: number;
  scale?: number;
  values?: readonly (string | number)[];
  element?: ColumnType;
  /** An array that is stored as one text with commas. */
  isCommaList?: boolean;
  /** A time that may be negative or longer than a day. */
  isDuration?: boolean;
  /** A decimal that the database keeps as a 64-bit integer or float. */
  isApproximate?: boolean;
  /** The database cannot store the character U+0000 in it. */
  refusesNul?: boolean;
  /** The offset at which a zoneless date-time becomes a `Date`. The process's own by default. */
  zone?: string;
}

/** Both directions of one kind's conversion. Neither is given `null`. */
export interface Converter {
  /** From input, or from an entity's property. Throws `InvalidValue`. */
  parse(input: unknown, type: ColumnType): Value;
  /** From what the dialect selects. A value that does not fit its type comes through as it is. */
  read(stored: unknown, type: ColumnType): Value;
}

/** Its message continues a sentence that starts with the attribute's name. */
export class InvalidValue extends Error {}

export function check(condition: unknown, reason: string): asserts condition {
  if (!condition) throw new InvalidValue(reason);
}

/** What a driver returned, made fit for JSON and otherwise left alone. */
export function asIs(stored: unknown): string | number | boolean {
  if (typeof stored === 'string') return stored;
  if (ArrayBuffer.isView(stored)) return toBuffer(stored).toString('base64');
  if (typeof stored === 'number' && Number.isFinite(stored)) return stored;
  return typeof stored === 'boolean' ? stored : String(stored);
}

export function toBuffer({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
