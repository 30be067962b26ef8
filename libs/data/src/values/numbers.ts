import { asIs, check, type ColumnType, type Converter } from './column-type.js';

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i;
const MAX_NUMBER_LENGTH = 1000;
const SPECIAL_FLOATS = ['NaN', 'Infinity', '-Infinity'];

export const INT64 = { min: -(2n ** 63n), max: 2n ** 63n - 1n };

/** A number's digits, with no exponent and no needless zero; nothing if it is no number. */
export function plainDigits(input: unknown): string | undefined {
  const isNumeric = ['string', 'number', 'bigint'].includes(typeof input);
  const match =
    isNumeric && String(input).length <= MAX_NUMBER_LENGTH && NUMBER.exec(String(input));
  if (!match) return undefined;

  const [, sign, whole = '', fraction = '', exponent = '0'] = match;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, Math.max(0, point)).replace(/^0+/, '') || '0';
  const after = digits.slice(Math.max(0, point)).replace(/0+$/, '');
  const unsigned = after ? `${before}.${after}` : before;
  return sign === '-' && unsigned !== '0' ? `-${unsigned}` : unsigned;
}

function parseDigits(input: unknown, expected: string): string {
  const digits = plainDigits(input);
  check(digits, `must be ${expected}`);
  // JSON has rounded it already, so it may stand for any of its neighbours.
  const isRounded = typeof input === 'number' && Math.abs(input) > Number.MAX_SAFE_INTEGER;
  check(!isRounded, 'is too large for a JSON number, and must be sent as a string');
  return digits;
}

function parseWhole(input: unknown, { min = INT64.min, max = INT64.max }: ColumnType): string {
  const digits = parseDigits(input, 'a whole number');
  check(!digits.includes('.'), 'must be a whole number');
  check(BigInt(digits) >= min && BigInt(digits) <= max, `must be between ${min} and ${max}`);
  return digits;
}

/** SQLite's integers all have 64 bits, so one may be too large for a number. */
function numberIfSafe(digits: string): number | string {
  return /^-?\d+$/.test(digits) && Number.isSafeInteger(Number(digits)) ? Number(digits) : digits;
}

export function isInt64(digits: string): boolean {
  return /^-?\d{1,19}$/.test(digits) && BigInt(digits) >= INT64.min && BigInt(digits) <= INT64.max;
}

function toScale(digits: string, scale = 0): string {
  const [whole, fraction = ''] = digits.split('.');
  return fraction.length < scale ? `${whole}.${fraction.padEnd(scale, '0')}` : digits;
}

/** The shortest decimal that gives the same 32-bit float: 0.1 rather than 0.10000000149011612. */
function shortestSingle(value: number): number {
  const single = Math.fround(value);
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(single.toPrecision(digits));
    if (Math.fround(candidate) === single) return candidate;
  }
  return Number(single.toPrecision(9));
}

export const integer: Converter = {
  parse: (input, type) => numberIfSafe(parseWhole(input, type)),
  read: (stored) => (typeof stored === 'string' ? numberIfSafe(stored) : asIs(stored)),
};

export const bigint: Converter = {
  parse: parseWhole,
  read: (stored) => String(asIs(stored)),
};

export const decimal: Converter = {
  parse(input, { precision, scale, min, isApproximate }) {
    const digits = parseDigits(input, 'a number');
    const [whole = '', fraction = ''] = digits.replace(/^-?0?/, '').split('.');
    check(min !== 0n || !digits.startsWith('-'), 'must not be negative');
    if (precision !== undefined && scale !== undefined) {
      check(fraction.length <= scale, `must have at most ${scale} decimal places`);
      check(
        whole.length <= precision - scale,
        `must have at most ${precision - scale} digits before the point`,
      );
    }
    const survives = !isApproximate || isInt64(digits) || plainDigits(Number(digits)) === digits;
    check(survives, 'has more digits than SQLite can store exactly, which is about 15');
    return toScale(digits, scale);
  },
  read(stored, { scale, isApproximate }) {
    const digits = isApproximate || typeof stored === 'number' ? plainDigits(stored) : undefined;
    return digits ? toScale(digits, scale) : asIs(stored);
  },
};

export const float: Converter = {
  parse(input, { precision, native }) {
    // Only PostgreSQL, whose names these are, stores such values.
    const takesSpecials = native === 'float4' || native === 'float8';
    if (takesSpecials && SPECIAL_FLOATS.includes(String(input))) return String(input);

    check(plainDigits(input), 'must be a number');
    const value = precision === 32 ? shortestSingle(Number(input)) : Number(input);
    check(Number.isFinite(value) && (value !== 0 || plainDigits(input) === '0'), 'is out of range');
    return value + 0;
  },
  read(stored, { precision }) {
    if (plainDigits(stored) === undefined) return asIs(stored);
    return (precision === 32 ? shortestSingle(Number(stored)) : Number(stored)) + 0;
  },
};

const BOOLEANS = new Map<unknown, boolean>([
  ...[true, 1, '1', 'true'].map((value) => [value, true] as const),
  ...[false, 0, '0', 'false'].map((value) => [value, false] as const),
]);

export const boolean: Converter = {
  parse(input) {
    check(BOOLEANS.has(input), 'must be true or false');
    return BOOLEANS.get(input) === true;
  },
  read: (stored) => BOOLEANS.get(stored) ?? asIs(stored),
};
