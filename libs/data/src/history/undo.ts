import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import { storedAttribute } from '../dataset/attributes.js';
import { define } from '../dataset/dataset.js';
import { type Column, type Model, nameOfTable, type WriteKind } from '../model/model.js';
import { findPath } from '../model/paths.js';
import { sameValue, type Typed } from '../values/convert.js';
import { RowWriter } from '../write/row-writer.js';
import { deleteRows, insertRow, lockRow, updateRow } from '../write/statements.js';
import { referringRows } from './dependents.js';
import type { Details, Entry } from './history-table.js';
import { Recorder } from './recorder.js';
import {
  assignmentsOf,
  columnsIn,
  readSnapshot,
  type Snapshot,
  storedIn,
  valuesIn,
} from './snapshots.js';

export const OPPOSITES: Record<WriteKind, WriteKind> = {
  create: 'destroy',
  update: 'update',
  destroy: 'create',
};

/** Reverts the entries of one change, inside a transaction. */
export class Undo {
  private readonly models: Map<string, Model>;
  private readonly accesses = new Map<string, Access>();

  constructor(private readonly root: Access) {
    this.models = modelsAround(root.model);
    this.accesses.set('', root);
  }

  async revert({ operation, details }: Entry): Promise<void> {
    const access = details.path === undefined ? undefined : await this.accessAlong(details.path);
    const model = access?.model ?? this.models.get(details.table);
    const names = Object.keys({ ...details.key, ...details.before, ...details.after });
    if (
      !model ||
      !names.every((name) => model.columns.some(({ columnName }) => columnName === name))
    )
      throw refusal('its tables have been altered since');

    const step = new Step(model, details, access);
    await step.check(operation);
    if (access) await step.revertThrough(access, operation);
    else await step.revertPlainly(operation, new Recorder(this.root));
  }

  private async accessAlong(path: string): Promise<Access> {
    const { root } = this;
    let access = this.accesses.get(path);
    if (!access) {
      const { relations = [] } = findPath(root.model, path) ?? {};
      const target = relations.at(-1)?.target;
      if (!target) throw refusal('its tables have been altered since');
      this.accesses.set(
        path,
        (access = await root.beyond(relations, define(target, { limits: root.definition.limits }))),
      );
    }
    return access;
  }
}

/** One row. Without `access` it is a link, or one that a foreign key has changed, and nothing is said about it. */
class Step {
  private readonly key: Typed[];

  constructor(
    private readonly model: Model,
    private readonly details: Details,
    private readonly access?: Access,
  ) {
    this.key = valuesIn(details.key, model.key);
  }

  /** Refuses if the user may not do the opposite, or if the row is not as the change left it. */
  async check(operation: WriteKind): Promise<void> {
    const { model, key, access, details } = this;
    access?.require(OPPOSITES[operation]);
    if (model.key.length === 0) {
      if (operation === 'destroy') return;
      throw refusal('it has changed rows that have no key');
    }

    const current = await readSnapshot(model, key);
    if (operation === 'destroy') {
      const isGone = !current || (model.softDelete && storedIn(current, model.softDelete) !== null);
      if (!isGone) throw refusal(`the key of ${this.name} is in use again`);
      return;
    }
    if (!current || (access && !(await lockRow(access, key))))
      throw refusal(`${this.name} is not there any more`);
    const changed = columnsIn(model, details.after).find(
      ({ columnName, type }) => !sameValue(current[columnName], details.after?.[columnName], type),
    );
    if (changed)
      throw refusal(
        `${(await this.may('mayRead', changed.name)) ? `${changed.name} of ` : ''}${this.name} has been changed since`,
      );
    if (operation === 'create') await this.assertUnused(current);
    else if (access) await this.assertWritable();
  }

  async revertThrough(access: Access, operation: WriteKind): Promise<void> {
    const { model, key, details } = this;
    const { before = {}, given, links } = details;
    const writer = new RowWriter(access);
    if (operation === 'create') return writer.destroy(key);

    const restored = {
      stored: new Map(columnsIn(model, before).map((column) => [column, storedIn(before, column)])),
      exact: assignmentsOf(model, before),
      given: model.columns.filter(({ columnName }) => given?.includes(columnName)),
      links:
        links &&
        Object.fromEntries(
          Object.entries(links).map(([name, [lost, gained]]) => [
            name,
            [gained, lost] as [typeof lost, typeof lost],
          ]),
        ),
    };
    await (operation === 'update'
      ? writer.restoreValues(key, restored)
      : writer.restoreRow(key, restored));
  }

  async revertPlainly(operation: WriteKind, recorder: Recorder): Promise<void> {
    const { model, key, details } = this;
    const { before = {}, after } = details;
    if (operation === 'create') await deleteRows(model, model.key, [key]);
    else if (operation === 'update') await updateRow(model, key, assignmentsOf(model, before));
    else await insertRow(model, assignmentsOf(model, before));
    await recorder.add(model, OPPOSITES[operation], details.key, {
      before: after,
      after: details.before,
    });
  }

  private get name(): string {
    return this.access
      ? `${this.model.name} ${this.key.map(({ value }) => value as string).join(', ')}`
      : 'a related row';
  }

  /** Deleting it would take along, or clear, what someone has added since. */
  private async assertUnused(row: Snapshot): Promise<void> {
    for (const referrer of this.model.softDelete ? [] : this.model.referrers()) {
      const others = (await referringRows(referrer, row, 2)).filter(
        (other) => !sameValue(other, row),
      );
      if (others.length > 0) throw refusal(`other rows refer to ${this.name} by now`);
    }
  }

  private async assertWritable(): Promise<void> {
    const { given = [], links = {} } = this.details;
    const columns = this.model.columns.filter(({ columnName }: Column) =>
      given.includes(columnName),
    );
    for (const name of [...columns.map((column) => column.name), ...Object.keys(links)]) {
      if (!(await this.may('mayWrite', name)))
        throw new ExtError('FORBIDDEN', 'You may not write all the fields of this change.');
    }
  }

  private async may(right: 'mayRead' | 'mayWrite', name: string): Promise<boolean> {
    const { access } = this;
    if (!access) return false;
    const attribute = storedAttribute(access.model, name, access.definition.options, 'history');
    return !access.excludes(attribute) && (await access.rightsTo(attribute))[right];
  }
}

export function refusal(reason: string): ExtError {
  return new ExtError('CONFLICT', `This cannot be undone, because ${reason}.`);
}

/** By table: every model that relations and foreign keys lead to. */
function modelsAround(root: Model): Map<string, Model> {
  const models = new Map([[nameOfTable(root), root]]);
  for (const { relations, referrers } of models.values()) {
    const neighbours = [
      ...referrers().map(({ holder }) => holder),
      ...relations.map(({ target }) => target),
    ];
    for (const model of neighbours)
      if (!models.has(nameOfTable(model))) models.set(nameOfTable(model), model);
  }
  return models;
}
