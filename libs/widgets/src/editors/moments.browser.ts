// Dates and times travel as text. A `Date` is made only to show or to pick one.
import type { Kind } from '../model/protocol.js';

/** What a calendar and a clock show. */
export interface Moment {
  day: string;
  /** `HH:MM:SS`, with any fraction. */
  time: string;
}

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d:\d\d)(\.\d+)?Z?)?$/;
const TYPED_TIME = /^(-?\d{1,3})(?::([0-5]\d)(?::([0-5]\d)([.,]\d+)?)?)?$/;

const pad = (number: number, length = 2): string => String(number).padStart(length, '0');

export function dayOf(date: Date): string {
  return `${pad(date.getFullYear(), 4)}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}`;
}

function clockOf(date: Date): string {
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => pad(part)).join(':');
}

/** An instant is shown in the browser's zone. Nothing for a stored value such as `infinity`. */
export function momentOf(value: unknown, kind: Kind): Moment | undefined {
  const [, day, clock = '00:00:00', digits = ''] =
    (typeof value === 'string' && MOMENT.exec(value)) || [];
  if (!day || Number.isNaN(Date.parse(day))) return undefined;
  const fraction = digits.replace(/\.?0*$/, '');
  if (kind !== 'instant') return { day, time: clock + fraction };
  const date = new Date(`${day}T${clock}Z`);
  return { day: dayOf(date), time: clockOf(date) + fraction };
}

/** Nothing for an instant that the browser's zone skips when its clocks go forward. */
export function valueOfMoment({ day, time }: Moment, kind: Kind): string | undefined {
  if (kind === 'date') return day;
  if (kind !== 'instant') return `${day}T${time}`;
  const [clock, fraction] = [time.slice(0, 8), time.slice(8)];
  const date = new Date(`${day}T${clock}`);
  return clockOf(date) === clock ? `${date.toISOString().slice(0, 19)}${fraction}Z` : undefined;
}

/** A `Date` that reads as the moment, even if the browser's zone has no such time on that day. */
export function dateOf({ day, time }: Moment): Date {
  const [hours = 0, minutes = 0, seconds = 0] = time.split(':').map(Number);
  const exact = new Date(`${day}T${time}`);
  if (exact.getHours() === hours) return exact;
  const clock = {
    getHours: () => hours,
    getMinutes: () => minutes,
    getSeconds: () => Math.floor(seconds),
  };
  return Object.assign(new Date(`${day}T12:00:00`), clock);
}

export function momentOfDate(date: Date): Moment {
  return { day: dayOf(date), time: clockOf(date) };
}

/** `9:30` gives `09:30:00`. */
export function parseTime(text: string): string | undefined {
  const [, hours, minutes = '00', seconds = '00', fraction = ''] =
    TYPED_TIME.exec(text.trim()) ?? [];
  return (
    hours &&
    `${hours.replace(/\d+/, (digits) => digits.padStart(2, '0'))}:${minutes}:${seconds}${fraction.replace(',', '.')}`
  );
}
