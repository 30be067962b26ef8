import { ExtError } from 'nestjs-ext-components';
import type { Value } from 'nestjs-ext-components/data';
import type { ImportLimits } from './import-options.interface.js';

/** A number that a spreadsheet shows as a date or a time. */
export class SheetDate {
  constructor(
    /** `YYYY-MM-DDTHH:MM:SS.mmm`, without a zone. */
    readonly text: string,
    /** The number itself. */
    readonly days: number,
  ) {}
}

/** A cell whose formula has failed, or has no result. */
export class SheetError {
  constructor(readonly text: string) {}
}

/** `null` is blank. `undefined` is a property that a JSON row lacks, which leaves the value alone. */
export type Cell = Value | SheetDate | SheetError | undefined;

export interface SheetRow {
  number: number;
  cells: Cell[];
}

export interface Sheet {
  format: 'csv' | 'xlsx' | 'json';
  name?: string;
  /** Without the blank ones. */
  rows: SheetRow[];
  delimiter?: string;
}

/** How many of some cells are headers that mean something. */
export type HeaderScore = (cells: Cell[]) => number;

/** A title may stand above the header, in this many rows at most. */
export const HEADER_SEARCH_ROWS = 30;

export function unreadable(message: string, setting?: string): ExtError {
  return new ExtError('INVALID_INPUT', message, setting === undefined ? undefined : { setting });
}

export function isBlank(cell: Cell): boolean {
  return cell === null || cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}

export function textOf(cell: Cell): string {
  if (cell instanceof SheetError) return cell.text;
  if (cell instanceof SheetDate) return cell.text.replace(/(T00:00:00)?\.000$/, '');
  return cell === null || cell === undefined
    ? ''
    : typeof cell === 'object'
      ? JSON.stringify(cell)
      : String(cell);
}

/** Stops a reader as soon as a file proves too large. */
export class Budget {
  private readonly used = { importRows: -HEADER_SEARCH_ROWS, importCells: 0, unpackedBytes: 0 };

  constructor(readonly limits: ImportLimits) {}

  spend(limit: keyof Budget['used'], amount: number): void {
    if ((this.used[limit] += amount) <= this.limits[limit]) return;
    const subject = {
      importRows: 'The number of rows',
      importCells: 'The number of cells',
      unpackedBytes: 'The unpacked size',
    };
    throw ExtError.overLimit(subject[limit], limit, this.limits[limit]);
  }
}
