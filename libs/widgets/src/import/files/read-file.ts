import { ExtError } from 'nestjs-ext-components';
import type { ImportLimits, ImportSettings } from '../import-options.interface.js';
import {
  Budget,
  HEADER_SEARCH_ROWS,
  type HeaderScore,
  isBlank,
  type Sheet,
  type SheetRow,
  unreadable,
} from '../sheet.js';
import { readCsv } from './csv-reader.js';
import { decode } from './decode.js';
import { readJson } from './json-reader.js';
import { readXlsx } from './xlsx-reader.js';

/** A sheet whose `rows` are those below its header. */
export interface Table extends Sheet {
  header: SheetRow;
}

/** What starts files that are none of the three formats. */
const FOREIGN = {
  d0cf11e0: 'an old or password-protected Excel file',
  '25504446': 'a PDF file',
  '1f8b': 'compressed',
};

/** The format is told by the content, since names and media types are often wrong. */
export async function readFile(
  bytes: Buffer,
  settings: ImportSettings,
  limits: ImportLimits,
  score: HeaderScore,
): Promise<Table> {
  if (bytes.length > limits.importBytes)
    throw ExtError.overLimit('The size of the file', 'importBytes', limits.importBytes);
  const sheets = (await readSheets(bytes, settings, new Budget(limits), score)).filter(
    ({ rows }) => rows.length > 0,
  );
  const table = choose(
    sheets.map((sheet) => withHeader(sheet, score)),
    settings.sheet,
    score,
  );
  if (table.rows.length > limits.importRows)
    throw ExtError.overLimit('The number of rows', 'importRows', limits.importRows);
  return table;
}

async function readSheets(
  bytes: Buffer,
  { encoding }: ImportSettings,
  budget: Budget,
  score: HeaderScore,
): Promise<Sheet[]> {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === '504b0304') return readXlsx(bytes, budget);
  const foreign = Object.entries(FOREIGN).find(([mark]) => start.startsWith(mark))?.[1];
  if (foreign) throw unreadable(`The file is ${foreign}. Save it as XLSX, CSV or JSON.`);
  const text = decode(bytes, encoding).replace(/^\uFEFF+/, '');
  return [
    /^\s*(\[\s*([{[\]]|$)|\{\s*["}])/.test(text)
      ? readJson(text, budget)
      : readCsv(text, budget, score),
  ];
}

/** The header is the first row with the most known names or, if there are none, with the most cells. */
function withHeader(sheet: Sheet, score: HeaderScore): Table {
  const top = sheet.rows.slice(0, sheet.format === 'json' ? 1 : HEADER_SEARCH_ROWS);
  const known = top.map(({ cells }) => score(cells));
  const ranks =
    Math.max(...known) > 0
      ? known
      : top.map(({ cells }) => cells.filter((cell) => !isBlank(cell)).length);
  const index = ranks.indexOf(Math.max(...ranks));
  return { ...sheet, header: top[index] as SheetRow, rows: sheet.rows.slice(index + 1) };
}

function choose(tables: Table[], wanted: string | undefined, score: HeaderScore): Table {
  const [first] = tables;
  if (!first) throw unreadable('The file is empty.');
  if (first.format !== 'xlsx') return first;
  const fitting = tables.filter(({ name, header }) =>
    wanted === undefined ? tables.length === 1 || score(header.cells) > 0 : name === wanted,
  );
  if (fitting.length === 1) return fitting[0] as Table;
  const sheets = tables.map(({ name }) => name);
  const message = `The workbook has the sheets ${sheets.map((name) => `"${name}"`).join(', ')}. Say which "sheet" to import.`;
  throw new ExtError('INVALID_INPUT', message, { setting: 'sheet', sheets });
}
