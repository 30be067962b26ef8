import { CsvError, type Options, parse } from 'csv-parse/sync';
import { FORMULA, NEEDS_QUOTES } from '../../export/csv-writer.js';
import {
  type Budget,
  type Cell,
  HEADER_SEARCH_ROWS,
  type HeaderScore,
  isBlank,
  type Sheet,
  unreadable,
} from '../sheet.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Excel's way of naming the delimiter. */
const DECLARATION = /^"?sep=([^\w"\s]|\t)"?[^\r\n]{0,100}(?=[\r\n])/i;
const SAMPLE_CHARACTERS = 64 * 1024;

const TOLERANT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
};

export function readCsv(content: string, budget: Budget, score: HeaderScore): Sheet {
  const declared = DECLARATION.exec(content);
  // DOS ends a file with Ctrl+Z.
  const text = content.slice(declared?.[0].length ?? 0, content.endsWith('\x1a') ? -1 : undefined);
  const delimiter = declared?.[1] ?? delimiterOf(text.slice(0, SAMPLE_CHARACTERS), score);
  const sheet: Sheet = { format: 'csv', delimiter, rows: [] };
  let quotesAnything = false;
  let number = 0;

  const cast = (cell: string, { quoting }: { quoting: boolean }): Cell => {
    budget.spend('importCells', 1);
    quotesAnything ||= quoting && !NEEDS_QUOTES.test(cell);
    if (cell === '') return quoting ? '' : null;
    return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
  };
  const keep = (cells: Cell[]): undefined => {
    number++;
    if (cells.every(isBlank)) return;
    budget.spend('importRows', 1);
    sheet.rows.push({ number, cells });
  };
  try {
    parse(text, { ...TOLERANT, delimiter, cast, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadable(
      `Row ${number + 1} is not valid CSV: a quote is not closed, or has text right after it.`,
    );
  }

  // Where quotes are used without need, `""` is no sign of empty text rather than NULL.
  if (quotesAnything)
    for (const row of sheet.rows) row.cells = row.cells.map((cell) => (cell === '' ? null : cell));
  return sheet;
}

/** The one that gives the best header and, among equals, the most rows as wide as that. */
function delimiterOf(sample: string, score: HeaderScore): string {
  const ranked = DELIMITERS.map((delimiter) => {
    const rows = parse(sample, {
      ...TOLERANT,
      delimiter,
      skip_records_with_error: true,
      skip_empty_lines: true,
      to: HEADER_SEARCH_ROWS,
    });
    const scores = rows.map(score);
    const known = Math.max(0, ...scores);
    const width =
      known > 0
        ? (rows[scores.indexOf(known)]?.length ?? 0)
        : Math.max(0, ...rows.map(({ length }) => length));
    const regular =
      known > 0 || width > 1 ? rows.filter(({ length }) => length === width).length : 0;
    return { delimiter, known, regular };
  });
  return ranked.sort((a, b) => b.known - a.known || b.regular - a.regular)[0]?.delimiter as string;
}
