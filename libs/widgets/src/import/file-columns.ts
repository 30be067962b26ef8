import type { Table } from './files/read-file.js';
import type { ImportSettings } from './import-options.interface.js';
import type { Problems } from './problems.js';
import { isBlank, type SheetRow } from './sheet.js';
import { headerOf, type Target, type Targets } from './targets.js';

export interface FileColumn {
  index: number;
  header: string;
  /** `null` if it is skipped, and nothing if its header is unknown. */
  target?: Target | null;
}

export type MatchedColumn = FileColumn & { target: Target };

/** No column with values is left out unless the mapping says so. */
export function matchColumns(
  table: Table,
  targets: Targets,
  { mapping }: ImportSettings,
  problems: Problems,
): FileColumn[] {
  const {
    header: { number, cells },
    rows,
  } = table;
  const filled = new Set<number>();
  for (const row of rows) row.cells.forEach((cell, index) => isBlank(cell) || filled.add(index));
  const width =
    table.format === 'csv'
      ? cells.length
      : [...filled].reduce((most, index) => Math.max(most, index + 1), cells.length);

  const columns = new Map<string, FileColumn>();
  const taken = new Map<Target, string>();
  for (let index = 0; index < width && !problems.isFull; index++) {
    const text = headerOf(cells[index]);
    if (text === '' && !filled.has(index)) continue;
    const header = text === '' || columns.has(text) ? `${text} (column ${index + 1})`.trim() : text;
    const found = targets.named(header, mapping);
    const [target, rival] = found ?? [];
    const twin = target && taken.get(target);
    columns.set(header, { index, header, target: found && (rival || twin ? undefined : target) });

    const advice = 'Map it to a field, or skip it.';
    if (rival)
      problems.add(
        number,
        header,
        `"${header}" may mean ${target?.name} or ${rival.name}. ${advice}`,
      );
    else if (twin)
      problems.add(
        number,
        header,
        `"${header}" means the same field as "${twin}". Skip one of them.`,
      );
    else if (target) taken.set(target, header);
    else if (found) problems.add(number, header, `"${header}" is no field. ${advice}`);
  }
  return [...columns.values()];
}

/** Without repeats of the header. A CSV row of another width has a stray delimiter, or is cut off. */
export function dataRows({ format, header, rows }: Table, problems: Problems): SheetRow[] {
  const width = header.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  return rows.filter(({ number, cells }) => {
    if (
      format !== 'json' &&
      width > 1 &&
      header.cells.every((cell, index) => headerOf(cell) === headerOf(cells[index]))
    )
      return false;
    const isRegular = cells.length >= width && cells.slice(header.cells.length).every(isBlank);
    if (format === 'csv' && !isRegular)
      problems.add(
        number,
        undefined,
        `The header has ${width} cells, but this row has ${cells.length}.`,
      );
    return format !== 'csv' || isRegular;
  });
}
