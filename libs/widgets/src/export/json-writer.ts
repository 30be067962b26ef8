import type { Batches, ExportColumn } from './columns.js';

/** A list of objects, one on each line, with values as they travel. */
export async function* writeJson(
  columns: ExportColumn[],
  batches: Batches,
): AsyncGenerator<string> {
  const names = columns.map(({ header }) => `${JSON.stringify(header)}:`);
  let separator = '\n';
  yield '[';
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield (
      separator +
      rows
        .map((row) => `{${row.map((value, index) => names[index] + JSON.stringify(value)).join()}}`)
        .join(',\n')
    );
    separator = ',\n';
  }
  yield '\n]\n';
}
