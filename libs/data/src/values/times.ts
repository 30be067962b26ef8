import { types } from 'node:util';
import { asIs, check, type ColumnType, type Converter } from './column-type.js';

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^(-?\d{2,3}):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?$/;
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?(Z|[+-]\d\d(?::?[0-5]\d){0,2})?)?$/;

/** What databases print in UTC, on the days that every month has. It is most instants, and needs no arithmetic. */
const PLAIN_UTC =
  /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8]) (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:\+00)?$/;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** A date and a time of day. A `Date` cannot stand in for it, having only milliseconds. */
interface Stamp {
  /** `YYYY-MM-DDTHH:MM:SS` */
  seconds: string;
  /** The digits after the second, without trailing zeros. */
  fraction: string;
  zone?: string;
}

export function isDay(text: unknown): text is string {
  if (typeof text !== 'string' || !DATE.test(text) || text.startsWith('0000')) return false;
  const [year, month, day] = [
    Number(text.slice(0, 4)),
    Number(text.slice(5, 7)),
    Number(text.slice(8)),
  ];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day >= 1 && day <= (month === 2 && isLeap ? 29 : (MONTH_LENGTHS[month - 1] ?? 0));
}

function stampOf(text: unknown): Stamp | undefined {
  const match = typeof text === 'string' && DATE_TIME.exec(text);
  if (!match || !isDay(match[1])) return undefined;
  const [, day, minutes = '00:00', second = '00', fraction = '', zone] = match;
  return { seconds: `${day}T${minutes}:${second}`, fraction: trimZeros(fraction), zone };
}

function trimZeros(fraction: string): string {
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  return fraction.slice(0, end);
}

/** `zone` is `Z`, or like `+05:30`. */
export function offsetMs(zone = 'Z'): number {
  const [hours = 0, minutes = 0, seconds = 0] = (zone.match(/\d\d/g) ?? []).map(Number);
  return (zone.startsWith('-') ? -1000 : 1000) * (hours * 3600 + minutes * 60 + seconds);
}

function inUtc(stamp: Stamp): Stamp {
  const offset = stamp.zone === '+00' ? 0 : offsetMs(stamp.zone);
  if (offset === 0) return stamp;
  return {
    ...stamp,
    seconds: new Date(Date.parse(`${stamp.seconds}Z`) - offset).toISOString().slice(0, -5),
  };
}

/** What a clock at `zone`, or the process's own, shows at `date`. Code may be more precise than a column. */
function wallClock(date: Date, zone: string | undefined, precision = 3): string {
  check(!Number.isNaN(date.getTime()), 'must be a valid date');
  const offset = zone === undefined ? -60_000 * date.getTimezoneOffset() : offsetMs(zone);
  const text = new Date(date.getTime() + offset).toISOString();
  return text.slice(0, 20 + Math.min(precision, 3)).replace(/\.$/, '');
}

function checkPrecision(fraction: string, { precision = 6 }: ColumnType): void {
  check(
    fraction.length <= precision,
    precision
      ? `must have at most ${precision} digits after the second`
      : 'must be in whole seconds',
  );
}

/** Three digits or six. */
function withFraction(seconds: string, fraction: string): string {
  return fraction ? `${seconds}.${fraction.padEnd(fraction.length > 3 ? 6 : 3, '0')}` : seconds;
}

function formatInstant({ seconds, fraction }: Stamp): string {
  return `${withFraction(seconds, fraction || '0')}Z`;
}

export const date: Converter = {
  parse(input, { zone }) {
    const text = types.isDate(input) ? wallClock(input, zone).slice(0, 10) : input;
    check(isDay(text), 'must be a date such as 2025-03-01');
    return text;
  },
  // SQLite lets a date have a time of day. Midnight is no loss.
  read: (stored) =>
    typeof stored === 'string' ? stored.replace(/[T ]00:00:00(\.0+)?$/, '') : asIs(stored),
};

export const time: Converter = {
  parse(input, type) {
    const text = types.isDate(input)
      ? wallClock(input, type.zone, type.precision).slice(11)
      : input;
    const match = typeof text === 'string' && TIME.exec(text);
    check(match, 'must be a time such as 14:30:00');
    const [, hours = '', minutes, seconds = '00', digits = ''] = match;
    const fraction = trimZeros(digits);
    const value = withFraction(`${hours}:${minutes}:${seconds}`, fraction);
    const isInDay = (hours.length === 2 && Number(hours) < 24) || value === '24:00:00';
    check(type.isDuration ? Math.abs(Number(hours)) <= 838 : isInDay, 'is out of range');
    checkPrecision(fraction, type);
    return value;
  },
  read(stored) {
    const match = typeof stored === 'string' && TIME.exec(stored);
    if (!match) return asIs(stored);
    return withFraction(`${match[1]}:${match[2]}:${match[3] ?? '00'}`, trimZeros(match[4] ?? ''));
  },
};

export const datetime: Converter = {
  parse(input, type) {
    const stamp = stampOf(
      types.isDate(input) ? wallClock(input, type.zone, type.precision) : input,
    );
    check(
      stamp && !stamp.zone,
      'must be a date and time without a zone, such as 2025-03-01T14:30:00',
    );
    checkPrecision(stamp.fraction, type);
    return withFraction(stamp.seconds, stamp.fraction);
  },
  read(stored) {
    const stamp = stampOf(stored);
    return stamp && !stamp.zone ? withFraction(stamp.seconds, stamp.fraction) : asIs(stored);
  },
};

export const instant: Converter = {
  parse(input, type) {
    const given = stampOf(
      types.isDate(input) ? `${wallClock(input, 'Z', type.precision)}Z` : input,
    );
    check(given?.zone, 'must be a date and time with a zone, such as 2025-03-01T14:30:00Z');
    checkPrecision(given.fraction, type);
    const stamp = inUtc(given);
    const seconds = Date.parse(`${stamp.seconds}Z`) / 1000;
    const { min = -Infinity, max = Infinity } = type;
    check(isDay(stamp.seconds.slice(0, 10)) && seconds >= min && seconds <= max, 'is out of range');
    return formatInstant(stamp);
  },
  read(stored) {
    if (typeof stored === 'string' && PLAIN_UTC.test(stored)) {
      const fraction = trimZeros(stored.slice(20, stored.endsWith('+00') ? -3 : undefined));
      return formatInstant({ seconds: `${stored.slice(0, 10)}T${stored.slice(11, 19)}`, fraction });
    }
    const stamp = stampOf(stored);
    return stamp ? formatInstant(inUtc(stamp)) : asIs(stored);
  },
};
