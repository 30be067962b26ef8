import { dayBounds } from './days.js';

it.each([
  ['2025-03-01', 'UTC', '2025-03-01T00:00:00.000Z', '2025-03-01T23:59:59.999999Z'],
  ['2025-03-01', 'Asia/Kolkata', '2025-02-28T18:30:00.000Z', '2025-03-01T18:29:59.999999Z'],
  ['2025-11-02', 'America/Los_Angeles', '2025-11-02T07:00:00.000Z', '2025-11-03T07:59:59.999999Z'],
  // Midnight was skipped there that day.
  ['2018-11-04', 'America/Sao_Paulo', '2018-11-04T03:00:00.000Z', '2018-11-05T01:59:59.999999Z'],
])('bounds %s in %s', (day, zone, ...bounds) => {
  expect(dayBounds(day, zone)).toEqual(bounds);
});
