import type { Access } from '../dataset/access.js';
import type { WriteEvent } from '../dataset/dataset-options.interface.js';
import { fixedValues } from '../dataset/scopes.js';
import type { Column, Model, StoredRow, WriteKind } from '../model/model.js';
import { findAttribute } from '../model/paths.js';
import { hydrate } from '../read/entities.js';
import { ALWAYS, type Sql } from '../sql/sql.js';
import type { Typed } from '../values/convert.js';
import type { Changes } from './changes.js';
import { Draft } from './draft.js';
import type { FieldErrors } from './field-errors.js';
import { checkReferences } from './related.js';
import { validateRow } from './validation.js';

/** Lets everyone have a say in a row that is about to be written, and checks it. */
export class Preparation {
  private readonly model: Model;
  private readonly draft: Draft;

  /** `current` is the stored row; nothing for a new one. */
  constructor(
    private readonly access: Access,
    private readonly errors: FieldErrors,
    private readonly current?: StoredRow,
  ) {
    this.model = access.model;
    this.draft = new Draft(access.model, current);
    if (!current) this.prefill();
  }

  get entity(): object {
    return this.draft.entity;
  }

  /** Resolves to the values to write. */
  async run(changes: Changes, event: WriteEvent<object>): Promise<StoredRow> {
    const { access, model, errors, draft, current } = this;
    const { entity, previous, manager, operation } = event;
    for (const [column, accepted] of changes.columns) draft.set(column, accepted);
    for (const [column, stored] of changes.restored?.stored ?? []) draft.setStored(column, stored);
    for (const [relation, keys] of changes.links) {
      const related = keys.map((key) => hydrate(relation.target, keyRow(relation.target, key)));
      model.behaviour.setRelation(entity, relation, related);
    }
    for (const [{ computed }, value] of changes.setters)
      await computed?.set?.(entity, value as never, access.context);
    for (const [column, value] of access.forcedValues()) this.impose(column, value);
    if (errors.isEmpty) await access.definition.options.beforeWrite?.(event);

    // Validators see what the person gave, before a listener hashes or trims it.
    const proposed = draft.changes(errors);
    if (!changes.restored)
      await validateRow(access, entity, previous, [...proposed.keys()], errors);
    // A listener may yet fill what is missing. But if the row fails anyway, say it all at once.
    if (!errors.isEmpty) this.checkRequired(proposed, operation);
    errors.throwIfAny();

    await model.behaviour.announce?.('Before', operation, manager, entity, previous, [
      ...proposed.keys(),
    ]);
    const columns = new Map([...draft.changes(errors), ...(changes.restored?.stored ?? [])]);
    this.checkRequired(columns, operation);
    // What a row referred to before need not be on offer any more.
    const targets = changes.restored && ((): Sql => ALWAYS);
    await checkReferences(
      access,
      new Map([...(current ?? []), ...columns]),
      columns,
      errors,
      targets,
    );
    errors.throwIfAny();
    return columns;
  }

  /** A new row starts with the columns' constant defaults, and with the values of its scope. */
  private prefill(): void {
    const { model, access, draft } = this;
    for (const column of model.columns) {
      const value = column.default;
      if (value !== undefined && !draft.has(column)) draft.setStored(column, value);
    }
    for (const [name, value] of fixedValues(access.scope)) {
      const { column, relations = [] } = findAttribute(model, name) ?? {};
      if (column && relations.length === 0 && !column.isGenerated) this.impose(column, value);
    }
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

  private impose(column: Column, property: unknown): void {
    this.draft.setStored(column, column.mapping.fromProperty(property));
  }
}

export function keyRow({ key: columns }: Model, key: Typed[]): StoredRow {
  return new Map(columns.map((column, index) => [column, key[index]?.value ?? null]));
}
