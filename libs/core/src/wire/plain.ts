export type PlainObject = Record<string, unknown>;

/** Also true for an object literal from another realm, such as Node's as seen from Jest. */
export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    Object.getPrototypeOf(prototype) === null
  );
}

export function mapValues(
  object: object,
  map: (value: unknown, key: string) => unknown,
): PlainObject {
  // The spread makes each key an own one, so that even `__proto__` is then assigned as data.
  const mapped: PlainObject = { ...object };
  for (const key of Object.keys(mapped)) mapped[key] = map(mapped[key], key);
  return mapped;
}

/** Copies arrays and object literals at every depth, and passes all else through `leaf`. */
export function copyPlain<T>(value: T, leaf: (value: unknown) => unknown = (same) => same): T {
  if (Array.isArray(value)) return value.map((item: unknown) => copyPlain(item, leaf)) as T;
  if (isPlainObject(value)) return mapValues(value, (item) => copyPlain(item, leaf)) as T;
  return leaf(value) as T;
}
