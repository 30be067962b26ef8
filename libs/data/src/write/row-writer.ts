import { ExtError } from 'nestjs-ext-components/direct';
import type { EntityManager } from 'typeorm';
import type { Access } from '../dataset/access.js';
import type { WriteEvent } from '../dataset/dataset-options.interface.js';
import type { Row } from '../dataset/rows.js';
import { fixedValues } from '../dataset/scopes.js';
import { keyToken } from '../model/keys.js';
import type { Column, Model, StoredRow, WriteKind } from '../model/model.js';
import { findAttribute } from '../model/paths.js';
import { fill, hydrate } from '../read/entities.js';
import { notFound, readRow } from '../read/row.js';
import type { Value } from '../values/column-type.js';
import type { Typed } from '../values/convert.js';
import { type Changes, convert, type Input, withoutUnchanged, writableIn } from './changes.js';
import { Draft } from './draft.js';
import { FieldErrors } from './field-errors.js';
import { checkReferences, removeAllLinks, setLinks } from './related.js';
import {
  type Assignments,
  deleteRows,
  insertRow,
  lockRow,
  updateRow,
  valuesOf,
} from './statements.js';
import { validateRow } from './validation.js';
import { explainFailure } from './violations.js';

type Event = WriteEvent<object>;

/** Carries out one write, in a transaction of its own. */
export class RowWriter {
  private readonly model: Model;
  private readonly errors: FieldErrors;

  constructor(private readonly access: Access) {
    this.model = access.model;
    this.errors = new FieldErrors(access);
  }

  async create(input: Input): Promise<Row> {
    const { access, model } = this;
    // Ext JS sends null for each field that nobody filled in.
    const values = [...writableIn(access, 'create', input)].filter(
      ([{ column }, value]) => value !== null || column?.nullable,
    );
    const changes = convert(access, new Map(values), this.errors);

    return this.inTransaction('create', async (manager) => {
      const draft = new Draft(model);
      this.prefill(draft);
      const event: Event = {
        operation: 'create',
        entity: draft.entity,
        context: access.context,
        manager,
      };
      const columns = await this.prepare(draft, changes, event);

      const key = await insertRow(model, this.withAutomatic('create', columns));
      return this.finish(key, changes, event, []);
    });
  }

  async update(key: Typed[], input: Input, was: Input): Promise<Row> {
    const { access, model } = this;
    const values = writableIn(access, 'update', input);
    const touchesForced = access.definition.attributes.some(
      (attribute) => input.has(attribute.name) && access.isForced(attribute),
    );
    const involved = [
      ...[...values.keys()].map(({ name }) => name),
      ...[...was.keys()].map((name) => access.readableNamed(name).name),
    ];

    return this.inTransaction('update', async (manager) => {
      const locked = (await lockRow(access, key)) ?? notFound(model);
      const current = (await readRow(access, key, { fields: involved })) ?? notFound(model);
      const changed = withoutUnchanged(access, values, was, current);
      if (changed.size === 0 && !touchesForced) return this.result(key);

      const changes = convert(access, changed, this.errors);
      const draft = new Draft(model, locked.stored);
      const event: Event = {
        operation: 'update',
        entity: draft.entity,
        previous: hydrate(model, locked.stored),
        context: access.context,
        manager,
      };
      const columns = await this.prepare(draft, changes, event, locked.stored);

      const assignments =
        columns.size + changes.links.size > 0 ? this.withAutomatic('update', columns) : columns;
      if (assignments.size > 0) await updateRow(model, key, assignments, locked);
      return this.finish(
        valuesOf(model.key, new Map([...locked.stored, ...columns])),
        changes,
        event,
        [...columns.keys()],
      );
    });
  }

  destroy(key: Typed[]): Promise<void> {
    const { access, model } = this;
    const { options } = access.definition;
    return this.inTransaction('destroy', async (manager) => {
      const locked = (await lockRow(access, key)) ?? notFound(model);
      const [entity, previous] = [hydrate(model, locked.stored), hydrate(model, locked.stored)];
      const event: Event = {
        operation: 'destroy',
        entity,
        previous,
        context: access.context,
        manager,
      };
      await options.beforeWrite?.(event);
      await model.behaviour.announce?.('Before', 'destroy', manager, entity, previous);

      if (model.softDelete) {
        await updateRow(model, key, this.withAutomatic('destroy', new Map()), locked);
      } else {
        // As TypeORM's `remove` does. In a catalog, that is for the foreign keys to decide.
        if (model.isEntity) await removeAllLinks(access, locked.stored);
        await deleteRows(model, model.key, [key]);
      }
      await model.behaviour.announce?.('After', 'destroy', manager, entity, previous);
      await options.afterWrite?.(event);
    });
  }

