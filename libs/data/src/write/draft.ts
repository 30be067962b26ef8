import { isDeepStrictEqual } from 'node:util';
import type { Column, Model, StoredRow } from '../model/model.js';
import { hydrate } from '../read/entities.js';
import type { Value } from '../values/column-type.js';
import { sameValue } from '../values/convert.js';
import type { Accepted } from '../values/mapping.js';
import type { FieldErrors } from './field-errors.js';

/**
 * A row on its way into the database, as an entity that setters, hooks and listeners may change.
 * An entity's properties can be less exact than the columns. So a twin is kept that nobody touches,
 * and a property counts only where it differs from the twin's.
 */
export class Draft {
  readonly entity: object;
  private readonly twin: object;
  private readonly given = new Map<Column, Value>();

  /** `current` is the stored row; nothing for a new one. */
  constructor(
    private readonly model: Model,
    private readonly current?: StoredRow,
  ) {
    this.entity = hydrate(model, current ?? new Map<Column, Value>());
    // A new entity's own initial values are to be stored, so its twin starts without any.
    this.twin = current ? hydrate(model, current) : {};
  }

  set(column: Column, accepted: Accepted): void {
    this.given.set(column, accepted.stored);
    for (const each of [this.entity, this.twin])
      this.model.behaviour.set(each, column, accepted.property());
  }

  setStored(column: Column, stored: Value): void {
    this.set(column, { stored, property: () => column.mapping.toProperty(stored) });
  }

  has(column: Column): boolean {
    return this.model.behaviour.get(this.entity, column).some((property) => property !== undefined);
  }

  /** The values to write. */
  changes(errors: FieldErrors): StoredRow {
    const changes: StoredRow = new Map();
    for (const column of this.model.columns) {
      if (!(this.current ? column.canUpdate : column.canInsert)) continue;
      const value = errors.attempt(errors.nameOf(column), () => this.valueOf(column));
      const isKept =
        this.current?.has(column) && sameValue(this.current.get(column), value, column.type);
      if (value !== undefined && !isKept) changes.set(column, value);
    }
    return changes;
  }

  private valueOf(column: Column): Value | undefined {
    const { behaviour } = this.model;
    const untouched = behaviour.get(this.twin, column);
    const touched = behaviour
      .get(this.entity, column)
      .find(
        (property, place) => property !== undefined && !isSameProperty(property, untouched[place]),
      );
    return touched === undefined ? this.given.get(column) : column.mapping.fromProperty(touched);
  }
}

/** Node takes two invalid dates for different, and a stored `infinity` makes one. */
function isSameProperty(a: unknown, b: unknown): boolean {
  return a instanceof Date && b instanceof Date
    ? Object.is(a.getTime(), b.getTime())
    : isDeepStrictEqual(a, b);
}
