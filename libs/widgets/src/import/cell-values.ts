import { type Column, InvalidValue, sameValue, type Value } from 'nestjs-ext-components/data';
import type { Records } from '../model/records.js';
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

/** Says what a cell means in its column: a value, a related row, or several. */
export class CellValues {
  /** The rows that the file creates, to which its other rows may refer. */
  fresh: SheetRow[] = [];
  private readonly reader: CellReader;
  private readonly references = new Map<MatchedColumn, References>();
  private readonly newRows = new Map<MatchedColumn, Map<string, NewRow[]>>();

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

  /** Looks up the related rows that the cells name. It comes first. */
  async findReferences(rows: SheetRow[]): Promise<void> {
    for (const column of this.columns.filter(({ target }) => target.by !== 'value'))
      this.references.set(
        column,
        await References.find(this.records, column.target, this.textsIn(column, rows)),
      );
  }

  /** A bare key counts before a label, and finds its row although the related one is no longer on offer. */
  keyPart({ number, cells }: SheetRow, named: MatchedColumn[]): Value {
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

  /** `named` are all the columns that set the same field. */
  valueIn(row: SheetRow, column: MatchedColumn, named: MatchedColumn[]): Value | NewRow {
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
      for (const { number, cells } of this.fresh) {
        const name = textOf(cells[index]).trim();
        byText.set(name, [...(byText.get(name) ?? []).slice(0, 100), new NewRow(number)]);
      }
    }
    return byText.get(text) ?? [];
  }

  cellAt({ cells }: SheetRow, index: number): Cell {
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

export function preferring(
  columns: MatchedColumn[],
  test: (column: MatchedColumn) => boolean,
): MatchedColumn {
  return columns[Math.max(0, columns.findIndex(test))] as MatchedColumn;
}
