import type { Condition } from 'nestjs-ext-components/widgets';
import { type Address, parseAddress, pathOf } from '../routes/address.js';

/** What a URL of the application stands for. */
export interface Place extends Omit<Address, 'site'> {
  /** Conditions on the table's columns. Without them, an open tab stays as it is. */
  filter?: Condition[];
  /** The key of the one row to show. */
  row?: string;
}

export function urlOf(
  rootUrl: string,
  site: string,
  { database, table, filter = [], row }: Place,
): string {
  const query = new URLSearchParams({
    ...(filter.length > 0 && { filter: JSON.stringify(filter) }),
    ...(row !== undefined && { row }),
  });
  return (
    (rootUrl + pathOf({ site, database, table }) || '/') +
    (query.size > 0 ? `?${query.toString()}` : '')
  );
}

/** The place in the address bar. Its `filter` is absent if that is malformed. */
export function currentPlace(rootUrl: string, shortNames: string[]): Place {
  const split = (path: string): string[] => path.split('/').filter(Boolean);
  const { database, table } = parseAddress(
    split(location.pathname).slice(split(rootUrl).length).map(decodeURIComponent),
    shortNames,
  );
  const query = new URLSearchParams(location.search);
  return {
    database,
    table,
    filter: parseFilter(query.get('filter') ?? '[]'),
    row: query.get('row') ?? undefined,
  };
}

function parseFilter(text: string): Condition[] | undefined {
  try {
    const conditions = JSON.parse(text) as Condition[];
    const isValid = conditions.every(({ property }) => typeof property === 'string');
    return isValid
      ? conditions.map(({ property, operator = 'eq', value }) => ({ property, operator, value }))
      : undefined;
  } catch {
    return undefined;
  }
}
