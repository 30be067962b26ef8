import { ExtError } from 'nestjs-ext-components';
import type { DataContext, PerUser } from 'nestjs-ext-components/data';
import type { Change, Values } from './protocol.js';

export function isObject(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function check(condition: unknown, message: string): asserts condition {
  if (!condition) throw new ExtError('INVALID_INPUT', message);
}

export function asChange(given: unknown): Change {
  check(isObject(given) && isObject(given.values), 'A change must be an object with "values".');
  const { key, values, was = {} } = given;
  check(key === undefined || typeof key === 'string', 'The "key" of a change must be a string.');
  check(isObject(was), 'The "was" of a change must be an object.');
  return { key, values, was };
}

export function asKeys(given: unknown): string[] {
  check(
    Array.isArray(given) && given.every((key) => typeof key === 'string'),
    'The keys must be a list of strings.',
  );
  return given;
}

/** Only the keys that are there, since a rule that is given as `undefined` denies. */
export function pick<T extends object, Key extends keyof T>(
  object: T,
  keys: readonly Key[],
): Pick<T, Key> {
  const picked = {} as Pick<T, Key>;
  for (const key of keys) if (key in object) picked[key] = object[key];
  return picked;
}

export async function forUser<T>(
  setting: PerUser<T> | undefined,
  context: DataContext,
): Promise<T | undefined> {
  return typeof setting === 'function'
    ? (setting as (context: DataContext) => Promise<T>)(context)
    : setting;
}
