import { isTimeZone } from 'nestjs-ext-components/data';
import { check, isObject } from '../model/input.js';
import type { ImportSettings } from './import-options.interface.js';

/** They come from the browser or from a URL. An empty one counts as not given. */
export function checkSettings(given: unknown = {}): ImportSettings {
  check(isObject(given), 'The settings of an import must be an object.');
  const text = <Choice extends string>(name: string, ...choices: Choice[]): Choice | undefined => {
    const value = given[name] || undefined;
    const fits =
      value === undefined ||
      (typeof value === 'string' && (choices.length === 0 || choices.includes(value as Choice)));
    check(
      fits,
      `"${name}" must be ${choices.map((choice) => `"${choice}"`).join(' or ') || 'text'}.`,
    );
    return value as Choice | undefined;
  };
  const { mapping = {} } = given;
  check(
    isObject(mapping) &&
      Object.values(mapping).every((name) => name === null || typeof name === 'string'),
    '"mapping" must be a JSON object that has a field\'s name, or null, for a header.',
  );
  const timeZone = text('timeZone');
  check(timeZone === undefined || isTimeZone(timeZone), `"${timeZone}" is no time zone.`);
  return {
    encoding: text('encoding'),
    decimalMark: text('decimalMark', '.', ','),
    dateOrder: text('dateOrder', 'dmy', 'mdy'),
    sheet: text('sheet'),
    timeZone,
    mapping: mapping as ImportSettings['mapping'],
  };
}
