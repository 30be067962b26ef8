import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Row, sameValue, type Value } from 'nestjs-ext-components/data';
import { cellText } from '../export/columns.js';
import type { Records } from '../model/records.js';
import { CellValues, type NewRow, preferring } from './cell-values.js';
import { existingRows } from './existing-rows.js';
import type { MatchedColumn } from './file-columns.js';
import type { Table } from './files/read-file.js';
import type { ImportSettings } from './import-options.interface.js';
import type { Problems } from './problems.js';
import { type Cell, isBlank, type SheetRow, textOf } from './sheet.js';
import type { Target } from './targets.js';

export interface PlannedValue {
  column: MatchedColumn;
  value: Value | NewRow;
}

export interface PlannedRow extends SheetRow {
  /** Nothing for a new row. */
  current?: Row;
  /** Only what changes. */
  values: PlannedValue[];
}

const ROWS_PER_TURN = 1000;

/** Works out what a file would change. It writes nothing. */
export class Planner {
  private readonly values: CellValues;

  constructor(
    private readonly records: Records,
    private readonly table: Table,
    private readonly columns: MatchedColumn[],
    settings: ImportSettings,
    private readonly problems: Problems,
  ) {
    this.values = new CellValues(records, table, columns, settings, problems);
  }

  async plan(rows: SheetRow[]): Promise<PlannedRow[]> {
    const { records, problems } = this;
    await this.values.findReferences(rows);
    const planned = await this.withCurrent(rows);
    this.values.fresh = planned.filter(({ current }) => !current);

    for (const [index, row] of planned.entries()) {
      if (problems.isFull) break;
      if (index % ROWS_PER_TURN === 0) await nextTurn();
      this.fill(row);
      const operation = row.current ? 'update' : 'create';
      if (!records.rows.can(operation) && (!row.current || this.differs(row)))
        problems.add(
          row.number,
          undefined,
          `You may not ${operation} rows of ${records.model.name}.`,
        );
    }
    return planned;
  }

  private async withCurrent(rows: SheetRow[]): Promise<PlannedRow[]> {
    const { records, columns, problems } = this;
    const { key } = records.model;
    const parts = key.map((part) =>
      columns.filter(({ target }) => target.column === part && target.attribute.role !== 'nested'),
    );
    const isKeyed =
      key.length > 0 &&
      key.every(({ name }, index) => records.rows.canRead(name) && parts[index]?.length);
    if (!isKeyed) return rows.map((row) => ({ ...row, values: [] }));

    const seen = new Map<string, number>();
    const keys = rows.map((row) => {
      const values = parts.map((named) => this.values.keyPart(row, named));
      if (values.includes(null)) return undefined;
      const twin = seen.get(JSON.stringify(values));
      if (twin === undefined) seen.set(JSON.stringify(values), row.number);
      else problems.add(row.number, parts[0]?.[0]?.header, `It has the same key as row ${twin}.`);
      return values;
    });
    const fields = columns.flatMap(({ target: { exported, attribute } }) => [
      exported,
      attribute.written ?? exported,
    ]);
    const hasFiles = columns.some(({ target }) => target.attribute.isFile);
    const found = await existingRows(
      records,
      keys.filter((values) => values !== undefined),
      fields,
      hasFiles,
    );
    return rows.map((row, index) => ({
      ...row,
      current: found.get(JSON.stringify(keys[index])),
      values: [],
    }));
  }

  private fill(row: PlannedRow): void {
    const { number, cells, current } = row;
    const byField = new Map<string, MatchedColumn[]>();
    for (const column of this.columns) {
      const { target, index } = column;
      const cell = this.values.cellAt(row, index);
      // In a new row, a blank leaves a column that cannot be NULL to its default.
      const saysNothing =
        cell === undefined ||
        (current
          ? this.isAsExported(cell, target, current)
          : cell === null && !target.column?.nullable);
      const isPassedOver = saysNothing || !(current ? target.canUpdate : target.canCreate);
      const field = target.attribute.written as string;
      if (!isPassedOver) byField.set(field, [...(byField.get(field) ?? []), column]);
    }

    for (const [field, named] of byField) {
      const column = preferring(named, ({ index }) => !isBlank(cells[index]));
      const value = this.problems.attempt(number, column.header, () =>
        this.values.valueIn(row, column, named),
      );
      const isSame =
        current &&
        Object.hasOwn(current, field) &&
        isSameValue(current[field] ?? null, value, column.target);
      if (value !== undefined && !isSame) row.values.push({ column, value });
    }
  }

  /** A cell that nobody has touched changes nothing, whatever a spreadsheet has done to its blanks and line ends. */
  private isAsExported(cell: Cell, { exported, type, attribute }: Target, current: Row): boolean {
    if (!Object.hasOwn(current, exported)) return isBlank(cell) && this.table.format !== 'json';
    const stored = current[exported] ?? null;
    if (this.table.format === 'json') return sameValue(stored, cell);
    const text =
      stored === null
        ? ''
        : cellText(
            stored,
            attribute.isList && exported !== attribute.written ? 'array' : type.kind,
          );
    const [own, given] = [text, textOf(cell)].map((each) => each.replace(/\r\n?/g, '\n'));
    return own === given || own?.trim() === given;
  }

  /** For a user who may not update, and so has no writable column. */
  private differs(row: PlannedRow): boolean {
    return this.columns.some(({ index, target }) => {
      const cell = this.values.cellAt(row, index);
      return (
        target.canCreate &&
        cell !== undefined &&
        !this.isAsExported(cell, target, row.current as Row)
      );
    });
  }
}

function isSameValue(current: Value, value: unknown, { by, type }: Target): boolean {
  if (by !== 'tags') return sameValue(current, value, by === 'value' ? type : undefined);
  const asSet = (list: unknown): string[] =>
    [...new Set([list].flat().map((item) => JSON.stringify(item)))].sort();
  return sameValue(asSet(current), asSet(value));
}
