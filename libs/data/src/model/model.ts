import type { EntityManager } from 'typeorm';
import type { Database } from '../database/database.js';
import type { Sql } from '../sql/sql.js';
import type { ColumnType, Value } from '../values/column-type.js';
import type { Mapping } from '../values/mapping.js';

/** One column of a model. */
export interface Column {
  /** The attribute's name: an entity's property path, or the column's own name. */
  name: string;
  columnName: string;
  type: ColumnType;
  mapping: Mapping;
  nullable: boolean;
  /** A new row gets a value without being given one. */
  hasDefault: boolean;
  /** That value, if it is a constant. */
  default?: Value;
  /** The database or TypeORM sets it, so input never does. */
  isGenerated: boolean;
  /** SQL for the value that an INSERT has just generated, where the INSERT cannot return it. @internal */
  lastInserted?: string;
  /** In PostgreSQL, the sequence that its default names. @internal */
  sequence?: string;
  /** The database works it out, so not even a restored row has a value for it. */
  isComputed: boolean;
  canInsert: boolean;
  canUpdate: boolean;
  /** It is `select: false`, and can never be read. */
  isHidden?: boolean;
  /** The application has a conversion for its type, so it can be written although that is unknown. @internal */
  isConverted?: boolean;
  /** For a column that is not stored: its SQL, given the table's quoted alias. @internal */
  expression?: (alias: string) => string;
}

/** Columns whose values are equal, the first on the nearer side. */
export type Pairs = [near: Column, far: Column][];

/** A way from one model's rows to another's. */
export interface Relation {
  name: string;
  target: Model;
  isMany: boolean;
  /** This model holds the foreign key. */
  isOwner: boolean;
  /** Of a foreign key that the database enforces: what deleting the related row does to this one. */
  onDelete?: DeleteRule;
  /** The related row belongs to this one alone. */
  isOneToOne?: boolean;
  /** To the target or, if there is one, to the junction. */
  pairs: Pairs;
  junction?: { model: Model; pairs: Pairs };
}

/** A foreign key, seen from the model that it refers to. */
export interface Referrer {
  holder: Model;
  /** From the holder. */
  pairs: Pairs;
  onDelete: DeleteRule;
}

export type DeleteRule = 'cascade' | 'clear' | 'refuse';

/** From the rule's name in SQL. */
export function deleteRuleOf(action: string | null = ''): DeleteRule {
  return action === 'CASCADE' ? 'cascade' : /^SET|^DEFAULT/.test(action ?? '') ? 'clear' : 'refuse';
}

export interface TableName {
  schema?: string;
  name: string;
}

export type Moment = 'Before' | 'After';
export type WriteKind = 'create' | 'update' | 'destroy';
export type StoredRow = Map<Column, Value>;

/** What an entity adds to its table. For a catalog's table, a row is a plain object. */
export interface Behaviour {
  /** The class whose class-validator rules apply. @internal */
  validatedBy?: object;
  instantiate(row: StoredRow): object;
  set(entity: object, column: Column, property: unknown): void;
  /** All the places in which code may have put the column's value. */
  get(entity: object, column: Column): unknown[];
  setRelation(entity: object, relation: Relation, related: object | object[] | null): void;
  /** What a write sets by itself, such as a version. @internal */
  automatic?(kind: WriteKind): Map<Column, Sql | Value>;
  /** @internal */
  announce?(
    moment: Moment,
    kind: WriteKind,
    manager: EntityManager,
    entity: object,
    previous?: object,
    changed?: Column[],
  ): Promise<void>;
  /** @internal */
  announceLoad?(entities: object[]): Promise<void>;
}

/** One table or view, described alike whether it comes from an entity or from a catalog. */
export interface Model<Entity = unknown> {
  name: string;
  /** @internal */
  database: Database;
  table: TableName;
  columns: Column[];
  /** Empty if there is none. */
  key: Column[];
  relations: Relation[];
  /** All foreign keys to it, also those that it has no relation for. @internal */
  referrers: () => Referrer[];
  isView: boolean;
  /** Why it cannot be written, if so. */
  readOnlyReason?: string;
  /** A failed write cannot be rolled back, as in MyISAM. */
  lacksTransactions?: boolean;
  /** Unique and check constraints, by which a failure finds its fields. */
  constraints: { name: string; columns: Column[]; isUnique?: boolean }[];
  defaultOrder: { column: Column; descending: boolean }[];
  /** Rows that have a value in it count as deleted. */
  softDelete?: Column;
  version?: Column;
  /** In a table that several entities share, the rows that belong to this one. */
  discriminator?: { column: Column; values: string[] };
  /** It comes from a TypeORM entity, rather than from a catalog. */
  isEntity: boolean;
  behaviour: Behaviour;
  /** Only carries the type. */
  readonly entity?: Entity;
}

/** Makes a model no plain object, so that code which copies options passes it on as it is. */
class ModelInstance {}

export function createModel(description: Model): Model {
  return Object.assign(new ModelInstance(), description);
}

/** Tells a model from an entity or its name. */
export function isModel(value: unknown): value is Model {
  return value instanceof ModelInstance;
}

/** The same for an entity and for a catalog's model of its table. */
export function nameOfTable({ database, table: { schema, name } }: Model): string {
  const { driver } = database.dataSource;
  const usual =
    database.dialect.name === 'postgres'
      ? (Reflect.get(driver, 'searchSchema') as string)
      : driver.database;
  return schema === undefined || schema === usual ? name : `${schema}.${name}`;
}

export function reversed(pairs: Pairs): Pairs {
  return pairs.map(([near, far]) => [far, near]);
}

/** The columns that a piece of SQL, or a database's message, names. */
export function columnsNamedIn(text: string, columns: Column[]): Column[] {
  const outsideLiterals = /^'[^']*'$/.test(text)
    ? text.slice(1, -1)
    : text.replace(/'(?:[^']|'')*'/g, '');
  const tokens = outsideLiterals.matchAll(
    /"((?:[^"]|"")+)"|`((?:[^`]|``)+)`|\[([^\]]+)\]|([\p{L}\p{N}_$]+)/gu,
  );
  const words = [...tokens].map(([, ...groups]) =>
    (groups.find(Boolean) ?? '').replace(/(["`])\1/g, '$1'),
  );
  const lower = (names: string[]): Set<string> => new Set(names.map((name) => name.toLowerCase()));
  // A bare list of names comes first, since they may hold spaces.
  for (const names of [lower(outsideLiterals.split(', ')), lower(words)]) {
    const named = columns.filter(({ columnName }) => names.has(columnName.toLowerCase()));
    if (named.length > 0) return named;
  }
  return [];
}
