import { LRUCache } from 'lru-cache';
import { offsetMs } from '../values/times.js';

const DAY_MS = 24 * 60 * 60_000;

/** Making one takes as long as reading a page of rows. */
const formats = new LRUCache<string, Intl.DateTimeFormat>({
  max: 100,
  memoMethod: (timeZone) => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
});

/** Whether a query's `timeZone` may be this. */
export function isTimeZone(name: string): boolean {
  try {
    return Boolean(formats.memo(name));
  } catch {
    return false;
  }
}

/** The offsets, such as `+01:00`, under which clocks in a zone show a time: none if they skip it, two if they repeat it. */
export function offsetsOf(wallClock: string, timeZone: string): string[] {
  const asUtc = Date.parse(`${wallClock}Z`);
  return offsetsAround(asUtc, timeZone).filter(
    (offset) => offsetAt(asUtc - offsetMs(offset), timeZone) === offset,
  );
}

/** The first and the last microsecond of a day: without a zone, or as instants in `timeZone`. */
export function dayBounds(day: string, timeZone?: string): [first: string, last: string] {
  if (timeZone === undefined) return [`${day}T00:00:00`, `${day}T23:59:59.999999`];
  const midnight = Date.parse(day);
  const last = new Date(startOfDay(midnight + DAY_MS, timeZone) - 1).toISOString();
  return [new Date(startOfDay(midnight, timeZone)).toISOString(), last.replace('Z', '999Z')];
}

/** `midnight` is that of the same day in UTC. Where clocks change at midnight, a day starts at one. */
function startOfDay(midnight: number, timeZone: string): number {
  const candidates = offsetsAround(midnight, timeZone).map((offset) => midnight - offsetMs(offset));
  return Math.min(
    ...candidates.filter((time) => time + offsetMs(offsetAt(time, timeZone)) >= midnight),
  );
}

function offsetsAround(time: number, timeZone: string): string[] {
  return [...new Set([time - DAY_MS, time + DAY_MS].map((each) => offsetAt(each, timeZone)))];
}

function offsetAt(time: number, timeZone: string): string {
  return formats.memo(timeZone).format(time).split('GMT')[1] || '+00:00';
}
