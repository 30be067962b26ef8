import type { AttributeName } from '../model/model-options.interface.js';

/** Going over one is answered with `LIMIT_EXCEEDED` and its name. */
export interface ImportLimits {
  /** Of the file. 10 MB by default. */
  importBytes: number;
  /** Of an XLSX file's content. 60 MB by default. */
  unpackedBytes: number;
  /** 100,000 by default. */
  importRows: number;
  /** 2,000,000 by default. */
  importCells: number;
}

export const DEFAULT_LIMITS: ImportLimits = {
  importBytes: 10 * 1024 * 1024,
  unpackedBytes: 60 * 1024 * 1024,
  importRows: 100_000,
  importCells: 2_000_000,
};

/** What the application allows. */
export interface ImportOptions<Entity = unknown, Computed extends string = never> {
  /** What a file can write. By default the columns and, with forms, the `fields`. */
  fields?: readonly AttributeName<Entity, Computed>[];
  /** A new row keeps the key that the file gives it, although keys are generated. */
  keepKeys?: boolean;
  limits?: Partial<ImportLimits>;
}

/** What a person says about a file that does not tell by itself. */
export interface ImportSettings {
  /** Such as `windows-1252`. */
  encoding?: string;
  decimalMark?: '.' | ',';
  dateOrder?: 'dmy' | 'mdy';
  /** The IANA zone of times that have none, in columns that need one. */
  timeZone?: string;
  /** The name of a workbook's sheet. */
  sheet?: string;
  /** The attribute for a header; `null` skips its column. */
  mapping?: Record<string, string | null>;
}

/** One of the `errors` of a refused import. */
export interface ImportProblem {
  /** As a spreadsheet numbers it; in JSON, from 1. */
  row: number;
  /** Its header. */
  column?: string;
  message: string;
}

/** How many rows an import has created, updated and left alone. */
export interface ImportResult {
  created: number;
  updated: number;
  unchanged: number;
  /** The headers of the columns that were skipped or are read-only. */
  ignored: string[];
}

export interface ImportPreview extends ImportResult {
  /** Each header, with its attribute: `null` if skipped, and none if unknown. */
  columns: { header: string; name?: string | null }[];
  /** The first ones. */
  errors: ImportProblem[];
  /** Of the first rows that would change. */
  changes: { row: number; isNew: boolean; cells: { column: string; from: string; to: string }[] }[];
}
