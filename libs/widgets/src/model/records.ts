import { ExtError } from 'nestjs-ext-components';
import {
  type Column,
  type DataContext,
  Dataset,
  type Model,
  type Page,
  type Query,
  type Relation,
  type Row,
  type RowKey,
  type Rows,
  type Value,
} from 'nestjs-ext-components/data';
import { isExcluded, mergeAttributes, missingKey } from './attribute-names.js';
import { type Attribute, planAttribute } from './attribute.js';
import { type AnyDatasetOptions, datasetOptions } from './dataset-options.js';
import { check, forUser, isObject, pick } from './input.js';
import type { Labels } from './labels.js';
import type { AnyRules, Attributes } from './model-options.interface.js';
import type { ListQuery, Permissions } from './protocol.js';

/** What a component does with which attributes. */
export interface Usage {
  /** They have columns or fields, and only they can be written. */
  shown: string[];
  /** Rows have these too, as they have the key. */
  carried?: string[];
  /** Queries may name these too. */
  queried?: string[];
  /** Stored fields that the server itself reads or writes. */
  internal?: string[];
  /** Settings of attributes that hold for this component alone. */
  overrides?: Attributes;
  /** Names that the browser's records use for themselves. */
  reserved?: readonly string[];
}

export interface Source {
  model: Model;
  rules: AnyRules;
  context: DataContext;
  labels: Labels;
  /** Opens the dataset, if it is not simply one on the model. */
  open?(options: AnyDatasetOptions): Promise<Rows>;
}

/**
 * The rows of one component for one user. The browser speaks of attributes, and this turns them
 * into the fields of a dataset and back, so that nothing reaches it but what the component declares.
 */
export class Records {
  readonly model: Model;
  /** Those that rows have. */
  readonly carried: Attribute[];

  private constructor(
    readonly source: Source,
    readonly usage: Usage,
    readonly attributes: Attribute[],
    /** The dataset. What goes through it directly is not held to the component's attributes. */
    readonly rows: Rows,
    carried: string[],
  ) {
    this.model = source.model;
    this.carried = attributes.filter(
      (attribute) => carried.includes(attribute.name) && this.canRead(attribute),
    );
  }

  static async open(source: Source, usage: Usage): Promise<Records> {
    const { model, context } = source;
    const rules = {
      ...source.rules,
      attributes: mergeAttributes(source.rules.attributes, usage.overrides),
    };
    const { shown, queried = [], internal = [] } = usage;
    const carried = [...missingKey(model, rules, shown), ...shown, ...(usage.carried ?? [])];
    const ordered = rules.order?.map(({ property }) => property) ?? [];
    const attributes = [...new Set([...carried, ...queried, ...ordered])]
      .filter((name) => !isExcluded(rules, name))
      .map((name) => planAttribute(model, name, rules));
    const options = datasetOptions(model, rules, attributes, internal);
    const rows = await (source.open?.(options) ?? new Dataset(model, options).for(context));
    const declared = attributes.filter(
      ({ name }) => carried.includes(name) || queried.includes(name),
    );
    return new Records(source, usage, declared, rows, carried);
  }

  get permissions(): Permissions {
    const { rows } = this;
    return {
      read: rows.can('read'),
      create: rows.can('create'),
      update: rows.can('update'),
      destroy: rows.can('destroy'),
    };
  }

  /** The attributes that have a column or a field. */
  get shown(): Attribute[] {
    return this.attributes.filter(({ name }) => this.usage.shown.includes(name));
  }

  /** The browser's name for what an attribute shows. */
  nameOf({ name }: Pick<Attribute, 'name'>): string {
    const isTaken = name in {} || name === '_key' || this.usage.reserved?.includes(name);
    return isTaken ? `${name}$` : name;
  }

  /** The browser's name for what is edited. */
  valueNameOf(attribute: Attribute): string {
    const { role, written, name, getter } = attribute;
    if (role === 'tags') return `${written}._key`;
    if (role === 'reference') return this.nameOf({ name: written as string });
    const differs = role === 'rows' || (getter && written !== undefined);
    return differs ? `${name}._value` : this.nameOf(attribute);
  }

  labelOf(attribute: Attribute): string {
    return this.source.labels.of(this.model, attribute);
  }

