/** A table or a column may be named `constructor`. */
export function own<T>(byName: Record<string, T> | undefined, name: string): T | undefined {
  return byName && Object.hasOwn(byName, name) ? byName[name] : undefined;
}
