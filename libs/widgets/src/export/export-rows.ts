import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { StreamableFile } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components';
import type { Query, Row, Value } from 'nestjs-ext-components/data';
import type { Attribute } from '../model/attribute.js';
import { check } from '../model/input.js';
import type { Records } from '../model/records.js';
import type { ExportColumn } from './columns.js';
import { writeCsv } from './csv-writer.js';
import { writeJson } from './json-writer.js';
import { XLSX_TYPE } from './xlsx-parts.js';
import { MAX_SHEET_ROWS, writeXlsx } from './xlsx-writer.js';

const FORMATS = {
  csv: { type: 'text/csv; charset=utf-8', write: writeCsv },
  xlsx: { type: XLSX_TYPE, write: writeXlsx },
  json: { type: 'application/json; charset=utf-8', write: writeJson },
};

/** The kinds of file that rows can be exported as. */
export type ExportFormat = keyof typeof FORMATS;

export interface Export {
  format: ExportFormat;
  attributes: Attribute[];
  /** In the dataset's terms. */
  query: Query;
  /** Heads the columns with labels rather than names. */
  isLabelled: boolean;
  /** Without the extension. */
  fileName: string;
}

/** Resolves once the first rows are read, so that a bad query fails before anything is sent. */
export async function exportRows(records: Records, request: Export): Promise<StreamableFile> {
  const { format, query, fileName } = request;
  check(
    Object.hasOwn(FORMATS, format),
    `"format" must be one of: ${Object.keys(FORMATS).join(', ')}.`,
  );
  const { rows } = records;
  if (format === 'xlsx' && (await rows.count(query)) > MAX_SHEET_ROWS)
    throw new ExtError(
      'LIMIT_EXCEEDED',
      `A sheet holds up to ${MAX_SHEET_ROWS} rows. Filter them, or export CSV.`,
    );

  const columns = columnsOf(records, request);
  const batches = rows.batches({ ...query, fields: columns.map(({ field }) => field) });
  let batch = await batches.next();
  async function* values(): AsyncGenerator<Value[][]> {
    while (!batch.done) {
      yield batch.value.map((row: Row) => columns.map(({ field }) => row[field] ?? null));
      // SQLite answers at once, and would leave other requests no turn.
      await nextTurn();
      batch = await batches.next().catch((error: unknown) => Promise.reject(ExtError.from(error)));
    }
  }

  const { type, write } = FORMATS[format];
  const stream = Readable.from(write(columns, values()), { objectMode: false });
  return new StreamableFile(stream, { type, disposition: dispositionOf(`${fileName}.${format}`) });
}

/** The key always comes along, since an import finds each row again by it. */
function columnsOf(records: Records, { attributes, isLabelled, format }: Export): ExportColumn[] {
  const { model, rows, source } = records;
  const asked = attributes.map((attribute) => {
    const { name, isFile, queried, shown, isList, type } = attribute;
    return {
      name,
      label: records.labelOf(attribute),
      field: isFile ? queried : shown,
      kind: isList ? 'array' : type.kind,
    };
  });
  const key = model.key
    .filter(({ name }) => rows.canRead(name) && !asked.some(({ field }) => field === name))
    .map(({ name, mapping }) => ({
      name,
      label: source.labels.of(model, { name, config: {}, relations: [] }),
      field: name,
      kind: mapping.type.kind,
    }));

  const all = [...key, ...asked];
  check(all.length > 0, 'There is no column to export.');
  return all.map(({ name, label, field, kind }) => {
    const isClear = all.every(
      (other) => other.name === name || (other.label !== label && other.name !== label),
    );
    return { header: isLabelled && format !== 'json' && isClear ? label : name, field, kind };
  });
}

function dispositionOf(name: string): string {
  const clean = name.replace(/[\p{C}/\\:*?"<>|]/gu, '_');
  const encoded = encodeURIComponent(clean).replace(
    /['()]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return `attachment; filename="${clean.replace(/[^\w .-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}
