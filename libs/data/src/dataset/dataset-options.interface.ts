import type { Type } from '@nestjs/common';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import type { EntityManager } from 'typeorm';
import type { Path } from '../model/paths.js';
import type { Filter, Operator, Sorter } from '../read/query.interface.js';
import type { Sql } from '../sql/sql.js';
import type { Kind } from '../values/column-type.js';

/** Who is asking. A script may leave it empty, or add what its own rules need. */
export interface DataContext {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each application has its own
  user?: any;
  /** For history. By default the user's `id`, `sub`, `userId` or `username`. */
  userId?: string;
  request?: HttpRequest;
}

/** What a permission is for. */
export type Operation = 'read' | 'create' | 'update' | 'destroy';

/** A setting that is fixed, or depends on who is asking. */
export type PerUser<T> = T | ((context: DataContext) => T | undefined | Promise<T | undefined>);

/** Gives the SQL of one of the row's own columns. */
export type RowRef<Entity = unknown> = (column: Path<Entity, []>) => Sql;

/**
 * The rows that exist for a user: attribute values, of which a list means any, or conditions that
 * must all hold. `undefined`, as a value or as the whole scope, matches nothing.
 */
export type Scope<Entity = unknown> =
  | { [Name in Path<Entity>]?: unknown }
  | readonly (Filter<Path<Entity>> | ((row: RowRef<Entity>) => Sql))[];

/** Who may do what with one attribute. */
export interface AttributeOptions<Entity = unknown> {
  /** Without it, the attribute can be neither read, nor sorted or filtered by. */
  read?: PerUser<boolean>;
  /** Without it, a value sent for the attribute is ignored. */
  write?: PerUser<boolean>;
  /** What to order by instead, or `false` to refuse sorting. */
  sort?: false | ((row: RowRef<Entity>) => Sql);
  /** The condition to use instead, or `false` to refuse filtering. `value` is unchecked input. */
  filter?: false | ((row: RowRef<Entity>, operator: Operator, value: unknown) => Sql);
}

/** An attribute that is not stored. It has one of `get`, `sql` and `count`, or only `set`. */
export interface ComputedOptions<Entity = unknown> extends AttributeOptions<Entity> {
  /** `text` by default. */
  type?: Exclude<Kind, 'enum' | 'array' | 'unknown'>;
  get?(entity: Entity, context: DataContext): unknown;
  /** The relations that `get` reads. */
  needs?: readonly Path<Entity>[];
  /** An expression, by which the attribute can also be sorted and filtered. */
  sql?(row: RowRef<Entity>): Sql;
  /** A to-many relation whose rows to count. */
  count?: Path<Entity, []>;
  /** Makes it writable. It changes the entity's stored attributes. */
  set?(entity: Entity, value: never, context: DataContext): unknown;
}

export interface RelationOptions {
  /** The related rows that exist for this user: to read, to filter by and to point at. */
  scope?: PerUser<Scope>;
  /** Of those, the ones that a write may newly point at, and that `choices` lists. */
  choosable?: PerUser<Scope>;
  /** The related attribute that names a row. Giving it opens `choices` for the relation. */
  label?: string;
}

/** Related rows to nest: `true` for all their own attributes. */
export type Includes = Record<string, true | { fields?: readonly string[]; include?: Includes }>;

/** What `beforeWrite` and `afterWrite` get. */
export interface WriteEvent<Entity = unknown> {
  operation: Exclude<Operation, 'read'>;
  /** The row with its changes. Before a write, a hook may change it further. */
  entity: Entity;
  /** The row as it was; nothing for `create`. */
  previous?: Entity;
  context: DataContext;
  /** Belongs to the write's transaction. */
  manager: EntityManager;
}

/** Going over one is answered with `LIMIT_EXCEEDED` and its name. */
export interface DataLimits {
  /** Rows in a page, and values in a list. 5,000 by default. */
  rowsPerPage: number;
  /** Conditions and groups in a filter. 200 by default. */
  filterConditions: number;
  /** Above this many rows, a total is cached or estimated. 100,000 by default. */
  exactCount: number;
  /** With `history`, the rows that foreign keys may delete or clear along with one. 20,000 by default. */
  cascadeRows: number;
}

/** Which attributes and rows there are, and who may do what with them. */
export interface DatasetOptions<Entity = unknown, Computed extends string = never> {
  /** All own columns by default. Computed attributes are always added. */
  fields?: readonly Path<Entity>[];
  /** Removes attributes everywhere, nested ones too. */
  exclude?: readonly Path<Entity>[];
  /** Those of the fields that a list has. All by default. */
  listFields?: readonly (Path<Entity> | NoInfer<Computed>)[];
  /** Those of the fields that `create` writes. All that can be by default. */
  createFields?: readonly (Path<Entity> | NoInfer<Computed>)[];
  /** Those of the fields that `update` writes. All that can be by default. */
  updateFields?: readonly (Path<Entity> | NoInfer<Computed>)[];
  attributes?: { [Name in Path<Entity>]?: AttributeOptions<Entity> };
  computed?: Record<Computed, ComputedOptions<Entity>>;
  include?: Includes;
  relations?: { [Name in Path<Entity>]?: RelationOptions };
  /** The order when a query gives none, instead of the entity's. It may use any attribute. */
  order?: readonly Sorter<Path<Entity> | NoInfer<Computed>>[];
  scope?: PerUser<Scope<Entity>>;
  /** Values that every create and update stores, whatever was sent. */
  forced?: PerUser<{ [Name in Path<Entity>]?: unknown }>;
  /** Denies all but `read`, except what `permissions` allows. */
  readOnly?: boolean;
  permissions?: { [Name in Operation]?: PerUser<boolean> };
  /** class-validator classes to check rows with, beside the entity's own rules. */
  rules?: { create?: Type<object>; update?: Type<object> };
  /** Runs before validation, in the write's transaction. It may throw an `ExtError`. */
  beforeWrite?(event: WriteEvent<Entity>): unknown;
  /** Runs last, still in the transaction. */
  afterWrite?(event: WriteEvent<Entity>): unknown;
  /** Lets `create` take a key that would be generated, as when rows move between databases. */
  givenKeys?: boolean;
  /** Records each write in the table `ext_history`. Users may undo their own changes, and with `undoOthers` anyone's. */
  history?: boolean | { undoOthers?: PerUser<boolean> };
  limits?: Partial<DataLimits>;
}

/** The options, as the code behind them sees them. */
export type AnyOptions = DatasetOptions<unknown, string>;
