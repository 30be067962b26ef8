import { ExtError } from 'nestjs-ext-components/direct';
import type { Query } from '../read/query.interface.js';

/** Makes a query from the parameters of an Ext JS proxy. Its values are checked when it runs. */
export function storeQuery(params: Record<string, unknown>): Query {
  const { start, page, limit, after, timeZone, exactTotal } = params;
  const list = (name: string): unknown[] => [decoded(params, name) ?? []].flat();
  return {
    filter: list('filter'),
    // Ext JS does not repeat the grouping among the sorters.
    sort: [...list('group'), ...list('sort')],
    // A combo box calls it `query`.
    search: params.search ?? params.query,
    start: start ?? (page && limit ? (Number(page) - 1) * Number(limit) : undefined),
    limit,
    after,
    timeZone,
    exactTotal: exactTotal === true || exactTotal === 'true',
  } as Query;
}

/** In a URL, lists are JSON text. */
function decoded(params: Record<string, unknown>, name: string): unknown {
  const value = params[name];
  try {
    return typeof value === 'string' ? (value ? JSON.parse(value) : undefined) : value;
  } catch (error) {
    throw new ExtError('BAD_REQUEST', `"${name}" is not valid JSON: ${(error as Error).message}`);
  }
}
