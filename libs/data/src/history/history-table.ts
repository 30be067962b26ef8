import { createHash } from 'node:crypto';
import type { DataSource } from 'typeorm';
import { Database } from '../database/database.js';
import type { Model, WriteKind } from '../model/model.js';
import { raw, type Sql, sql } from '../sql/sql.js';
import type { Value } from '../values/column-type.js';
import type { Snapshot } from './snapshots.js';

/** `undo` reverts an earlier change. */
export type ChangeSource = 'edit' | 'import' | 'undo';

/** What one write did to one row. This is the stored format of `details`. */
export interface Details {
  /** Its name, after that of its schema if that is not the usual one. */
  table: string;
  key: Snapshot;
  /** Of an update, only the changed columns. */
  before?: Snapshot;
  after?: Snapshot;
  /** The relations from the dataset's own model to this one. Absent for a link, and for what a foreign key did. */
  path?: string;
  /** The columns that the person gave, rather than hooks. */
  given?: string[];
  /** The related values that each many-to-many relation has lost and gained. */
  links?: Record<string, [lost: Value[], gained: Value[]]>;
}

export interface Entry {
  changeId: string;
  source: ChangeSource;
  at: string;
  userId: string;
  userName: string;
  /** The table of the dataset through which the change was made. */
  subject: string;
  operation: WriteKind;
  isUndone: boolean;
  details: Details;
}

const VERSION = 1;

const INDICES = { row: 'row_hash, id', change: 'change_id, id', user: 'subject, user_id' };

/** Creates the table `ext_history` unless it exists. Nothing else ever does. */
export async function createHistoryTable(dataSource: DataSource): Promise<void> {
  const database = Database.of(dataSource);
  const { name } = database.dialect;
  const id = {
    postgres: 'BIGSERIAL PRIMARY KEY',
    mysql: 'BIGINT AUTO_INCREMENT PRIMARY KEY',
    sqlite: 'INTEGER PRIMARY KEY',
  }[name];
  const columns = `id ${id}, version SMALLINT NOT NULL, change_id VARCHAR(36) NOT NULL, source VARCHAR(10) NOT NULL,
    made_at VARCHAR(24) NOT NULL, user_id VARCHAR(255) NOT NULL, user_name TEXT NOT NULL, subject VARCHAR(255) NOT NULL,
    row_hash VARCHAR(64) NOT NULL, operation VARCHAR(10) NOT NULL, is_main SMALLINT NOT NULL, is_undone SMALLINT NOT NULL,
    details ${name === 'mysql' ? 'LONGTEXT' : 'TEXT'} NOT NULL`;
  const indices = Object.entries(INDICES);
  const statements =
    name === 'mysql'
      ? [
          `CREATE TABLE IF NOT EXISTS ext_history (${columns}, ${indices.map(([index, on]) => `KEY ext_history_${index} (${on})`).join(', ')}) ENGINE InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin`,
        ]
      : [
          `CREATE TABLE IF NOT EXISTS ext_history (${columns})`,
          ...indices.map(
            ([index, on]) =>
              `CREATE INDEX IF NOT EXISTS ext_history_${index} ON ext_history (${on})`,
          ),
        ];
  for (const statement of statements) await database.query(raw(statement));
}

/** The same for an entity and for a catalog's model of its table. */
export function rowHashOf(table: string, key: Snapshot): string {
  const parts = Object.keys(key)
    .sort()
    .map((name) => JSON.stringify(key[name]).replace(/^"(.*)"$/s, '$1'));
  return createHash('sha256')
    .update(JSON.stringify([table, parts]))
    .digest('hex');
}

/** The history of one database. */
export class HistoryTable {
  private readonly database: Database;

  constructor({ database }: Model) {
    this.database = database;
  }

  async add({
    changeId,
    source,
    at,
    userId,
    userName,
    subject,
    operation,
    details,
  }: Omit<Entry, 'isUndone'>): Promise<void> {
    await this.query(sql`
      INSERT INTO ext_history (version, change_id, source, made_at, user_id, user_name, subject, row_hash, operation, is_main, is_undone, details)
      VALUES (${VERSION}, ${changeId}, ${source}, ${at}, ${userId}, ${userName}, ${subject}, ${rowHashOf(details.table, details.key)},
        ${operation}, ${details.path === '' ? 1 : 0}, 0, ${JSON.stringify(details)})`);
  }

  /** A row's past follows it to its new key. */
  async rekey(table: string, from: Snapshot, to: Snapshot): Promise<void> {
    const [old, current] = [rowHashOf(table, from), rowHashOf(table, to)];
    if (old !== current)
      await this.query(sql`UPDATE ext_history SET row_hash = ${current} WHERE row_hash = ${old}`);
  }

  /** The latest first. */
  ofRow(table: string, key: Snapshot, limit: number): Promise<Entry[]> {
    return this.entries(sql`row_hash = ${rowHashOf(table, key)} ORDER BY id DESC LIMIT ${limit}`);
  }

  /** The latest first. They stay locked until the transaction ends. */
  ofChange(changeId: string): Promise<Entry[]> {
    return this.entries(
      sql`change_id = ${changeId} ORDER BY id DESC ${raw(this.database.dialect.lock)}`,
    );
  }

  async markUndone(changeId: string): Promise<void> {
    await this.query(sql`UPDATE ext_history SET is_undone = 1 WHERE change_id = ${changeId}`);
  }

  /** A user's latest changes that have not been undone, with how many of the subject's rows each created, updated and deleted. */
  summaries(
    subject: string,
    userId: string,
    limit: number,
  ): Promise<Record<'id' | 'source' | 'made_at' | 'created' | 'updated' | 'deleted', string>[]> {
    const count = (operation: WriteKind): Sql =>
      sql`COUNT(DISTINCT CASE WHEN operation = ${operation} THEN row_hash END)`;
    return this.query(sql`
      SELECT change_id AS id, source, MIN(made_at) AS made_at, ${count('create')} AS created, ${count('update')} AS updated, ${count('destroy')} AS deleted
      FROM ext_history h WHERE subject = ${subject} AND user_id = ${userId} AND is_main = 1 AND is_undone = 0
      GROUP BY change_id, source ORDER BY MAX(h.id) DESC LIMIT ${limit}`);
  }

  private async entries(tail: Sql): Promise<Entry[]> {
    const rows = await this.query<Record<string, string>>(
      sql`SELECT * FROM ext_history WHERE ${tail}`,
    );
    if (rows.some(({ version }) => Number(version) !== VERSION))
      throw new Error('ext_history has entries that a later release has written.');
    return rows.map(
      (row) =>
        ({
          changeId: row.change_id,
          source: row.source,
          at: row.made_at,
          userId: row.user_id,
          userName: row.user_name,
          subject: row.subject,
          operation: row.operation,
          isUndone: Number(row.is_undone) === 1,
          details: JSON.parse(row.details as string) as Details,
        }) as Entry,
    );
  }

  private query<Result>(statement: Sql): Promise<Result[]> {
    return this.database.query<Result>(statement).catch((cause: Error) => {
      if (!/no such table|does(n't| not) exist/.test(cause.message)) throw cause;
      throw new Error(
        'The option "history" needs the table ext_history. Create it with createHistoryTable().',
        { cause },
      );
    });
  }
}
