import type { InjectionToken } from '@nestjs/common';
import type { ExtConfig } from 'nestjs-ext-components';
import type {
  Aggregate,
  AttributeOptions,
  ComputedOptions,
  DataContext,
  DatasetOptions,
  Model,
  Operation,
  Path,
  PerUser,
  Row,
  Scope,
  Sorter,
  Value,
} from 'nestjs-ext-components/data';
import type { EntityTarget } from 'typeorm';

type Leaf =
  string | number | boolean | bigint | Date | Uint8Array | ((...args: never[]) => unknown);

type Target<T> =
  Awaited<NonNullable<T>> extends readonly (infer Item)[] ? Item : NonNullable<Awaited<T>>;

type Method<Entity> = {
  [Key in keyof Entity & string]-?: Entity[Key] extends () => unknown ? Key : never;
}[keyof Entity & string];

type RelatedMethod<Entity> = {
  [Key in keyof Entity & string]-?: Target<Entity[Key]> extends Leaf
    ? never
    : `${Key}.${Method<Target<Entity[Key]>>}`;
}[keyof Entity & string];

/** A column, a relation, a path such as `author.name`, a getter or method, or a computed name. */
export type AttributeName<Entity, Computed extends string = never> = unknown extends Entity
  ? string
  : Path<Entity> | Method<Entity> | RelatedMethod<Entity> | Computed;

/** The last record on a path: `Author` for both `author` and `author.name`. */
type LastRecord<Entity, Name> = Name extends `${infer Head}.${infer Rest}`
  ? Head extends keyof Entity
    ? LastRecord<Target<Entity[Head]>, Rest>
    : Entity
  : Name extends keyof Entity
    ? Target<Entity[Name]> extends Leaf
      ? Entity
      : Target<Entity[Name]>
    : Entity;

/** How an attribute looks and is edited, in columns and in forms alike. */
export interface Presentation {
  /** From the locale files by default, or else the readable name. */
  label?: string;
  /** Leaves it out of columns, forms and searches. */
  excluded?: boolean;
  /** Rows have it, but it gets no column and no field. */
  dataOnly?: boolean;
  /** Its column starts hidden. By default only that of a generated key does. */
  hidden?: boolean;
  /** `false` lets the natural key of a stored row be changed. */
  readOnly?: boolean;
  /** `false` lets a text that cannot be NULL be left empty. */
  required?: boolean;
  /** What a new row starts with, instead of the column's default. For a relation, a key. */
  default?: Value;
  /** An Ext JS date or number format, such as `d.m.Y` or `0,000.00`. */
  format?: string;
  /** A text around the value, wherever it shows: `No. {value}`. */
  template?: string;
  /** A client method or a format of `Ext.util.Format`, alone or with its arguments. */
  renderer?: string | [name: string, ...args: unknown[]];
  /** What a cell without a value shows. */
  emptyText?: string;
  /** Edits a text in an area. By default only a text without a length limit gets one. */
  multiline?: boolean;
  /** Computed by the server over all matching rows, and over each group. */
  summary?: Aggregate['function'];
  /** Ext JS options for the column alone. */
  column?: ExtConfig;
  /** Ext JS options for the form's field alone. */
  field?: ExtConfig;
  /** Ext JS options for both the cell's editor and the form's field. */
  editor?: ExtConfig;
}

/** The drop-down of a relation. */
export interface ChoiceOptions<Related = unknown> {
  /** The rows on offer. A write that points at another one is refused. */
  scope?: PerUser<Scope<Related>>;
  /** The most that it lists at once. 100 by default. */
  limit?: number;
  /** By label by default. */
  order?: readonly Sorter<Path<Related>>[];
  /** The rows that typed text finds, instead of those whose label holds it. */
  search?(text: string): Scope<Related>;
  /** The entry that clears the relation: `---` by default, `false` for none. */
  blank?: string | false;
  /** Of a many-to-many relation: typing a new label creates its row. Labels must be unique. */
  create?: boolean;
}

/** The settings of one attribute. `Last` is the last record on its path. */
export interface AttributeConfig<Entity = unknown, Last = Entity>
  extends Presentation, AttributeOptions<Entity> {
  /** Of a relation: the related attribute that names its rows, and by which they are sorted. */
  displayName?: AttributeName<Last>;
  /** What to show instead. It gets the last record on the attribute's path. */
  get?(record: Last, context: DataContext): unknown;
  /** Makes a getter or a method of the model editable. */
  set?: ComputedOptions<Entity>['set'];
  /** The kind of value that a getter gives. `text` by default. */
  type?: ComputedOptions['type'];
  /** The further relations that a getter reads, named from that record. */
  needs?: readonly Path<Last>[];
  /** Of a path through a to-many relation, shows only the first record. */
  first?: boolean;
  choices?: ChoiceOptions<Last>;
  /**
   * Edits the related record itself instead of choosing one; the default for a path through a
   * one-to-one relation. A to-many relation becomes a grid in the form, with these rules.
   */
  nested?: boolean | ModelRules<Last>;
  /** Of a binary attribute: the attribute that keeps the name of the uploaded file. */
  fileName?: Path<Entity, []>;
}

/** Settings by attribute, with checked names. */
export type Attributes<Entity = unknown> = {
  [Name in AttributeName<Entity>]?: AttributeConfig<Entity, LastRecord<Entity, Name>>;
};

/** Which attributes there are, and who may do what with which rows. */
export interface ModelRules<Entity = unknown, Computed extends string = never> extends Pick<
  DatasetOptions<Entity, Computed>,
  | 'exclude'
  | 'relations'
  | 'order'
  | 'scope'
  | 'forced'
  | 'readOnly'
  | 'permissions'
  | 'rules'
  | 'beforeWrite'
  | 'afterWrite'
  | 'history'
  | 'givenKeys'
  | 'limits'
> {
  /** The attributes of both columns and forms. All stored and computed ones by default. */
  fields?: readonly AttributeName<Entity, Computed>[];
  attributes?: Attributes<Entity>;
  computed?: Record<string, ComputedOptions<Entity> & Presentation>;
}

/** The options that all components on a model share. */
export interface ModelOptions<Entity = unknown, Computed extends string = never> extends ModelRules<
  Entity,
  Computed
> {
  /** An entity, its name, or a model of a catalog. */
  model?: EntityTarget<Entity> | Model<Entity>;
  /** Instead of `model`: a table or view, described by the database's catalog. */
  table?: string;
  /** The provider of the `DataSource`. TypeORM's default one by default. */
  dataSource?: InjectionToken;
  /** Only takes away, whatever the class's own options allow. It is for the parents of unknown classes. */
  restrictions?: { denied?: Operation[]; exclude?: readonly Path<Entity>[] };
  /** Runs after each committed change. */
  onChange?(change: RowChange): unknown;
}

/** What `onChange` is told. */
export interface RowChange {
  operation: 'create' | 'update' | 'destroy';
  key: string;
  /** The row as the component shows it now. Nothing after a deletion, a move or an undo. */
  row?: Row;
}

export const RULE_OPTIONS = [
  'fields',
  'attributes',
  'computed',
  'exclude',
  'relations',
  'order',
  'scope',
  'forced',
  'readOnly',
  'permissions',
  'rules',
  'beforeWrite',
  'afterWrite',
  'history',
  'givenKeys',
  'limits',
] as const satisfies (keyof ModelRules)[];

/** The rules, as the code behind them sees them. */
export type AnyRules = ModelRules<unknown, string>;
