import type { RawRow } from '../database/database.js';
import type { Column, Model, Relation } from '../model/model.js';
import { ALWAYS, and, join, orderBy, raw, type Sql, sql } from '../sql/sql.js';
import type { ColumnType, Value } from '../values/column-type.js';
import { valueReaderOf } from '../values/convert.js';
import { type RelatedScope, Table } from './table.js';

export type Reader<Result = Value> = (row: RawRow) => Result;

interface Related {
  selection: Selection;
  /** For each row, those rows in which the related values are found. */
  rowsReader: () => Reader<RawRow[]>;
}

/** Below every database's limit on the values in a statement. */
const VALUES_PER_STATEMENT = 20_000;

/** One SELECT under construction, and the follow-ups that fetch its to-many relations. */
export class Statement {
  readonly root: Selection;
  readonly outputs: Sql[] = [];
  readonly joins: Sql[] = [];
  readonly followUps: ((rows: RawRow[]) => Promise<void>)[] = [];

  constructor(
    table: Table,
    readonly scope?: RelatedScope,
  ) {
    this.root = new Selection(this, table);
  }

  /** Adds an output, and returns the name under which rows have it. */
  output(expression: Sql, type: ColumnType): string {
    const name = `c${this.outputs.length}`;
    this.outputs.push(
      sql`${this.root.table.database.dialect.select(expression, type)} AS ${raw(name)}`,
    );
    return name;
  }

  async run(where: Sql, tail: Sql = raw('')): Promise<RawRow[]> {
    const rows = await this.root.table.database.query(this.select(this.outputs, where, tail));
    if (rows.length > 0) for (const followUp of this.followUps) await followUp(rows);
    return rows;
  }

  /**
   * Like `run(where, tail)`. A database joins and formats each row that it sorts or skips, so it is
   * asked to do that with keys alone. `order` is the tail without its OFFSET.
   */
  runKeysFirst(where: Sql, tail: Sql, order: Sql): Promise<RawRow[]> {
    const { table } = this.root;
    const { key } = table.model;
    // SQLite lets a key be NULL.
    if (key.length === 0 || table.database.dialect.name === 'sqlite') return this.run(where, tail);
    const columns = key.map((column) => table.column(column));
    // MariaDB takes no LIMIT directly inside IN.
    const keys = sql`SELECT * FROM (${this.select(columns, where, tail)}) page`;
    // The condition stands again, since the key that an entity declares need not be unique.
    return this.run(and([where, sql`(${join(columns)}) IN (${keys})`]), order);
  }

  private select(outputs: Sql[], where: Sql, tail: Sql): Sql {
    const list = outputs.length > 0 ? join(outputs) : raw('1');
    const filter = where === ALWAYS ? raw('') : sql`WHERE ${where}`;
    return sql`SELECT ${list} FROM ${this.root.table.from} ${join(this.joins, ' ')} ${filter} ${tail}`;
  }
}

/** What a statement reads of one table. Asking for something adds it, once. */
export class Selection {
  private readonly outputs = new Map<Column, string>();
  private readonly related = new Map<Relation, Related>();

  constructor(
    readonly statement: Statement,
    readonly table: Table,
  ) {}

  get model(): Model {
    return this.table.model;
  }

  /** The column as the driver returned it. */
  raw(column: Column): Reader<unknown> {
    const name = this.outputOf(column);
    return (row) => row[name];
  }

  stored(column: Column): Reader {
    const [name, read] = [this.outputOf(column), valueReaderOf(column.type)];
    return (row) => read(row[name]);
  }

  follow(relation: Relation): Related {
    const related =
      this.related.get(relation) ??
      (relation.isMany ? this.fetchMany(relation) : this.joinOne(relation));
    this.related.set(relation, related);
    return related;
  }

  /** The table at the end of some relations. */
  across(relations: Relation[]): Selection {
    return relations.reduce<Selection>((from, relation) => from.follow(relation).selection, this);
  }

  private outputOf(column: Column): string {
    const name =
      this.outputs.get(column) ?? this.statement.output(this.table.column(column), column.type);
    this.outputs.set(column, name);
    return name;
  }

  private joinOne(relation: Relation): Related {
    const { statement } = this;
    const { table, from, condition } = this.table.link(relation, statement.scope);
    statement.joins.push(sql`LEFT JOIN ${from} ON ${condition}`);
    const selection = new Selection(statement, table);
    return {
      selection,
      // Selected only for those who ask whether there is a related row.
      rowsReader() {
        const read = selection.raw(relation.pairs[0]?.[1] as Column);
        return (row: RawRow) => (read(row) === null ? [] : [row]);
      },
    };
  }

  /** Starts from the owners again, so that the database says which row belongs to which. */
  private fetchMany(relation: Relation): Related {
    const owner = new Table(this.model, this.table.path);
    const statement = new Statement(owner, this.statement.scope);
    const { table, from, condition } = owner.link(relation, statement.scope);
    statement.joins.push(sql`JOIN ${from} ON ${condition}`);

    const columns = relation.pairs.map(([near]) => near);
    const tuple = (selection: Selection): Reader<Value[]> => {
      const readers = columns.map((column) => selection.stored(column));
      return (row) => readers.map((read) => read(row));
    };
    const [here, there] = [tuple(this), tuple(statement.root)];
    const groups = new Map<string, RawRow[]>();

    this.statement.followUps.push(async (rows) => {
      const owners = new Map(
        rows
          .map(here)
          .filter((values) => !values.includes(null))
          .map((values) => [JSON.stringify(values), values]),
      );
      const pending = [...owners].filter(([id]) => !groups.has(id));
      for (const [id] of pending) groups.set(id, []);
      while (pending.length > 0) {
        const batch = pending.splice(0, VALUES_PER_STATEMENT / columns.length);
        const tuples = batch.map(([, values]) =>
          columns.map(({ type }, index) => ({ type, value: values[index] ?? null })),
        );
        for (const row of await statement.run(
          owner.hasAnyOf(columns, tuples),
          naturalOrder(table),
        )) {
          groups.get(JSON.stringify(there(row)))?.push(row);
        }
      }
    });
    return {
      selection: new Selection(statement, table),
      rowsReader: () => (row) => groups.get(JSON.stringify(here(row))) ?? [],
    };
  }
}

function naturalOrder(table: Table): Sql {
  const { defaultOrder, key } = table.model;
  const terms = [...defaultOrder, ...key.map((column) => ({ column, descending: false }))];
  return orderBy(
    terms.map(({ column, descending }) => ({ expression: table.column(column), descending })),
  );
}
