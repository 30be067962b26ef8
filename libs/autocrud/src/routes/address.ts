// The URLs below the module's path. The server and the browser both read and write them.

export const DEFAULT_SITE = 'default';

export interface Address {
  site: string;
  database?: string;
  table?: string;
}

/** An address, and what follows it, such as `rows` and a key. */
export interface ParsedAddress extends Address {
  rest: string[];
}

export function pathOf({ site, database, table }: Address): string {
  const named = { site, schema: database, source: table };
  const segments =
    site === DEFAULT_SITE
      ? [database, table]
      : Object.entries(named).flatMap((pair) => (pair[1] === undefined ? [] : pair));
  return segments
    .flatMap((segment) => (segment === undefined ? [] : `/${encodeURIComponent(segment)}`))
    .join('');
}

/** `databases` are those of the default site. One of them may be named `site` or `browse`. */
export function parseAddress(segments: string[], databases: string[]): ParsedAddress {
  const [first, second] = segments;
  if (first === undefined || databases.includes(first))
    return { site: DEFAULT_SITE, database: first, table: second, rest: segments.slice(2) };
  if (first !== 'site' || second === undefined) return { site: DEFAULT_SITE, rest: segments };

  const rest = segments.slice(2);
  const take = (word: string): string | undefined =>
    rest[0] === word && rest.length > 1 ? rest.splice(0, 2)[1] : undefined;
  const database = take('schema');
  return {
    site: second,
    database,
    table: database === undefined ? undefined : take('source'),
    rest,
  };
}
