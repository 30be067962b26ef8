import { type ColumnType, InvalidValue, type Value } from 'nestjs-ext-components/data';
import { NUMERIC_KINDS } from '../../export/columns.js';
import { MAX_DIGITS } from '../../export/xlsx-parts.js';
import type { Table } from '../files/read-file.js';
import type { ImportSettings } from '../import-options.interface.js';
import { type Cell, SheetDate, SheetError, textOf } from '../sheet.js';
import { type DateOrder, type Moment, offsetIn, orderShownBy, parseMoment } from './dates.js';
import { type Mark, markShownBy, parseNumber } from './numbers.js';

const TRUE = /^(true|t|yes|y|1|on|x|ja|wahr|waar|s[ií]|verdadero|oui|vrai|да|так|истина|істина)$/i;
const FALSE = /^(false|f|no|n|0|off|nein|falsch|nee|onwaar|falso|non|faux|нет|ні|ложь|хибність)$/i;
/** How database tools write it. In a text column it is text. */
const NULL = /^(null|\\N)$/i;
const DATED = ['date', 'datetime', 'instant'];

/** Turns the cells of one file into values as they travel. It throws `InvalidValue` rather than guess. */
export class CellReader {
  private readonly mark?: Mark;
  private readonly order?: DateOrder;

  /** `types` are those of the file's columns. What one cell shows of its conventions holds for all. */
  constructor(
    private readonly table: Table,
    types: (ColumnType | undefined)[],
    private readonly settings: ImportSettings,
  ) {
    const agreed = <Convention>(
      kinds: readonly string[],
      shownBy: (text: string) => Convention | undefined,
    ): Convention | undefined => {
      const shown = new Set<Convention | undefined>([undefined]);
      for (const [index, type] of types.entries()) {
        if (!kinds.includes(type?.kind ?? '')) continue;
        for (const { cells } of table.rows)
          if (typeof cells[index] === 'string') shown.add(shownBy(cells[index].trim()));
      }
      return shown.size === 2 ? [...shown][1] : undefined;
    };
    this.mark = settings.decimalMark ?? agreed(NUMERIC_KINDS, markShownBy);
    this.order = settings.dateOrder ?? agreed(DATED, orderShownBy);
  }

  read(cell: Cell, type: ColumnType): Value {
    const { kind } = type;
    if (cell instanceof SheetError) throw new InvalidValue(`holds ${cell.text}`);
    if (cell === null || cell === undefined) return null;
    if (kind === 'json' && this.table.format === 'json') return cell as Value;
    if (kind === 'text' || kind === 'unknown')
      return typeof cell === 'number' ? this.digitsOf(cell) : textOf(cell);
    if (kind === 'array')
      return this.list(cell).map((item) =>
        Array.isArray(item) ? item : this.read(item, type.element ?? { kind: 'text' }),
      );

    const text = textOf(cell).trim();
    if (text === '' || (NULL.test(text) && !type.values?.includes(text)))
      return kind === 'binary' && cell === '' ? '' : null;
    switch (kind) {
      case 'integer':
      case 'bigint':
      case 'decimal':
      case 'float':
        if (typeof cell === 'number') return kind === 'float' ? cell : this.digitsOf(cell);
        if (/^(NaN|-?Infinity)$/.test(text)) return text;
        return parseNumber(text, this.mark, {
          isWhole: kind === 'integer' || kind === 'bigint',
          isPointUsual: (this.table.delimiter ?? ',') === ',',
        });
      case 'boolean':
        if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
        throw new InvalidValue(`must be yes or no, not "${text}"`);
      case 'enum':
        return memberOf(text, type);
      case 'json':
        return parseJson(text);
      case 'time':
        return this.time(cell, text);
      case 'date':
      case 'datetime':
      case 'instant':
        return this.stamp(this.moment(cell, text), kind);
      default:
        return text;
    }
  }

  /** A JSON list, or items with commas between them. */
  list(cell: Cell): Value[] {
    if (Array.isArray(cell)) return cell;
    const text = textOf(cell).trim();
    const parsed = text.startsWith('[')
      ? parseJson(text)
      : text.split(',').flatMap((item) => item.trim() || []);
    return parsed as Value[];
  }

  /** A spreadsheet keeps 15 digits. Beyond them a fraction has noise, and a whole number has lost its own. */
  private digitsOf(number: number): string {
    if (this.table.format === 'json') return String(number);
    if (Math.abs(number) < 10 ** MAX_DIGITS) return String(Number(number.toPrecision(MAX_DIGITS)));
    throw new InvalidValue(
      `has more than the ${MAX_DIGITS} digits that a spreadsheet keeps. Format the cell as text, and enter it again`,
    );
  }

  private moment(cell: Cell, text: string): Moment {
    if (!(cell instanceof SheetDate)) return parseMoment(text, this.order);
    if (cell.text < '1900-03')
      throw new InvalidValue(
        'is a time without a day, or a date before March 1900, which must be text',
      );
    return parseMoment(cell.text);
  }

  private time(cell: Cell, text: string): string {
    if (cell instanceof SheetDate) {
      const hours = Math.floor(cell.days + 1e-9) * 24 + Number(cell.text.slice(11, 13));
      return String(hours).padStart(2, '0') + cell.text.slice(13);
    }
    if (/^-?\d{2,3}:[\d:.]+$/.test(text)) return text;
    const { day, time, zone } = /:/.test(text) ? parseMoment(text, this.order) : ({} as Moment);
    if (time && !day && !zone) return time;
    throw new InvalidValue(`must be a time such as 14:30:00, not "${text}"`);
  }

  private stamp({ day, time = '00:00:00', zone }: Moment, kind: string): string {
    const { timeZone } = this.settings;
    if (!day) throw new InvalidValue('has no day');
    if (kind === 'date' && /[1-9]/.test(time + (zone ?? '')))
      throw new InvalidValue('must be a date without a time of day');
    if (kind === 'date') return day;
    const wallClock = `${day}T${time}`;
    if (kind === 'datetime' || zone) return wallClock + (zone ?? '');
    if (timeZone) return wallClock + offsetIn(timeZone, wallClock);
    throw new InvalidValue(
      'has no zone. Add one, such as Z or +01:00, or say which "timeZone" the file has',
    );
  }
}

function memberOf(text: string, { values = [] }: ColumnType): Value {
  const alike = values.filter((member) => String(member).toLowerCase() === text.toLowerCase());
  return alike.length === 1 ? (alike[0] as Value) : text;
}

function parseJson(text: string): Value {
  try {
    return JSON.parse(text) as Value;
  } catch {
    throw new InvalidValue('must be valid JSON');
  }
}