  canRead({ shown, guard }: Attribute): boolean {
    return this.rows.canRead(shown) && (guard === undefined || this.rows.canRead(guard));
  }

  async canWrite(attribute: Attribute, operation: 'create' | 'update'): Promise<boolean> {
    const { name, config, role, written, relations, column } = attribute;
    const { rows, model, source } = this;
    if (role === 'none' || config.readOnly || !this.usage.shown.includes(name)) return false;
    if ('write' in config && !(await forUser(config.write, source.context))) return false;
    const isKey = model.key.some((part) => part.name === written);
    if (isKey && operation === 'update' && config.readOnly !== false) return false;
    if (role === 'rows')
      return rows.can(operation) && (this.canRead(attribute) || operation === 'create');
    if (role !== 'nested') return rows.canWrite(written as string, operation);

    const { name: leaf } = column as Column;
    const related = await rows.related((relations[0] as Relation).name, { fields: [leaf] });
    return rows.can(operation) && related.canWrite(leaf, operation);
  }

  /** What is hidden and what does not exist get the same answer. */
  named(name: unknown): Attribute {
    const attribute = this.attributes.find((each) => this.nameOf(each) === name);
    check(
      attribute && this.canRead(attribute),
      `${this.model.name} has no attribute ${JSON.stringify(name)}.`,
    );
    return attribute;
  }

  async list(query: ListQuery, totalMaxAge?: number): Promise<Page> {
    const page = await this.rows.list({ totalMaxAge, ...this.queryOf(query) });
    return { ...page, rows: page.rows.map(this.shaper()) };
  }

  async get(key: RowKey): Promise<Row> {
    return this.shaper()(await this.rows.get(key, { fields: this.fields }));
  }

  /** Some stored values of a row in scope, whoever may read them. */
  async valuesOf(key: RowKey, columns: Column[], { lock = false } = {}): Promise<Value[]> {
    const { model, rules, context } = this.source;
    const fields = columns.map(({ name }) => name);
    const rows = await new Dataset(model, { fields, ...pick(rules, ['scope']) }).for(context);
    const row = await rows.get(key, { lock });
    return fields.map((name) => row[name] ?? null);
  }

  /** The dataset's query for one from the browser. What is malformed is left for it to refuse. */
  queryOf(query: ListQuery): Query {
    check(isObject(query), 'A query must be an object.');

    const rename = (given: unknown): unknown => {
      if (Array.isArray(given)) return given.map(rename);
      if (!isObject(given)) return given;
      const property =
        given.property === undefined ? undefined : this.named(given.property).queried;
      return { ...given, property, and: rename(given.and), or: rename(given.or) };
    };
    return {
      filter: rename(query.filter),
      sort: rename(query.sort),
      fields: this.fields,
      searchIn: this.shown
        .filter((attribute) => this.canRead(attribute) && this.rows.canRead(attribute.queried))
        .map(({ queried }) => queried),
      ...pick(query, ['search', 'start', 'limit', 'after', 'timeZone']),
    } as Query;
  }

  /** Turns the dataset's rows into the browser's. */
  shaper(): (row: Row) => Row {
    const sources = this.carried.flatMap((attribute) => {
      const { shown, written, isFile } = attribute;
      const own = { name: this.nameOf(attribute), field: shown };
      const hasValue = written !== undefined && !isFile && this.rows.canRead(written);
      return hasValue ? [own, { name: this.valueNameOf(attribute), field: written }] : [own];
    });
    return (row) => {
      const shaped: Row = row._key === undefined ? {} : { _key: row._key };
      for (const { name, field } of sources) shaped[name] = row[field] ?? null;
      return shaped;
    };
  }

  assertFewEnough(items: unknown[]): void {
    const limit = this.source.rules.limits?.rowsPerPage ?? 5000;
    if (items.length > limit) throw ExtError.overLimit('The number of rows', 'rowsPerPage', limit);
  }

  private get fields(): string[] {
    const fields = this.carried.flatMap(({ shown, written, isFile }) =>
      written === undefined || isFile ? [shown] : [shown, written],
    );
    return [...fields, ...(this.usage.internal ?? [])];
  }
}
