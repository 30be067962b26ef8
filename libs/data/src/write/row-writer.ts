import { ExtError } from 'nestjs-ext-components/direct';
import type { EntityManager } from 'typeorm';
import { noteWrite } from '../changes/table-writes.js';
import type { Access } from '../dataset/access.js';
import type { WriteEvent } from '../dataset/dataset-options.interface.js';
import type { Row } from '../dataset/rows.js';
import { Recorder } from '../history/recorder.js';
import { keyToken } from '../model/keys.js';
import type { Column, Model, StoredRow, WriteKind } from '../model/model.js';
import { fill, hydrate } from '../read/entities.js';
import { notFound, readRow } from '../read/row.js';
import type { Typed } from '../values/convert.js';
import {
  type Changes,
  convert,
  type Input,
  type Restored,
  restoring,
  withoutUnchanged,
  writableIn,
} from './changes.js';
import { FieldErrors } from './field-errors.js';
import { keyRow, Preparation } from './preparation.js';
import { removeAllLinks, setLinks } from './related.js';
import {
  type Assignments,
  deleteRows,
  insertRow,
  type LockedRow,
  lockRow,
  updateRow,
  valuesOf,
} from './statements.js';
import { explainFailure } from './violations.js';

type Event = WriteEvent<object> & { operation: 'create' | 'update' };

/** Carries out one write, in a transaction of its own. */
export class RowWriter {
  private readonly model: Model;
  private readonly errors: FieldErrors;
  private readonly recorder?: Recorder;

  constructor(private readonly access: Access) {
    this.model = access.model;
    this.errors = new FieldErrors(access);
    this.recorder = Recorder.for(access);
  }

  async create(input: Input): Promise<Row> {
    const { access, model } = this;
    // Ext JS sends null for each field that nobody filled in.
    const values = [...writableIn(access, 'create', input)].filter(
      ([{ column }, value]) => value !== null || column?.nullable,
    );
    return this.insert(convert(access, new Map(values), this.errors), (assignments) =>
      insertRow(model, assignments),
    );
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
      return this.change(key, locked, convert(access, changed, this.errors), manager);
    });
  }

  destroy(key: Typed[]): Promise<void> {
    const { access, model } = this;
    const { options } = access.definition;
    return this.inTransaction('destroy', async (manager) => {
      const locked = (await lockRow(access, key)) ?? notFound(model);
      const [entity, previous] = [hydrate(model, locked.stored), hydrate(model, locked.stored)];
      const event = {
        operation: 'destroy' as const,
        entity,
        previous,
        context: access.context,
        manager,
      };
      await options.beforeWrite?.(event);
      await model.behaviour.announce?.('Before', 'destroy', manager, entity, previous);
      await this.recorder?.willDelete(key);

      if (model.softDelete)
        await updateRow(model, key, this.withAutomatic('destroy', new Map()), locked);
      else {
        // As TypeORM's `remove` does. In a catalog, that is for the foreign keys to decide.
        if (model.isEntity) await removeAllLinks(access, locked.stored);
        await deleteRows(model, model.key, [key]);
      }
      await model.behaviour.announce?.('After', 'destroy', manager, entity, previous);
      await options.afterWrite?.(event);
    });
  }

  /** Undoes an update. */
  restoreValues(key: Typed[], restored: Restored): Promise<Row> {
    return this.inTransaction('update', async (manager) =>
      this.change(
        key,
        (await lockRow(this.access, key)) ?? notFound(this.model),
        restoring(restored),
        manager,
      ),
    );
  }

  /** Undoes a deletion. To hooks and listeners that is a new row. */
  restoreRow(key: Typed[], restored: Restored): Promise<Row> {
    const { model } = this;
    return this.insert(restoring(restored), async (assignments) => {
      if (!model.softDelete) return insertRow(model, assignments);
      await updateRow(
        model,
        key,
        this.withAutomatic('update', new Map([[model.softDelete, null]])),
      );
      return key;
    });
  }

  private insert(
    changes: Changes,
    store: (assignments: Assignments) => Promise<Typed[]>,
  ): Promise<Row> {
    const { access } = this;
    return this.inTransaction('create', async (manager) => {
      const preparation = new Preparation(access, this.errors);
      const event: Event = {
        operation: 'create',
        entity: preparation.entity,
        context: access.context,
        manager,
      };
      const columns = await preparation.run(changes, event);
      const assignments = changes.restored?.exact ?? this.withAutomatic('create', columns);
      return this.finish(await store(assignments), changes, event, [...columns.keys()]);
    });
  }

  private async change(
    key: Typed[],
    locked: LockedRow,
    changes: Changes,
    manager: EntityManager,
  ): Promise<Row> {
    const { access, model } = this;
    const preparation = new Preparation(access, this.errors, locked.stored);
    const previous = hydrate(model, locked.stored);
    const event: Event = {
      operation: 'update',
      entity: preparation.entity,
      previous,
      context: access.context,
      manager,
    };
    const columns = await preparation.run(changes, event);

    await this.recorder?.willUpdate(key);
    if (columns.size + changes.links.size > 0) {
      const assignments = this.withAutomatic(
        'update',
        new Map([...columns, ...(changes.restored?.exact ?? [])]),
      );
      if (assignments.size > 0) await updateRow(model, key, assignments, locked);
    }
    return this.finish(
      valuesOf(model.key, new Map([...locked.stored, ...columns])),
      changes,
      event,
      [...columns.keys()],
    );
  }

  private async finish(
    key: Typed[],
    changes: Changes,
    event: Event,
    written: Column[],
  ): Promise<Row> {
    const { access, model } = this;
    const { operation, manager, entity, previous } = event;
    const { links, restored } = changes;

    let saved = await lockRow(access, key);
    if (links.size > 0) {
      await this.link(key, saved?.stored ?? keyRow(model, key), links);
      // A scope may be about the links.
      saved = await lockRow(access, key);
    }
    if (!saved)
      throw new ExtError(
        'FORBIDDEN',
        `These values would put the row outside the part of ${model.name} that you may use.`,
      );
    if (links.size > 0 || restored?.links) noteWrite(model, 'update', [key]);
    await this.recorder?.saved(
      operation,
      key,
      written,
      restored?.given ?? [...changes.columns.keys()],
      restored?.links,
    );

    fill(model, entity, saved.stored);
    await model.behaviour.announce?.(
      'After',
      operation,
      manager,
      entity,
      previous,
      previous ? written : [],
    );
    await access.definition.options.afterWrite?.(event);
    return this.result(key);
  }

  private async link(key: Typed[], row: StoredRow, links: Changes['links']): Promise<void> {
    const { access, errors, recorder } = this;
    for (const [relation, keys] of links) {
      const set = (): Promise<void> => setLinks(access, relation, row, keys, errors);
      await (recorder ? recorder.aroundLinks(relation, key, set) : set());
    }
    errors.throwIfAny();
  }

  private inTransaction<Result>(
    kind: WriteKind,
    work: (manager: EntityManager) => Promise<Result>,
  ): Promise<Result> {
    return this.model.database
      .transaction(work)
      .catch((error: unknown) => explainFailure(this.access, kind, error));
  }

  private async result(key: Typed[]): Promise<Row> {
    const row = this.access.can('read') ? await readRow(this.access, key) : undefined;
    return row ?? ({ _key: keyToken(key.map(({ value }) => value)) } as Row);
  }

  /** What code has set, such as an id from a listener, wins. */
  private withAutomatic(kind: WriteKind, values: Assignments): Assignments {
    return new Map([...(this.model.behaviour.automatic?.(kind) ?? []), ...values]);
  }
}
