import type { Filter, Row, Value } from 'nestjs-ext-components/data';
import type { Records } from '../model/records.js';

const BATCH = 500;
/** Of a composite key, each is a few conditions; and rows with files are large. */
const SMALL_BATCH = 20;

/** The rows in the user's scope that have some keys, by each key's JSON. */
export async function existingRows(
  records: Records,
  keys: Value[][],
  fields: string[],
  hasFiles: boolean,
): Promise<Map<string, Row>> {
  const { model, rows, source } = records;
  const names = model.key.map(({ name }) => name);
  const size = Math.min(
    names.length > 1 || hasFiles ? SMALL_BATCH : BATCH,
    source.rules.limits?.rowsPerPage ?? BATCH,
  );
  const found = new Map<string, Row>();

  for (let start = 0; start < keys.length; start += size) {
    const batch = keys.slice(start, start + size);
    const filter: Filter =
      names.length === 1
        ? { property: names[0] as string, operator: 'in', value: batch.flat() }
        : {
            or: batch.map((key) => ({
              and: names.map((property, index) => ({ property, value: key[index] })),
            })),
          };
    const page = await rows.list({ filter: [filter], fields: [...names, ...fields], sort: [] });
    for (const row of page.rows) found.set(JSON.stringify(names.map((name) => row[name])), row);
  }
  return found;
}
