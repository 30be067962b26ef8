import { Readable } from 'node:stream';
import type { Kind, Value } from 'nestjs-ext-components/data';
import { ZipFile } from 'yazl';
import { type Batches, cellText, type ExportColumn, isNumber } from './columns.js';
import { FIXED_PARTS, MAIN, MAX_DIGITS, SHEET_PATH, STYLES, XML } from './xlsx-parts.js';

export const DAY_MS = 24 * 60 * 60_000;
/** Day 0 of a workbook. Before March 1900 spreadsheets disagree on it. */
export const EPOCH_MS = Date.UTC(1899, 11, 30);
/** Below the header. */
export const MAX_SHEET_ROWS = 2 ** 20 - 1;

const WHOLE_SECONDS = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d)?$/;
/** What XML cannot hold or would alter, and what would be taken for the escape of such a character. */
// eslint-disable-next-line no-control-regex
const UNFIT = /[\0-\b\v-\x1f\ufffe\uffff]|_(?=x[\da-f]{4}_)/gi;
const WIDTHS: Partial<Record<Kind, number>> = {
  text: 28,
  json: 28,
  datetime: 20,
  instant: 25,
  uuid: 38,
};

/** A value is a number or a date only where a spreadsheet can hold it exactly, and else text. No cell is a formula. */
export async function* writeXlsx(
  columns: ExportColumn[],
  batches: Batches,
): AsyncGenerator<Buffer> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const sheet = Readable.from(writeSheet(columns, batches), { objectMode: false });
  sheet.on('error', (error) => output.destroy(error));
  for (const [path, content] of Object.entries(FIXED_PARTS))
    zip.addBuffer(Buffer.from(XML + content), path);
  zip.addReadStream(sheet, SHEET_PATH);
  zip.end();
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    sheet.destroy();
  }
}

async function* writeSheet(columns: ExportColumn[], batches: Batches): AsyncGenerator<string> {
  const letters = columns.map((_column, index) => lettersOf(index));
  const widths = columns.map(({ header, kind }, index) => {
    const width = Math.min(60, Math.max(header.length + 2, WIDTHS[kind] ?? 12));
    return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`;
  });
  let number = 0;
  const row = (cells: string[]): string => {
    number++;
    return `<row r="${number}">${cells.map((cell, index) => cell && `<c r="${letters[index]}${number}" ${cell}</c>`).join('')}</row>`;
  };

  yield `${XML}<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`;
  yield `<cols>${widths.join('')}</cols><sheetData>${row(columns.map(({ header }) => textCell(header, STYLES.header)))}`;
  for await (const rows of batches)
    yield rows
      .map((values) => row(columns.map(({ kind }, index) => cellOf(values[index] ?? null, kind))))
      .join('');
  yield '</sheetData></worksheet>';
}

/** All of a cell's XML between its address and its end tag. */
function cellOf(value: Value, kind: Kind): string {
  if (value === null) return '';
  if (kind === 'boolean' && typeof value === 'boolean') return `t="b"><v>${Number(value)}</v>`;
  const text = cellText(value, kind);

  if (isNumber(text, kind) && (kind === 'float' || text.replace(/\D/g, '').length <= MAX_DIGITS))
    return `s="${kind === 'float' ? STYLES.general : STYLES.fixed + (text.split('.')[1]?.length ?? 0)}"><v>${text}</v>`;
  const isDate =
    (kind === 'date' || kind === 'datetime') && WHOLE_SECONDS.test(text) && text >= '1900-03';
  const days = isDate
    ? (Date.parse(text.includes('T') ? `${text}Z` : text) - EPOCH_MS) / DAY_MS
    : Number.NaN;
  return Number.isNaN(days)
    ? textCell(text, STYLES.text)
    : `s="${text.includes('T') ? STYLES.datetime : STYLES.date}"><v>${days}</v>`;
}

function textCell(text: string, style: number): string {
  const escaped = text
    .replace(
      UNFIT,
      (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
    )
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is>`;
}

function lettersOf(index: number): string {
  return (
    (index < 26 ? '' : lettersOf(Math.floor(index / 26) - 1)) +
    String.fromCharCode(65 + (index % 26))
  );
}
