import { ExtError } from 'nestjs-ext-components/direct';
import { type Model, nameOfTable, type Referrer } from '../model/model.js';
import type { Details } from './history-table.js';
import { part, readSnapshots, type Snapshot, valuesIn } from './snapshots.js';

/** What a foreign key does to another row. Without `after`, that row goes. */
export interface Effect extends Pick<Details, 'before' | 'after'> {
  model: Model;
  row: Snapshot;
}

export function referringRows(
  { holder, pairs }: Referrer,
  row: Snapshot,
  limit: number,
): Promise<Snapshot[]> {
  const values = valuesIn(
    row,
    pairs.map(([, far]) => far),
  );
  return readSnapshots(
    holder,
    pairs.map(([near]) => near),
    values,
    limit,
  );
}

/** What deleting a row will do to others. Each comes before the rows that it refers to. */
export async function effectsOfDeleting(
  root: Model,
  rootRow: Snapshot,
  limit: number,
): Promise<Effect[]> {
  const identity = (model: Model, row: Snapshot): string =>
    JSON.stringify([nameOfTable(model), part(row, model.key)]);
  const going = new Set([identity(root, rootRow)]);
  const effects: Effect[] = [];
  let found = 0;

  async function walk(target: Model, referred: Snapshot): Promise<void> {
    for (const referrer of target.referrers()) {
      const { holder: model, pairs, onDelete } = referrer;
      if (onDelete === 'refuse') continue;
      const rows = await referringRows(referrer, referred, limit + 1);
      if ((found += rows.length) > limit)
        throw ExtError.overLimit(
          'The number of rows that history must keep for this deletion',
          'cascadeRows',
          limit,
        );
      for (const row of rows.filter(
        (each) => model.key.length === 0 || !going.has(identity(model, each)),
      )) {
        const columns = pairs.map(([near]) => near);
        if (onDelete === 'clear')
          effects.push({ model, row, before: part(row, columns), after: part({}, columns) });
        else {
          going.add(identity(model, row));
          await walk(model, row);
          effects.push({ model, row, before: row });
        }
      }
    }
  }
  await walk(root, rootRow);
  return effects.filter(({ model, row, after }) => !after || !going.has(identity(model, row)));
}
