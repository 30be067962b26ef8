import { offsetMs } from '../values/times.js';

const DAY_MS = 24 * 60 * 60_000;

/** The first and the last microsecond of a day: without a zone, or as instants in `timeZone`. */
export function dayBounds(day: string, timeZone?: string): [first: string, last: string] {
  if (timeZone === undefined) return [`${day}T00:00:00`, `${day}T23:59:59.999999`];

  const midnight = Date.parse(day);
  const last = new Date(startOfDay(midnight + DAY_MS, timeZone) - 1).toISOString();
  return [new Date(startOfDay(midnight, timeZone)).toISOString(), last.replace('Z', '999Z')];
}

/** `midnight` is that of the same day in UTC. Where clocks change at midnight, a day starts at one. */
function startOfDay(midnight: number, timeZone: string): number {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  const offsetAt = (time: number): number => offsetMs(format.format(time).split('GMT')[1]);
  const candidates = [midnight - DAY_MS, midnight + DAY_MS].map(
    (time) => midnight - offsetAt(time),
  );
  return Math.min(...candidates.filter((time) => time + offsetAt(time) >= midnight));
}
