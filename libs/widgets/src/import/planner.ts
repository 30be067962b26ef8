import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Column,
  InvalidValue,
  type Row,
  sameValue,
  type Value,
} from 'nestjs-ext-components/data';
import { cellText } from '../export/columns.js';
import type { Records } from '../model/records.js';
import { existingRows } from './existing-rows.js';
import type { MatchedColumn } from './file-columns.js';
import type { Table } from './files/read-file.js';
import type { ImportSettings } from './import-options.interface.js';
import type { Problems } from './problems.js';
import { ambiguous, notFound, References } from './references.js';
import { type Cell, isBlank, type SheetRow, textOf } from './sheet.js';
import type { Target } from './targets.js';
import { CellReader } from './values/cell-reader.js';

/** Stands for the key of a row that the same file creates. */
export class NewRow {
  constructor(readonly number: number) {}
}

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
  private readonly reader: CellReader;
  private readonly references = new Map<MatchedColumn, References>();
  private readonly newRows = new Map<MatchedColumn, Map<string, NewRow[]>>();
  private planned: PlannedRow[] = [];

  constructor(
    private readonly records: Records,
    private readonly table: Table,
    private readonly columns: MatchedColumn[],
    settings: ImportSettings,
    private readonly problems: Problems,
  ) {
    const types = [];
    for (const { index, target } of columns)
      if (target.by === 'value' && (target.canCreate || target.canUpdate))
        types[index] = target.type;
    this.reader = new CellReader(table, types, settings);
  }

  async plan(rows: SheetRow[]): Promise<PlannedRow[]> {
    const { records, problems } = this;
    for (const column of this.columns.filter(({ target }) => target.by !== 'value'))
      this.references.set(
        column,
        await References.find(records, column.target, this.textsIn(column, rows)),
      );
    this.planned = await this.withCurrent(rows);

    for (const [index, row] of this.planned.entries()) {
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
    return this.planned;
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
      const values = parts.map((named) => this.keyPart(row, named));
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

  /** A bare key counts before a label, and finds its row although the related one is no longer on offer. */
  private keyPart({ number, cells }: SheetRow, named: MatchedColumn[]): Value {
    const column = preferring(named, ({ target }) => target.by !== 'label');
    const { index, header, target } = column;
    const read = (): Value => {
      const text = textOf(cells[index]).trim();
      const references = this.references.get(column);
      return target.by === 'label' || references?.candidates(text).length
        ? (references as References).only(text)
        : this.valueOf(target, cells[index]);
    };
    return isBlank(cells[index]) ? null : (this.problems.attempt(number, header, read) ?? null);
  }

  private fill(row: PlannedRow): void {
    const { number, cells, current } = row;
    const byField = new Map<string, MatchedColumn[]>();
    for (const column of this.columns) {
      const { target, index } = column;
      const cell = this.cellAt(row, index);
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
        this.valueIn(row, column, named),
      );
      const isSame =
        current &&
        Object.hasOwn(current, field) &&
        isSameValue(current[field] ?? null, value, column.target);
      if (value !== undefined && !isSame) row.values.push({ column, value });
    }
  }

  /** `named` are all the columns that set the same field. */
  private valueIn(row: PlannedRow, column: MatchedColumn, named: MatchedColumn[]): Value | NewRow {
    const { target, index } = column;
    const cell = this.cellAt(row, index);
    if (target.by === 'tags') return this.tagsIn(cell, column);
    if (target.by === 'value') return this.valueOf(target, cell);
    if (isBlank(cell)) return null;

    const meanings = named
      .filter((each) => !isBlank(row.cells[each.index]) && each.target.by !== 'value')
      .map((each) => {
        const text = textOf(row.cells[each.index]).trim();
        const found = [
          ...this.newRowsNamed(each, text),
          ...(this.references.get(each)?.candidates(text) ?? []),
        ];
        if (found.length === 0) throw notFound(text);
        return found;
      });
    const agreed = meanings.reduce((some, others) =>
      some.filter((one) => others.some((other) => sameValue(one, other))),
    );
    if (agreed.length > 1) throw ambiguous(textOf(cell).trim());
    if (agreed.length === 0)
      throw new InvalidValue(
        `and ${named.find((each) => each !== column)?.header} name different rows`,
      );
    return agreed[0] as Value | NewRow;
  }

  /** In the one form that its column gives it. A text that cannot be NULL is empty instead. */
  private valueOf({ type, column }: Target, cell: Cell): Value {
    const value = this.reader.read(cell, type);
    if (!column) return value;
    if (value === null) return type.kind === 'text' && !column.nullable ? '' : null;
    return column.mapping.show(column.mapping.accept(value).stored);
  }

  private tagsIn(cell: Cell, column: MatchedColumn): Value[] {
    const references = this.references.get(column) as References;
    const creates = column.target.attribute.config.choices?.create;
    return this.reader
      .list(cell)
      .map((item) => textOf(item).trim())
      .map((text) =>
        creates && references.candidates(text).length === 0
          ? { label: text }
          : references.only(text),
      );
  }

  /** Of a relation to the same table. */
  private newRowsNamed(column: MatchedColumn, text: string): NewRow[] {
    const { attribute, by } = column.target;
    const [relation] = attribute.relations;
    if (relation?.target !== this.records.model) return [];
    let byText = this.newRows.get(column);
    if (!byText) {
      const naming: Column | undefined = by === 'key' ? relation.pairs[0]?.[1] : attribute.column;
      const index =
        this.columns.find(({ target }) => target.by === 'value' && target.column === naming)
          ?.index ?? -1;
      this.newRows.set(column, (byText = new Map<string, NewRow[]>()));
      for (const { number, cells } of this.planned.filter(({ current }) => !current)) {
        const name = textOf(cells[index]).trim();
        byText.set(name, [...(byText.get(name) ?? []).slice(0, 100), new NewRow(number)]);
      }
    }
    return byText.get(text) ?? [];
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
      const cell = this.cellAt(row, index);
      return (
        target.canCreate &&
        cell !== undefined &&
        !this.isAsExported(cell, target, row.current as Row)
      );
    });
  }

  private cellAt({ cells }: SheetRow, index: number): Cell {
    return this.table.format === 'json' ? cells[index] : (cells[index] ?? null);
  }

  private textsIn({ index, header, target }: MatchedColumn, rows: SheetRow[]): Set<string> {
    const cells = rows.flatMap(({ number, cells: { [index]: cell } }): Cell[] =>
      target.by === 'tags'
        ? (this.problems.attempt(number, header, () => this.reader.list(cell)) ?? [])
        : [cell],
    );
    return new Set(cells.filter((cell) => !isBlank(cell)).map((cell) => textOf(cell).trim()));
  }
}

function preferring(
  columns: MatchedColumn[],
  test: (column: MatchedColumn) => boolean,
): MatchedColumn {
  return columns[Math.max(0, columns.findIndex(test))] as MatchedColumn;
}

function isSameValue(current: Value, value: unknown, { by, type }: Target): boolean {
  if (by !== 'tags') return sameValue(current, value, by === 'value' ? type : undefined);
  const asSet = (list: unknown): string[] =>
    [...new Set([list].flat().map((item) => JSON.stringify(item)))].sort();
  return sameValue(asSet(current), asSet(value));
}
