import { setImmediate as nextTurn } from 'node:timers/promises';
import { ExtError } from 'nestjs-ext-components';
import type { Row, Value } from 'nestjs-ext-components/data';
import { cellText } from '../export/columns.js';
import { failureOf } from '../model/failures.js';
import type { RowChange } from '../model/model-options.interface.js';
import { RecordWriter } from '../model/record-writer.js';
import type { Records } from '../model/records.js';
import { dataRows, type FileColumn, matchColumns, type MatchedColumn } from './file-columns.js';
import { readFile, type Table } from './files/read-file.js';
import {
  DEFAULT_LIMITS,
  type ImportLimits,
  type ImportPreview,
  type ImportResult,
  type ImportSettings,
} from './import-options.interface.js';
import { NewRow } from './cell-values.js';
import { type PlannedRow, type PlannedValue, Planner } from './planner.js';
import { Problems } from './problems.js';
import { checkSettings } from './settings.js';
import { textOf } from './sheet.js';
import { Targets } from './targets.js';

const PREVIEW_ROWS = 200;
const PREVIEW_CHARACTERS = 200;
const TURN_MS = 200;

/** The import of one file. */
export class Importer {
  /** What has been written, once `run` has resolved. */
  readonly changes: RowChange[] = [];
  private readonly problems = new Problems();
  private readonly createdKeys = new Map<number, string>();
  private columns: FileColumn[] = [];

  private constructor(
    private readonly records: Records,
    private readonly table: Table,
    private readonly targets: Targets,
    private readonly settings: ImportSettings,
  ) {}

  static async open(
    records: Records,
    file: Buffer,
    given: unknown,
    limits?: Partial<ImportLimits>,
  ): Promise<Importer> {
    const { rows, model } = records;
    if (!rows.can('create') && !rows.can('update'))
      throw new ExtError('FORBIDDEN', `You may neither create nor update rows of ${model.name}.`);
    if (model.lacksTransactions)
      throw new ExtError(
        'REJECTED',
        `${model.name} has no transactions, so an import could not be all or nothing.`,
      );
    const settings = checkSettings(given);
    const targets = await Targets.of(records);
    const table = await readFile(file, settings, { ...DEFAULT_LIMITS, ...limits }, (cells) =>
      targets.score(cells, settings.mapping),
    );
    return new Importer(records, table, targets, settings);
  }

  /** It runs no hook and no rule of the database, so `run` may yet refuse. */
  async preview(): Promise<ImportPreview> {
    const planned = await this.plan();

    const changes = planned
      .filter(isChanging)
      .slice(0, PREVIEW_ROWS)
      .map(({ number, cells, current, values }) => ({
        row: number,
        isNew: !current,
        cells: values.map(({ column: { header, index, target }, value }) => {
          const shown = (each: Value = null): string =>
            each === null ? '' : cellText(each, target.type.kind).slice(0, PREVIEW_CHARACTERS);
          // As it was understood, so that a person sees a date or a number that was not meant so.
          return {
            column: header,
            from: shown(current?.[target.exported]),
            to: shown(target.by === 'value' ? (value as Value) : textOf(cells[index])),
          };
        }),
      }));
    const columns = this.columns.map(({ header, target }) => ({
      header,
      name: target && target.name,
    }));
    return { ...this.resultOf(planned), columns, errors: this.problems.list, changes };
  }

  /** All or nothing. A refusal has the `errors` by row and column. */
  run(onProgress?: (done: number, total: number) => void): Promise<ImportResult> {
    const { rows } = this.records;
    const work = async (): Promise<ImportResult> => {
      const planned = await this.plan();
      this.problems.throwIfAny();
      await this.write(planned.filter(isChanging), onProgress);
      this.problems.throwIfAny();
      return this.resultOf(planned);
    };
    return rows.asOneChange(() => rows.transaction(work), 'import');
  }

