export type PlainObject = Record<string, unknown>;

/** Also true for an object literal from another realm, such as Node's as seen from Jest. */
export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function mapValues(
  object: object,
  map: (value: unknown, key: string) => unknown,
): PlainObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

/** Copies arrays and object literals at every depth, and passes all else through `leaf`. */
export function copyPlain<T>(value: T, leaf: (value: unknown) => unknown = (same) => same): T {
  if (Array.isArray(value)) return value.map((item: unknown) => copyPlain(item, leaf)) as T;
  if (isPlainObject(value)) return mapValues(value, (item) => copyPlain(item, leaf)) as T;
  return leaf(value) as T;
}
