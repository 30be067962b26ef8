import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import type { RowKey } from '../dataset/rows.js';
import { keyToken, parseKey } from '../model/keys.js';
import { nameOfTable, type Relation, type WriteKind } from '../model/model.js';
import { Conditions } from '../read/conditions.js';
import { notFound, readRow } from '../read/row.js';
import type { Value } from '../values/column-type.js';
import type { Typed } from '../values/convert.js';
import { findTargets } from '../write/related.js';
import { type ChangeSource, type Details, type Entry, HistoryTable } from './history-table.js';
import { userIdOf } from './recorder.js';
import { columnsIn, storedIn, valuesIn } from './snapshots.js';
import { OPPOSITES, refusal, Undo } from './undo.js';

/** What one change did to one row. */
export interface HistoryEntry {
  changeId: string;
  source: ChangeSource;
  /** An instant, by the application's clock. */
  at: string;
  /** Empty if nobody was signed in. */
  userName: string;
  operation: WriteKind;
  /** Of a many-to-many relation, the keys that it has lost and those that it has gained. */
  values: { name: string; from: Value; to: Value }[];
  isUndone: boolean;
  canUndo: boolean;
}

/** One change, with how many of the dataset's rows it touched. */
export interface ChangeSummary extends Pick<HistoryEntry, 'changeId' | 'source' | 'at'> {
  created: number;
  updated: number;
  deleted: number;
}

const UUID = /^[\da-f-]{36}$/;

/** The history of a dataset, as one user may see and undo it. */
export class History {
  private readonly table: HistoryTable;
  private readonly subject: string;
  private readonly userId: string;

  /** @internal */
  constructor(private readonly access: Access) {
    this.table = new HistoryTable(access.model);
    this.subject = nameOfTable(access.model);
    this.userId = userIdOf(access.context);
  }

  /** Of a row in scope, the latest first. An update of nothing but fields that the user cannot read is left out. */
  async of(key: RowKey, limit = 200): Promise<HistoryEntry[]> {
    const { access } = this;
    const { model } = access;
    access.require('read');
    const parts = parseKey(
      model,
      (await readRow(access, parseKey(model, key), { fields: [] }))?._key ?? notFound(model),
    );
    const stored = Object.fromEntries(
      model.key.map(({ columnName }, index) => [columnName, parts[index]?.value ?? null]),
    );

    const shown: HistoryEntry[] = [];
    for (const entry of ofLatestRow(await this.table.ofRow(this.subject, stored, limit))) {
      const { changeId, source, at, userName, operation, isUndone, details } = entry;
      const values = operation === 'destroy' ? [] : await this.valuesIn(details);
      if (operation === 'update' && values.length === 0) continue;
      shown.push({
        changeId,
        source,
        at,
        userName,
        operation,
        values,
        isUndone,
        canUndo: !isUndone && this.isUndoable(entry),
      });
    }
    return shown;
  }

  /** The user's own latest changes to this table that have not been undone. */
  async recent(limit = 10): Promise<ChangeSummary[]> {
    const summaries = await this.table.summaries(this.subject, this.userId, limit);
    return summaries.map(({ id, source, made_at: at, created, updated, deleted }) => ({
      changeId: id,
      source: source as ChangeSource,
      at,
      created: Number(created),
      updated: Number(updated),
      deleted: Number(deleted),
    }));
  }

  /** Reverts all of a change or, with a `CONFLICT` that gives the reason, none of it. That is a change too. It resolves to what it did to the dataset's rows. */
  undo(changeId: string): Promise<{ operation: WriteKind; key: string }[]> {
    const { access, table } = this;
    const { database } = access.model;
    const revert = async (): ReturnType<History['undo']> => {
      const entries = UUID.test(changeId) ? await table.ofChange(changeId) : [];
      if (entries.length === 0 || !entries.every((entry) => this.isUndoable(entry)))
        throw new ExtError('NOT_FOUND', 'There is no such change that you may undo.');
      if (entries.some(({ isUndone }) => isUndone)) throw refusal('it has been undone already');
      if (access.model.lacksTransactions) throw refusal('its table has no transactions');
      const undo = new Undo(access);
      for (const entry of entries) await undo.revert(entry);
      await table.markUndone(changeId);
      return entries
        .filter(({ details }) => details.path === '')
        .map(({ operation, details: { key, before } }) => ({
          operation: OPPOSITES[operation],
          key: keyToken(
            valuesIn({ ...key, ...before }, access.model.key).map(({ value }) => value),
          ) as string,
        }));
    };
    return access
      .asOneChange('undo', () => database.transaction(revert))
      .catch((error: unknown) => {
        if (error instanceof ExtError && error.code === 'INVALID_INPUT')
          throw refusal(error.message.replace(/\.$/, ''));
        throw database.violationIn(error) ? refusal('related rows have been changed since') : error;
      });
  }

  private isUndoable({ subject, userId }: Entry): boolean {
    const { access } = this;
    const mayWrite = access.can('create') || access.can('update') || access.can('destroy');
    return mayWrite && subject === this.subject && (userId === this.userId || access.mayUndoOthers);
  }

  private async valuesIn({ before, after, links = {} }: Details): Promise<HistoryEntry['values']> {
    const { access } = this;
    const { model, definition } = access;
    const readable = definition.attributes.filter((attribute) => access.canRead(attribute));
    const values: HistoryEntry['values'] = [];

    for (const column of columnsIn(model, after)) {
      const name = readable.find(
        (attribute) => attribute.column === column && attribute.relations.length === 0,
      )?.name;
      const [from = null, to = null] = [before, after]
        .map((snapshot) => storedIn(snapshot, column))
        .map((stored) => (stored === null ? null : column.mapping.show(stored)));
      if (name !== undefined && (from !== null || to !== null)) values.push({ name, from, to });
    }
    for (const [name, sides] of Object.entries(links)) {
      const [relation] = access.findReadable(name)?.relations ?? [];
      const [from, to] = relation
        ? [await this.visibleAmong(relation, sides[0]), await this.visibleAmong(relation, sides[1])]
        : [[], []];
      if (from.length + to.length > 0) values.push({ name, from, to });
    }
    return values;
  }

  private async visibleAmong(relation: Relation, tuples: Value[]): Promise<Value[]> {
    const referred = relation.junction?.pairs.map(([, far]) => far) ?? [];
    const typed = tuples.map((tuple) =>
      referred.map(({ type }, index): Typed => ({
        type,
        value: (tuple as Value[])[index] ?? null,
      })),
    );
    const found = await findTargets(
      relation,
      relation.target.key,
      new Conditions(this.access).relatedScope,
      (table) => table.hasAnyOf(referred, typed),
    );
    return found.map((key) =>
      key.length === 1
        ? (key[0]?.value ?? null)
        : (keyToken(key.map(({ value }) => value)) ?? null),
    );
  }
}

/** A deleted row's key may have gone to a new one, which has no share in its past. */
function ofLatestRow(entries: Entry[]): Entry[] {
  const isRestoration = (entry?: Entry): boolean =>
    entry?.operation === 'create' && entry.source === 'undo';
  const end = entries.findIndex((entry, index) => {
    const later = entries[index - 1];
    return (
      !isRestoration(later) && (entry.operation === 'destroy' || later?.operation === 'create')
    );
  });
  return end === -1 ? entries : entries.slice(0, end);
}
