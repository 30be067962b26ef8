import { sameValue } from 'nestjs-ext-components/data';
import { isObject } from '../../model/input.js';
import { type Budget, type Cell, type Sheet, unreadable } from '../sheet.js';

/** A string may lack its end. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*|[[\]{},]/gs;
const MAX_NESTING = 100;

/** A list of objects, alone or as the only list in an object; or an object on each line. */
export function readJson(text: string, budget: Budget): Sheet {
  const records = recordsIn(text, budget);
  const names = new Set<string>();
  for (const [index, record] of records.entries()) {
    if (!isObject(record)) throw unreadable(`Row ${index + 1} of the JSON list is not an object.`);
    budget.spend('importRows', 1);
    for (const name of Object.keys(record)) if (name !== '_key') names.add(name);
  }

  const header = [...names];
  // A table has a cell also where a row lacks the property.
  budget.spend(
    'importCells',
    records.reduce<number>(
      (sum, record) => sum + header.length - Object.keys(record as object).length,
      0,
    ),
  );
  const rows = (records as Record<string, Cell>[]).map((record, index) => ({
    number: index + 1,
    cells: header.map((name) => (Object.hasOwn(record, name) ? record[name] : undefined)),
  }));
  return { format: 'json', rows: [{ number: 1, cells: header }, ...rows] };
}

function recordsIn(text: string, budget: Budget): unknown[] {
  const isLines = /^\s*\{.*\}\s*[\r\n]\s*\{/.test(text.slice(0, 100_000));
  const whole = isLines
    ? `[${text
        .trim()
        .split(/[\r\n]+/)
        .filter((line) => line.trim())
        .join()}]`
    : text;
  inspect(whole, budget);
  let content: unknown;
  try {
    content = JSON.parse(whole);
  } catch (error) {
    throw unreadable(`The file is not valid JSON: ${(error as Error).message}`);
  }
  if (Array.isArray(content)) return content;
  const lists = Object.values(content as object).filter(
    (value): value is unknown[] => Array.isArray(value) && value.every(isObject),
  );
  return lists.length === 1 ? (lists[0] as unknown[]) : [content];
}

/** Before parsing, which would round numbers and take any amount of memory. */
function inspect(text: string, budget: Budget): void {
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === ',') budget.spend('importCells', 1);
    else if ('[{'.includes(token)) depth++;
    else if (']}'.includes(token)) depth--;
    else if (!token.startsWith('"') && !Number.isNaN(Number(token)) && !survives(token))
      throw unreadable(
        `The number ${token.slice(0, 50)} has more digits than JSON keeps. Put it in quotes.`,
      );
    if (depth > MAX_NESTING)
      throw unreadable(`The JSON is nested more than ${MAX_NESTING} levels deep.`);
  }
}

/** Some programs write a float with 17 digits although fewer would do. */
function survives(token: string): boolean {
  const number = Number(token);
  return [String(number), number.toPrecision(17)].some((printed) =>
    sameValue(token, printed, { kind: 'decimal' }),
  );
}
