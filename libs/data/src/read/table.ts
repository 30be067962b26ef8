import type { Database } from '../database/database.js';
import type { Column, Model, Pairs, Relation } from '../model/model.js';
import { unknownPath } from '../model/paths.js';
import { ALWAYS, and, join, NEVER, raw, type Sql, sql } from '../sql/sql.js';
import type { Typed } from '../values/convert.js';

/** The condition that a user's relation scopes put on a related table. */
export type RelatedScope = (table: Table) => Sql;

/** The way from a table to the rows of a relation. */
export interface Link {
  table: Table;
  /** The target, joined to its junction if there is one. */
  from: Sql;
  /** Ties it to the table that the link starts from, and leaves out the rows that do not count. */
  condition: Sql;
}

/** One use of a model in a statement, under an alias. */
export class Table {
  readonly database: Database;
  private readonly alias: string;

  constructor(
    readonly model: Model,
    /** The relations that led here from the dataset's model. */
    readonly path: Relation[] = [],
    private readonly aliases = { count: 0 },
  ) {
    this.database = model.database;
    this.alias = `t${aliases.count++}`;
  }

  get from(): Sql {
    return sql`${tableName(this.model)} ${raw(this.alias)}`;
  }

  /** Leaves out soft-deleted rows, and those of other entities that share the table. */
  get restriction(): Sql {
    const { softDelete, discriminator } = this.model;
    const kinds =
      discriminator?.values.map((value) => [{ value, type: discriminator.column.type }]) ?? [];
    return and([
      softDelete ? sql`${this.column(softDelete)} IS NULL` : ALWAYS,
      discriminator ? this.hasAnyOf([discriminator.column], kinds) : ALWAYS,
    ]);
  }

  /** For the SQL in a dataset's options. */
  readonly ref = (name: string): Sql =>
    this.column(
      this.model.columns.find((column) => column.name === name) ??
        unknownPath(this.model, name, 'row()'),
    );

  column({ columnName, expression }: Column): Sql {
    const { dialect } = this.database;
    return raw(
      expression ? `(${expression(this.alias)})` : `${this.alias}.${dialect.quote(columnName)}`,
    );
  }

  link(relation: Relation, scope?: RelatedScope): Link {
    const table = new Table(relation.target, [...this.path, relation], this.aliases);
    const visible = [table.restriction, scope?.(table) ?? ALWAYS];
    if (!relation.junction) {
      return {
        table,
        from: table.from,
        condition: and([this.tie(table, relation.pairs), ...visible]),
      };
    }
    const junction = new Table(relation.junction.model, [], this.aliases);
    return {
      table,
      from: sql`(${junction.from} JOIN ${table.from} ON ${junction.tie(table, relation.junction.pairs)})`,
      condition: and([this.tie(junction, relation.pairs), ...visible]),
    };
  }

  hasAnyOf(columns: Column[], tuples: Typed[][]): Sql {
    return anyOf(this.database, columns, tuples, (column) => this.column(column));
  }

  private tie(far: Table, pairs: Pairs): Sql {
    return and(pairs.map(([near, other]) => sql`${this.column(near)} = ${far.column(other)}`));
  }
}

export function tableName({ database, table }: Model): Sql {
  return database.identifier(table.schema, table.name);
}

/** The condition that the columns hold one of the tuples. */
export function anyOf(
  database: Database,
  columns: Column[],
  tuples: Typed[][],
  refer = (column: Column): Sql => database.identifier(column.columnName),
): Sql {
  const { dialect } = database;
  const operands = columns.map((column) => dialect.comparable(refer(column), column.type));
  const bound = tuples.map((tuple) =>
    tuple.map(({ value, type }) => dialect.comparable(database.bind(value, type), type)),
  );

  const [first] = bound;
  if (!first) return NEVER;
  if (bound.length === 1)
    return and(operands.map((operand, index) => sql`${operand} = ${first[index]}`));
  const row = (parts: Sql[]): Sql => (parts.length === 1 ? join(parts) : sql`(${join(parts)})`);
  return sql`${row(operands)} IN (${join(bound.map(row))})`;
}
