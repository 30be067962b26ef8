import { InvalidValue, offsetsOf } from 'nestjs-ext-components/data';
import { monthNamed } from './month-names.js';

export type DateOrder = 'dmy' | 'mdy';

export interface Moment {
  /** `YYYY-MM-DD` */
  day?: string;
  /** `HH:MM:SS`, with any fraction. */
  time?: string;
  /** `Z`, or an offset. */
  zone?: string;
}

const TIME =
  /(?:^|(?<=\d)T|[\s,]+(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([ap])\.?\s?m\.?)?(?:\s?(Z|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?|UTC|GMT))?$/i;
const YEAR_LAST = /^(\d{1,2}) ?([./-]) ?(\d{1,2}) ?\2 ?(\d{4})\.?$/;
const YEAR_FIRST =
  /^(\d{4})(?:([./-]) ?(\d{1,2})\2 ?(\d{1,2})\.?|(\d\d)(\d\d)|[年년] ?(\d{1,2})[月월] ?(\d{1,2})[日일])$/;
const FILLERS = /^(st|nd|rd|th|of|de|г|р|(mon|tue|wed|thu|fri|sat|sun)[a-z]*)$/;
const MAX_LENGTH = 80;

/** The order of day and month, if this date can have just one. */
export function orderShownBy(text: string): DateOrder | undefined {
  const [, first, , second] = YEAR_LAST.exec(text.slice(0, MAX_LENGTH).replace(TIME, '')) ?? [];
  const [isFirstDay, isSecondDay] = [Number(first) > 12, Number(second) > 12];
  return isFirstDay === isSecondDay ? undefined : isFirstDay ? 'dmy' : 'mdy';
}

/** `order` is that of the file. Whether the day exists is left to the column's type. */
export function parseMoment(text: string, order?: DateOrder): Moment {
  if (text.length > MAX_LENGTH) throw new InvalidValue('is too long for a date');
  const [clock = '', hour, minute, second = '00', fraction, half, zone] = TIME.exec(text) ?? [];
  const date = text.slice(0, text.length - clock.length);
  const day = date ? parseDay(date, order) : undefined;
  if (hour === undefined) return { day };

  if (half && !(Number(hour) >= 1 && Number(hour) <= 12))
    throw new InvalidValue(`has no time of day in "${text}"`);
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hour;
  const time = `${two(hours)}:${minute}:${second}${fraction ? `.${fraction}` : ''}`;
  return { day, time, zone: zone && (zone.replace(/^[a-z]+/i, '') || 'Z') };
}

/** The offset, such as `+01:00`, that a clock in the zone has when it shows this time. */
export function offsetIn(timeZone: string, wallClock: string): string {
  // A day that does not exist is left for the column's type to refuse.
  const offsets = Number.isNaN(Date.parse(`${wallClock}Z`))
    ? ['Z']
    : offsetsOf(wallClock, timeZone);
  if (offsets.length === 1) return offsets[0] as string;
  throw new InvalidValue(
    `is a time that clocks in ${timeZone} ${offsets.length > 0 ? 'show twice' : 'skip'}. Add its offset, such as +01:00`,
  );
}

function parseDay(text: string, order?: DateOrder): string {
  const [, year, , ...rest] = YEAR_FIRST.exec(text) ?? [];
  if (year) return [year, ...rest.filter(Boolean).map(two)].join('-');

  const [, first = '', separator, second = '', last] = YEAR_LAST.exec(text) ?? [];
  if (last) {
    // Nobody puts the month first with dots.
    const known =
      order ??
      orderShownBy(text) ??
      (separator === '.' || two(first) === two(second) ? 'dmy' : undefined);
    if (!known)
      throw new InvalidValue(
        `is "${text}", which may have the day or the month first. Say which "dateOrder" the file has`,
      );
    return [last, ...(known === 'dmy' ? [second, first] : [first, second]).map(two)].join('-');
  }

  const [month, ...surplus] = (text.toLowerCase().match(/\p{L}+/gu) ?? [])
    .filter((word) => !FILLERS.test(word))
    .map(monthNamed);
  const numbers = (text.match(/\d+/g) ?? []).sort((a, b) => a.length - b.length);
  const shape = numbers.map(({ length }) => Math.max(2, length)).join();
  if (month && surplus.length === 0 && shape === '2,4')
    return `${numbers[1]}-${two(month)}-${two(numbers[0] ?? '')}`;
  if (shape === (month ? '2,2' : '2,2,2'))
    throw new InvalidValue(
      `is "${text}", whose century cannot be told. Write the year with four digits`,
    );
  throw new InvalidValue(`must be a date such as 2025-03-01, not "${text}"`);
}

function two(number: string | number): string {
  return String(number).padStart(2, '0');
}
