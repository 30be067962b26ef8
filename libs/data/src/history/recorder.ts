import { randomUUID } from 'node:crypto';
import { usualUserId } from '#direct';
import type { Access } from '../dataset/access.js';
import type { DataContext } from '../dataset/dataset-options.interface.js';
import {
  type Column,
  type Model,
  nameOfTable,
  type Relation,
  type WriteKind,
} from '../model/model.js';
import { pathOf } from '../model/paths.js';
import type { Value } from '../values/column-type.js';
import { sameValue, type Typed } from '../values/convert.js';
import { effectsOfDeleting } from './dependents.js';
import { type Details, HistoryTable } from './history-table.js';
import {
  columnsIn,
  part,
  readSnapshot,
  readSnapshots,
  type Snapshot,
  valuesIn,
} from './snapshots.js';

/** Nobody is the empty string. */
export function userIdOf({ user, userId }: DataContext): string {
  return userId ?? usualUserId(user) ?? '';
}

/** Writes the history of one write, in its transaction. Undo goes through the entries backwards. */
export class Recorder {
  private readonly model: Model;
  private readonly table: HistoryTable;
  private before: Snapshot = {};
  private readonly linkRows: [Model, WriteKind, Snapshot][] = [];
  private readonly links = new Map<string, [Value[], Value[]]>();

  constructor(private readonly access: Access) {
    this.model = access.model;
    this.table = new HistoryTable(access.model);
  }

  static for(access: Access): Recorder | undefined {
    return access.root.definition.options.history ? new Recorder(access) : undefined;
  }

  async willUpdate(key: Typed[]): Promise<void> {
    this.before = (await readSnapshot(this.model, key)) ?? {};
  }

  /** Notes which rows of the junction `change` adds and removes. */
  async aroundLinks(
    { name, pairs, junction }: Relation,
    key: Typed[],
    change: () => Promise<void>,
  ): Promise<void> {
    const { model, pairs: toTarget } = junction as NonNullable<Relation['junction']>;
    const owner = valuesIn(
      (await readSnapshot(this.model, key)) ?? {},
      pairs.map(([near]) => near),
    );
    const read = async (): Promise<Map<string, Snapshot>> => {
      const rows = await readSnapshots(
        model,
        pairs.map(([, far]) => far),
        owner,
        Number.MAX_SAFE_INTEGER,
      );
      return new Map(rows.map((row) => [JSON.stringify(part(row, model.key)), row]));
    };
    const before = await read();
    await change();
    const after = await read();

    const only = (operation: WriteKind, some: typeof before, others: typeof before): Value[] => {
      const rows = [...some].flatMap(([id, row]) => (others.has(id) ? [] : [row]));
      for (const row of rows) this.linkRows.push([model, operation, row]);
      return rows.map((row) =>
        valuesIn(
          row,
          toTarget.map(([near]) => near),
        ).map(({ value }) => value),
      );
    };
    this.links.set(name, [only('destroy', before, after), only('create', after, before)]);
  }

  /** `written` are the columns that the statement has set, bar versions and time stamps; `given` those that the person did. */
  async saved(
    operation: 'create' | 'update',
    key: Typed[],
    written: Column[],
    given: Column[],
    undoneLinks?: Details['links'],
  ): Promise<void> {
    const { model, before } = this;
    const row = (await readSnapshot(model, key)) ?? {};
    const links = undoneLinks ?? (this.links.size > 0 ? Object.fromEntries(this.links) : undefined);
    const common = {
      path: pathOf(this.access.path),
      given: given.map(({ columnName }) => columnName),
      links,
    };

    if (operation === 'create') {
      // What the database keeps up to date, such as a time stamp, must not later look like a person's change.
      const isSteady = (column: Column): boolean =>
        model.key.includes(column) ||
        (!column.isGenerated &&
          (written.includes(column) || !column.hasDefault || column.default !== undefined));
      await this.add(model, operation, row, {
        ...common,
        after: part(row, columnsIn(model, row).filter(isSteady)),
      });
    } else {
      const changed = written.filter(
        ({ columnName }) => !sameValue(before[columnName], row[columnName]),
      );
      if (changed.length === 0 && !links) return;
      await this.table.rekey(nameOfTable(model), part(before, model.key), part(row, model.key));
      await this.add(model, operation, row, {
        ...common,
        before: part(before, changed),
        after: part(row, changed),
      });
    }
    for (const [junction, kind, link] of this.linkRows)
      await this.add(junction, kind, link, kind === 'create' ? { after: link } : { before: link });
  }

  async willDelete(key: Typed[]): Promise<void> {
    const { model, access } = this;
    const row = (await readSnapshot(model, key)) ?? {};
    const effects = model.softDelete
      ? []
      : await effectsOfDeleting(model, row, access.definition.limits.cascadeRows);
    for (const { model: other, row: affected, ...values } of effects)
      await this.add(other, values.after ? 'update' : 'destroy', affected, values);
    await this.add(model, 'destroy', row, { path: pathOf(access.path), before: row });
  }

  /** `row` has the key. */
  add(
    model: Model,
    operation: WriteKind,
    row: Snapshot,
    details: Omit<Details, 'table' | 'key'>,
  ): Promise<void> {
    const { root, context } = this.access;
    const outcome = model.database.outcome ?? { changeId: undefined };
    const { id, source } = root.change ?? {
      id: (outcome.changeId ??= randomUUID()),
      source: 'edit' as const,
    };
    const userId = userIdOf(context);
    const { name, username, email } = (context.user ?? {}) as Record<string, unknown>;
    return this.table.add({
      changeId: id,
      source,
      at: new Date().toISOString(),
      userId,
      userName: [name, username, email].find((each) => typeof each === 'string') ?? userId,
      subject: nameOfTable(root.model),
      operation,
      details: { table: nameOfTable(model), key: part(row, model.key), ...details },
    });
  }
}
