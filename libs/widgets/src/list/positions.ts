import { ExtError } from 'nestjs-ext-components';
import type { Filter, Rows, WriteEvent } from 'nestjs-ext-components/data';
import type { Move } from './list.dto.js';

/**
 * Puts rows before or after the target, or last. The positions in use are handed out anew, so
 * rows that `filter` or a scope leave out keep their places among them.
 */
export async function reorder(
  rows: Rows,
  position: string,
  { keys, target, after }: Move,
  filter: Filter[] = [],
): Promise<void> {
  const page = await rows.list({ filter, fields: [position], sort: [{ property: position }] });
  if (page.total > page.rows.length)
    throw ExtError.overLimit('The number of rows to order', 'rowsPerPage', page.rows.length);

  const moved = page.rows.filter(({ _key }) => keys.includes(_key as string));
  const ordered = page.rows.filter((row) => !moved.includes(row));
  const isLast = after === undefined;
  const index = isLast ? ordered.length : ordered.findIndex(({ _key }) => _key === target);
  if (index === -1 || moved.length < new Set(keys).size)
    throw new ExtError('NOT_FOUND', 'One of the rows is not there any more.');
  ordered.splice(after ? index + 1 : index, 0, ...moved);

  const used = page.rows.map((row) => row[position]);
  const areUsable = !used.includes(null) && new Set(used).size === used.length;
  for (const [place, row] of ordered.entries()) {
    const wanted = areUsable ? used[place] : place + 1;
    if (row[position] !== wanted)
      await rows.update(row._key as string, { [position]: wanted }, { [position]: row[position] });
  }
}

/** A new row comes last, unless it was given a position. */
export async function placeLast(
  rows: Rows,
  position: string,
  { operation, entity }: WriteEvent,
): Promise<void> {
  const row = entity as Record<string, unknown>;
  if (operation !== 'create' || row[position]) return;
  const [all] = await rows.aggregate({ values: [{ function: 'max', property: position }] });
  row[position] = Number(all?.values[0] ?? 0) + 1;
}
