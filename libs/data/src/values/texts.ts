import { asIs, check, type ColumnType, type Converter, toBuffer } from './column-type.js';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const LONE_SURROGATE = /\p{Surrogate}/u;

export function checkCharacters(text: string, { refusesNul }: ColumnType): void {
  check(!LONE_SURROGATE.test(text), 'must be valid Unicode');
  check(!refusesNul || !text.includes('\0'), 'must not contain the character U+0000');
}

function checkBytes(size: number, { bytes = Infinity }: ColumnType): void {
  check(size <= bytes, `must be at most ${bytes} bytes long`);
}

export const text: Converter = {
  parse(input, type) {
    check(typeof input === 'string', 'must be text');
    checkCharacters(input, type);
    const { length = Infinity } = type;
    // Databases count characters, of which JavaScript counts some twice.
    const fits =
      input.length <= length || (input.length <= 2 * length && [...input].length <= length);
    check(fits, `must be at most ${length} characters long`);
    checkBytes(Buffer.byteLength(input), type);
    return input;
  },
  read: (stored) => String(asIs(stored)),
};

export const uuid: Converter = {
  parse(input) {
    check(typeof input === 'string' && UUID.test(input), 'must be a UUID');
    return input.toLowerCase();
  },
  read: asIs,
};

function member(value: unknown, { values = [] }: ColumnType): string | number | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  return values.find((known) => String(known) === String(value));
}

export const enumeration: Converter = {
  parse(input, type) {
    const value = member(input, type);
    check(value !== undefined, `must be one of: ${type.values?.join(', ')}`);
    return value;
  },
  read: (stored, type) => member(stored, type) ?? asIs(stored),
};

export const binary: Converter = {
  parse(input, type) {
    check(typeof input === 'string' || ArrayBuffer.isView(input), 'must be base64 text');
    const bytes = typeof input === 'string' ? Buffer.from(input, 'base64') : toBuffer(input);
    const base64 = bytes.toString('base64');
    // Node skips what it cannot decode.
    check(typeof input !== 'string' || base64 === input, 'must be base64 text');
    checkBytes(bytes.length, type);
    // The database would pad a shorter one with zeros.
    check(
      type.native !== 'binary' || bytes.length === (type.bytes ?? bytes.length),
      `must be ${type.bytes} bytes long`,
    );
    return base64;
  },
  read(stored) {
    if (ArrayBuffer.isView(stored)) return asIs(stored);
    // Within an array, PostgreSQL writes it in hexadecimal.
    const hex = /^\\x([\da-f]*)$/.exec(String(stored))?.[1];
    return asIs(hex === undefined ? Buffer.from(String(stored)) : Buffer.from(hex, 'hex'));
  },
};