  private plan(): Promise<PlannedRow[]> {
    const { records, table, settings, problems } = this;
    this.columns = matchColumns(table, this.targets, settings, problems);
    const matched = this.columns.filter((column): column is MatchedColumn =>
      Boolean(column.target),
    );
    if (matched.length > 0)
      return new Planner(records, table, matched, settings, problems).plan(
        dataRows(table, problems),
      );
    if (table.rows.length > 0)
      problems.add(table.header.number, undefined, 'No header names a field.');
    return Promise.resolve([]);
  }

  private async write(
    changing: PlannedRow[],
    onProgress?: (done: number, total: number) => void,
  ): Promise<void> {
    const { key } = this.records.model;
    // A generated key must not take one that a later row brings along.
    const bringsKey = ({ current, values }: PlannedRow): boolean =>
      Boolean(current) ||
      values.some(({ column }) => key.some((part) => part === column.target.column));
    const ordered = [...changing.filter(bringsKey), ...changing.filter((row) => !bringsKey(row))];
    const postponed: [PlannedRow, key: string, PlannedValue[]][] = [];
    let turnEnds = 0;

    for (const [index, row] of ordered.entries()) {
      if (this.problems.isFull) return;
      if (performance.now() > turnEnds) {
        onProgress?.(index, ordered.length);
        // SQLite answers at once, and would leave nothing else a turn.
        await nextTurn();
        turnEnds = performance.now() + TURN_MS;
      }
      const waiting = row.values.filter(
        ({ value }) => value instanceof NewRow && !this.createdKeys.has(value.number),
      );
      const saved = await this.save(
        row,
        row.current?._key,
        row.values.filter((value) => !waiting.includes(value)),
      );
      if (!saved) continue;
      const own = saved._key as string;
      if (!row.current) this.createdKeys.set(row.number, own);
      if (waiting.length > 0) postponed.push([row, own, waiting]);
      this.changes.push({ operation: row.current ? 'update' : 'create', key: own, row: saved });
    }
    this.problems.throwIfAny();
    for (const [row, own, values] of postponed) await this.save(row, own, values);
  }

  /** Notes a refusal, which undoes only this row for now, so that the others can be judged too. */
  private async save(
    { number, current }: PlannedRow,
    key: string | undefined,
    planned: PlannedValue[],
  ): Promise<Row | undefined> {
    const { records } = this;
    const [values, was] = [new Map<string, Value>(), new Map<string, Value | undefined>()];
    for (const { column, value } of planned) {
      const { attribute } = column.target;
      const name = records.valueNameOf(attribute);
      const referred = attribute.relations[0]?.pairs.map(([, far]) => far) ?? [];
      values.set(
        name,
        value instanceof NewRow
          ? ((await records.valuesOf(this.createdKeys.get(value.number) as string, referred))[0] ??
              null)
          : value,
      );
      if (current) was.set(name, current[attribute.written as string]);
    }
    try {
      return await RecordWriter.save(records, {
        key,
        values: Object.fromEntries(values),
        was: Object.fromEntries(was),
      });
    } catch (error) {
      if (!(error instanceof ExtError) || error.getStatus() >= 500) throw error;
      const { errors, message } = failureOf(error);
      const headerOf = (name: string): string | undefined =>
        this.columns.find(({ target }) => target && records.valueNameOf(target.attribute) === name)
          ?.header;
      for (const [name, messages] of Object.entries(errors))
        for (const each of messages) this.problems.add(number, headerOf(name) ?? name, each);
      if (Object.keys(errors).length === 0) this.problems.add(number, undefined, message);
      return undefined;
    }
  }

  private resultOf(planned: PlannedRow[]): ImportResult {
    const created = planned.filter(({ current }) => !current).length;
    const updated = planned.filter(isChanging).length - created;
    const isIgnored = ({ target }: FileColumn): boolean =>
      target === null ||
      (target !== undefined &&
        !target.canCreate &&
        !target.canUpdate &&
        !this.records.model.key.some((part) => part === target.column));
    return {
      created,
      updated,
      unchanged: planned.length - created - updated,
      ignored: this.columns.filter(isIgnored).map(({ header }) => header),
    };
  }
}

function isChanging({ current, values }: PlannedRow): boolean {
  return !current || values.length > 0;
}
