import { stringify } from 'csv-stringify/sync';
import type { Kind, Value } from 'nestjs-ext-components/data';
import { type Batches, cellText, type ExportColumn, isNumber } from './columns.js';

/** What a spreadsheet would run. It gets an apostrophe, as does what looks as if it had got one. */
export const FORMULA = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** Beside a comma, quotes and line breaks: other delimiters, and spaces that a reader would trim. */
export const NEEDS_QUOTES = /[,;"\t\r\n]|^\s|\s$|^$/;

/** UTF-8 with a byte-order mark, by which Excel knows it. NULL is an empty cell, and empty text is `""`. */
export async function* writeCsv(columns: ExportColumn[], batches: Batches): AsyncGenerator<string> {
  const lines = (rows: (string | null)[][]): string =>
    stringify(rows, { record_delimiter: 'windows', quoted_match: NEEDS_QUOTES });
  yield `\uFEFF${lines([columns.map(({ header }) => safeText(header, 'text'))])}`;
  for await (const rows of batches)
    yield lines(
      rows.map((row) => columns.map(({ kind }, index) => safeText(row[index] ?? null, kind))),
    );
}

function safeText(value: Value, kind: Kind): string | null {
  if (value === null) return null;
  const text = cellText(value, kind);
  return FORMULA.test(text) && !isNumber(text, kind) ? `'${text}` : text;
}
