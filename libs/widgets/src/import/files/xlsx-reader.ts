import { posix } from 'node:path';
import { DAY_MS, EPOCH_MS } from '../../export/xlsx-writer.js';
import {
  type Budget,
  type Cell,
  isBlank,
  type Sheet,
  SheetDate,
  SheetError,
  type SheetRow,
  unreadable,
} from '../sheet.js';
import { XlsxPackage, type XmlVisitor } from './xlsx-package.js';

interface Workbook {
  sheets: { name: string; path: string }[];
  strings: string[];
  /** By the index of a cell's style. */
  showsDate: boolean[];
  epoch: number;
}

const BUILT_IN_DATES = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const EPOCH_1904_MS = Date.UTC(1904, 0, 1);

/**
 * The visible sheets. A formula counts as its last result. The libraries that read XLSX take an
 * error for an empty cell, or fill the gaps of a sparse sheet without limit.
 */
export async function readXlsx(bytes: Buffer, budget: Budget): Promise<Sheet[]> {
  const parts = await XlsxPackage.open(bytes, budget);
  const workbook = await readWorkbook(parts, budget);
  if (workbook.sheets.length === 0)
    throw unreadable('This ZIP file is no XLSX workbook. Save it as XLSX or CSV.');
  const sheets: Sheet[] = [];
  for (const { name, path } of workbook.sheets) {
    const rows: SheetRow[] = [];
    await parts.visit(path, rowCollector(workbook, rows, budget));
    sheets.push({ format: 'xlsx', name, rows });
  }
  return sheets;
}

async function readWorkbook(parts: XlsxPackage, budget: Budget): Promise<Workbook> {
  const workbook: Workbook = { sheets: [], strings: [], showsDate: [], epoch: EPOCH_MS };
  const paths = new Map<string | undefined, string>();
  await parts.visit('xl/_rels/workbook.xml.rels', {
    open(_name, { Id, Type = '', Target = '' }) {
      budget.spend('importCells', 1);
      const path = posix.resolve('/xl', Target).slice(1);
      paths.set(Id, path).set(posix.basename(Type), path);
    },
  });
  await parts.visit('xl/workbook.xml', {
    open(element, { name = '', state = 'visible', date1904, ...others }) {
      if (date1904 === '1' || date1904 === 'true') workbook.epoch = EPOCH_1904_MS;
      const path = paths.get(
        Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1] ?? '',
      );
      if (element !== 'sheet' || state !== 'visible' || !path) return;
      budget.spend('importRows', 1);
      workbook.sheets.push({ name, path });
    },
  });

  const codes = new Map<string, string>();
  let section = '';
  await parts.visit(paths.get('styles') ?? '', {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(name)) section = name;
      if (name === 'numFmt' && section === 'numFmts') codes.set(numFmtId, formatCode.slice(0, 255));
      if (name !== 'xf' || section !== 'cellXfs') return;
      const code = codes.get(numFmtId)?.replace(/".*?"|\[(?![hms]+\]).*?\]|[\\_*].|General/gi, '');
      workbook.showsDate.push(
        code === undefined ? BUILT_IN_DATES.test(numFmtId) : /[dmyhs]/i.test(code),
      );
    },
  });
  await parts.visit(
    paths.get('sharedStrings') ?? '',
    textCollector('si', (text) => {
      if (workbook.strings.push(text) > budget.limits.importCells)
        budget.spend('importCells', Infinity);
    }),
  );
  return workbook;
}

/** Joins the runs of a text, without its phonetic guides. */
function textCollector(element: string, take: (text: string) => unknown): Required<XmlVisitor> {
  let [text, isPhonetic] = ['', false];
  return {
    open: (name) => void (isPhonetic ||= name === 'rPh'),
    close(name, content) {
      if (name === 't' && !isPhonetic) text += content;
      if (name === 'rPh') isPhonetic = false;
      if (name !== element) return;
      take(unescaped(text));
      text = '';
    },
  };
}

function rowCollector(workbook: Workbook, rows: SheetRow[], budget: Budget): XmlVisitor {
  let row: SheetRow = { number: 0, cells: [] };
  let cell = {
    index: -1,
    type: 'n',
    style: 0,
    hasFormula: false,
    content: undefined as string | undefined,
  };
  const inline = textCollector('is', (text) => (cell.content = text));
  return {
    open(name, attributes) {
      const { r: address, t: type = 'n', s: style = '0' } = attributes;
      inline.open(name, attributes);
      if (name === 'row')
        [row, cell.index] = [{ number: Number(address) || row.number + 1, cells: [] }, -1];
      if (name === 'f') cell.hasFormula = true;
      if (name === 'c')
        cell = {
          index: indexOf(address) ?? cell.index + 1,
          type,
          style: Number(style),
          hasFormula: false,
          content: undefined,
        };
    },
    close(name, text) {
      inline.close(name, text);
      if (name === 'v') cell.content = cell.type === 'str' ? unescaped(text) : text || undefined;
      if (name === 'c' && (cell.content !== undefined || cell.hasFormula)) {
        const value =
          cell.content === undefined
            ? new SheetError('a formula without a result')
            : valueOf(workbook, cell.type, cell.style, cell.content);
        budget.spend('importCells', Math.max(1, cell.index + 1 - row.cells.length));
        // One long text may be shared by any number of cells.
        if (cell.type === 's' && typeof value === 'string')
          budget.spend('unpackedBytes', value.length);
        while (row.cells.length < cell.index) row.cells.push(null);
        row.cells[cell.index] = cell.hasFormula && value === '' ? null : value;
      }
      if (name !== 'row' || row.cells.every(isBlank)) return;
      budget.spend('importRows', 1);
      rows.push(row);
    },
  };
}

function valueOf(
  { strings, showsDate, epoch }: Workbook,
  type: string,
  style: number,
  content: string,
): Cell {
  if (type === 's') return strings[Number(content)] ?? new SheetError('a text that the file lacks');
  if (type === 'b') return content === '1' || content === 'true';
  if (type === 'e') return new SheetError(content);
  if (type !== 'n') return content;
  const days = Number(content);
  if (!Number.isFinite(days)) return new SheetError(content);
  if (!showsDate[style]) return days;
  const date = new Date(epoch + Math.round(days * DAY_MS));
  return Number.isNaN(date.getTime()) ? days : new SheetDate(date.toISOString().slice(0, -1), days);
}

function indexOf(address = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(address)?.[0];
  return letters === undefined
    ? undefined
    : [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_all, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}
