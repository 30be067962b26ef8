import { ExtError } from 'nestjs-ext-components/direct';
import type { EntityManager } from 'typeorm';
import { type FieldDefinition, fieldDefinitions } from '../fields/field-definitions.js';
import { parseKey } from '../model/keys.js';
import type { Relation } from '../model/model.js';
import { RowWatch } from '../changes/row-watch.js';
import { History } from '../history/history.js';
import { readBatches } from '../read/batches.js';
import { readAggregates } from '../read/aggregates.js';
import { readChoices } from '../read/choices.js';
import { readPage, readTotal } from '../read/page.js';
import type { Aggregation, Group, Page, Query } from '../read/query.interface.js';
import { notFound, readRow, type RowOptions } from '../read/row.js';
import type { Value } from '../values/column-type.js';
import { isObject } from '../values/objects.js';
import { RowWriter } from '../write/row-writer.js';
import type { Access } from './access.js';
import { relationsAt } from './attributes.js';
import type { AnyOptions, Operation } from './dataset-options.interface.js';
import { define } from './dataset.js';

/** Values by attribute name, and `_key` if the row has a key. */
export type Row = Record<string, Value> & { _key?: string };

/** A row's `_key`, the value of a single key, or an object with all the key's attributes. */
export type RowKey = Value | bigint | Record<string, unknown>;

/** One entry of a drop-down. */
export interface Choice {
  value: Value;
  label: Value;
}

/**
 * A dataset as one user has it: the one way to read and write rows. Arguments may be raw input.
 * Whatever is wrong with them, or not allowed, rejects with an `ExtError`.
 */
export class Rows {
  /** @internal */
  constructor(private readonly access: Access) {}

  can(operation: Operation): boolean {
    return this.access.can(operation);
  }

  /** Whether rows have this field, for this user. */
  canRead(name: string): boolean {
    return this.access.findReadable(name) !== undefined;
  }

  /** Whether a value given for one of the fields would be written. */
  canWrite(name: string, operation: 'create' | 'update'): boolean {
    const attribute = this.access.definition.attributes.find((known) => known.name === name);
    return attribute !== undefined && this.access.canWrite(attribute, operation);
  }

  /** Ext JS field definitions, with validators, for what this user may read or write. */
  fields(): FieldDefinition[] {
    return fieldDefinitions(this.access);
  }

  async list(query: Query = {}): Promise<Page> {
    this.access.require('read');
    return this.explained(readPage(this.access, query));
  }

  /** All matching rows, however many, in batches. They are no snapshot. */
  async *batches(query: Omit<Query, 'start' | 'limit' | 'after'> = {}): AsyncGenerator<Row[]> {
    this.access.require('read');
    yield* readBatches(this.access, query);
  }

  /** The total of a query, never a guess. A large one may have been counted a little earlier. */
  async count(query: Query = {}): Promise<number> {
    this.access.require('read');
    return this.explained(readTotal(this.access, query));
  }

  /** Counts, sums and the like over all matching rows, in groups if asked. */
  async aggregate(aggregation: Aggregation): Promise<Group[]> {
    this.access.require('read');
    return this.explained(readAggregates(this.access, aggregation));
  }

  async get(key: RowKey, options?: RowOptions): Promise<Row> {
    const { access } = this;
    access.require('read');
    return (
      (await this.explained(readRow(access, parseKey(access.model, key), options))) ??
      notFound(access.model)
    );
  }

  /** The related rows that a write may point at, for a relation that has a `label`. */
  async choices(
    relation: string,
    query: Pick<Query, 'search' | 'start' | 'limit'> = {},
  ): Promise<Page<Choice>> {
    this.access.require('read');
    return readChoices(this.access, relation, query);
  }

  /**
   * A dataset on the rows of a relation. Beside `options`, this one's relation scopes and field rules
   * hold for it. `choosable` keeps it to the rows that a write may point at.
   */
  async related(
    relation: string,
    { choosable, ...options }: AnyOptions & { choosable?: boolean } = {},
  ): Promise<Rows> {
    const { access } = this;
    const path = relationsAt(access.model, relation, 'related');
    const { target } = path.at(-1) as Relation;
    const definition = define(target, { limits: access.definition.limits, ...options });
    return new Rows(await access.beyond(path, definition, { choosable }));
  }

  /** Resolves to the row as it was stored. It never changes an existing one. */
  async create(values: object): Promise<Row> {
    this.access.require('create');
    return new RowWriter(this.access).create(asValues(values, 'A row'));
  }

  /** `was` has the values from which the changes started. If one differs by now, that is a `CONFLICT`. */
  async update(key: RowKey, changes: object, was: object = {}): Promise<Row> {
    const { access } = this;
    access.require('update');
    return new RowWriter(access).update(
      parseKey(access.model, key),
      asValues(changes, 'A row'),
      asValues(was, '"_was"'),
    );
  }

  async destroy(key: RowKey): Promise<void> {
    const { access } = this;
    access.require('destroy');
    await new RowWriter(access).destroy(parseKey(access.model, key));
  }

  /** All or nothing. Whatever `work` does with any dataset of this database is part of it. */
  transaction<Result>(work: (manager: EntityManager) => Promise<Result>): Promise<Result> {
    return this.access.model.database.transaction(work);
  }

  /** History has all that `work` writes through these rows as one change, as it has a transaction. */
  asOneChange<Result>(
    work: () => Promise<Result>,
    source: 'edit' | 'import' = 'edit',
  ): Promise<Result> {
    return this.access.asOneChange(source, work);
  }

  history(): History {
    if (this.access.definition.options.history) return new History(this.access);
    throw new ExtError('NOT_FOUND', `No history of ${this.access.model.name} is kept here.`);
  }

  /** For showing changes as they happen. */
  watch(): RowWatch {
    this.access.require('read');
    return new RowWatch(this.access);
  }

  /** MySQL refuses to compare a column with a character that its character set lacks. */
  private explained<Result>(read: Promise<Result>): Promise<Result> {
    const { database, name } = this.access.model;
    return read.catch((error: unknown) => {
      if (database.dialect.name !== 'mysql' || database.violationIn(error)?.kind !== 'value')
        throw error;
      throw new ExtError(
        'INVALID_INPUT',
        `A value in the filter or the key is one that ${name} cannot hold.`,
      );
    });
  }
}

function asValues(given: unknown, subject: string): Map<string, unknown> {
  if (!isObject(given)) throw new ExtError('INVALID_INPUT', `${subject} must be an object.`);
  return new Map(
    Object.entries(given).filter(([name, value]) => name !== '_key' && value !== undefined),
  );
}