  private inTransaction<Result>(
    kind: WriteKind,
    work: (manager: EntityManager) => Promise<Result>,
  ): Promise<Result> {
    return this.model.database
      .transaction(work)
      .catch((error: unknown) => explainFailure(this.access, kind, error));
  }

  /** A new row starts with the columns' constant defaults, and with the values of its scope. */
  private prefill(draft: Draft): void {
    const { model, access } = this;
    for (const column of model.columns) {
      const value = column.default;
      if (value !== undefined && !draft.has(column)) draft.setStored(column, value);
    }
    for (const [name, value] of fixedValues(access.scope)) {
      const { column, relations = [] } = findAttribute(model, name) ?? {};
      if (column && relations.length === 0 && !column.isGenerated)
        this.impose(draft, column, value);
    }
  }

  /** Lets everyone have a say in the row, checks it, and resolves to the values to write. */
  private async prepare(
    draft: Draft,
    changes: Changes,
    event: Event,
    current?: StoredRow,
  ): Promise<StoredRow> {
    const { access, model, errors } = this;
    const { entity, previous, manager, operation } = event;

    for (const [column, accepted] of changes.columns) draft.set(column, accepted);
    for (const [relation, keys] of changes.links) {
      const related = keys.map((key) => hydrate(relation.target, keyRow(relation.target, key)));
      model.behaviour.setRelation(entity, relation, related);
    }
    for (const [{ computed }, value] of changes.setters)
      await computed?.set?.(entity, value as never, access.context);
    for (const [column, value] of access.forcedValues()) this.impose(draft, column, value);
    if (errors.isEmpty) await access.definition.options.beforeWrite?.(event);

    // Validators see what the person gave, before a listener hashes or trims it.
    const proposed = draft.changes(errors);
    await validateRow(access, entity, previous, [...proposed.keys()], errors);
    // A listener may yet fill what is missing. But if the row fails anyway, say it all at once.
    if (!errors.isEmpty) this.checkRequired(proposed, operation);
    errors.throwIfAny();
    await model.behaviour.announce?.('Before', operation, manager, entity, previous, [
      ...proposed.keys(),
    ]);

    const columns = draft.changes(errors);
    this.checkRequired(columns, operation);
    await checkReferences(access, new Map([...(current ?? []), ...columns]), columns, errors);
    errors.throwIfAny();
    return columns;
  }

  /** A column that input cannot set is left to the database, where a trigger may fill it. */
  private checkRequired(values: StoredRow, operation: WriteKind): void {
    const { access, errors } = this;
    for (const attribute of access.definition.attributes) {
      const { column } = attribute;
      if (
        !column ||
        column.nullable ||
        operation === 'destroy' ||
        !access.canWrite(attribute, operation)
      )
        continue;
      const isAbsent = operation === 'create' && !values.has(column) && !column.hasDefault;
      if ((isAbsent || values.get(column) === null) && !errors.has(attribute.name))
        errors.addFor([column], 'is required');
    }
  }

  private async finish(
    key: Typed[],
    changes: Changes,
    event: Event,
    changed: Column[],
  ): Promise<Row> {
    const { access, model, errors } = this;
    const written = await lockRow(access, key);
    for (const [relation, keys] of changes.links)
      await setLinks(access, relation, written?.stored ?? keyRow(model, key), keys, errors);
    errors.throwIfAny();
    // After the links, which a scope may be about.
    const saved = changes.links.size > 0 ? await lockRow(access, key) : written;
    if (!saved)
      throw new ExtError(
        'FORBIDDEN',
        `These values would put the row outside the part of ${model.name} that you may use.`,
      );

    fill(model, event.entity, saved.stored);
    await model.behaviour.announce?.(
      'After',
      event.operation,
      event.manager,
      event.entity,
      event.previous,
      changed,
    );
    await access.definition.options.afterWrite?.(event);
    return this.result(key);
  }

  private async result(key: Typed[]): Promise<Row> {
    const row = this.access.can('read') ? await readRow(this.access, key) : undefined;
    return row ?? ({ _key: keyToken(key.map(({ value }) => value)) } as Row);
  }

  private impose(draft: Draft, column: Column, property: unknown): void {
    draft.setStored(column, column.mapping.fromProperty(property));
  }

  /** What code has set, such as an id from a listener, wins. */
  private withAutomatic(kind: WriteKind, values: Map<Column, Value>): Assignments {
    return new Map([...(this.model.behaviour.automatic?.(kind) ?? []), ...values]);
  }
}

function keyRow({ key: columns }: Model, key: Typed[]): StoredRow {
  return new Map(columns.map((column, index) => [column, key[index]?.value ?? null]));
}
