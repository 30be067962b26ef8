import { Logger } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components/direct';
import type { DataSource, EntityManager, QueryRunner } from 'typeorm';
import { raw, type Sql, sql } from '../sql/sql.js';
import type { ColumnType, Value } from '../values/column-type.js';
import { jsonText } from '../values/json.js';
import type { Dialect, DriverError, Violation } from './dialect.interface.js';
import { mysql } from './mysql.dialect.js';
import { postgres } from './postgres.dialect.js';
import { sqlite, UNICODE_LOWER } from './sqlite.dialect.js';
import { AmbientTransaction, type Outcome, Queue } from './transactions.js';
import type { TableWrite } from '../changes/table-writes.js';

export type RawRow = Record<string, unknown>;

const DIALECTS = new Map(
  Object.entries({ postgres, mysql, mariadb: mysql, 'better-sqlite3': sqlite }),
);
const NETWORK_ERROR = /^E(CONN|PIPE|TIMEDOUT|NOTFOUND|HOSTUNREACH|NETUNREACH|AI_AGAIN)/;

const databases = new WeakMap<DataSource, Database>();
const logger = new Logger('ExtData');

/** A TypeORM data source, with its dialect. Statements go through its pool and its logger. */
export class Database {
  readonly dialect: Dialect;
  readonly commitListeners: ((writes: TableWrite[]) => void)[] = [];
  private readonly ambient = new AmbientTransaction();
  /** SQLite has one connection, on which others would see, and join, an open transaction. */
  private readonly exclusive?: Queue;
  private readonly prepared = new WeakSet<object>();

  static of(dataSource: DataSource): Database {
    const database = databases.get(dataSource) ?? new Database(dataSource);
    databases.set(dataSource, database);
    return database;
  }

  private constructor(readonly dataSource: DataSource) {
    const { type } = dataSource.options;
    const dialect = DIALECTS.get(type);
    if (!dialect)
      throw new Error(
        `The database type "${type}" is not supported. Use one of: ${[...DIALECTS.keys()].join(', ')}.`,
      );
    this.dialect = dialect;
    this.exclusive = dialect === sqlite ? new Queue() : undefined;
  }

  identifier(...parts: (string | undefined)[]): Sql {
    const given = parts.filter((part) => part !== undefined);
    return raw(given.map((part) => this.dialect.quote(part)).join('.'));
  }

  /** `earlier` is what the column held, as it was selected. */
  bind(value: Value, type: ColumnType, earlier?: unknown): Sql {
    if (value === null) return sql`NULL`;
    if (type.isCommaList && Array.isArray(value)) return sql`${(value as string[]).join(',')}`;
    return this.dialect.bind(type.kind === 'json' ? jsonText(value, earlier) : value, type);
  }

  render(statement: Sql): [text: string, parameters: unknown[]] {
    const parameters: unknown[] = [];
    return [statement.render((value) => this.dialect.place(value, parameters)), parameters];
  }

  /** Inside `transaction`, it is part of that transaction. */
  async query<Result = RawRow>(statement: Sql): Promise<Result[]> {
    const [text, parameters] = this.render(statement);
    // The rows are moved out, because pg's own list stays reachable until the next full collection.
    const run = async (runner: QueryRunner): Promise<Result[]> =>
      (await runner.query(text, parameters, true)).records.splice(0) as Result[];
    const { current } = this.ambient;
    return current ? run(current.runner) : this.withRunner(run);
  }

  /** Commits if `work` resolves. Inside another transaction it is a savepoint. */
  async transaction<Result>(work: (manager: EntityManager) => Promise<Result>): Promise<Result> {
    const run = async (runner: QueryRunner): Promise<Result> => {
      // Going on would commit each further write by itself.
      if (outcome.lost) throw outcome.lost;
      const earlierWrites = outcome.writes.length;
      await runner.startTransaction();
      try {
        const result = await this.ambient.enter(runner, outcome, () => work(runner.manager));
        await runner.commitTransaction().catch((error: unknown) => {
          if (outer || this.exclusive || !this.isOutage(error)) throw error;
          throw new ExtError(
            'OUTCOME_UNKNOWN',
            'The database went away while saving. Check before you repeat it.',
          );
        });
        return result;
      } catch (error) {
        outcome.writes.length = earlierWrites;
        // This fails when the transaction is gone: with its connection, or by a deadlock or a trigger.
        await runner.rollbackTransaction().catch(() => {
          if (outer)
            outcome.lost = new ExtError(
              'CONFLICT',
              'The database undid the whole transaction. Nothing was changed.',
            );
          // TypeORM would think it still open, and SQLite's one runner is never replaced.
          else Object.assign(runner, { isTransactionActive: false, transactionDepth: 0 });
        });
        throw error;
      }
    };
    const outer = this.ambient.current;
    const outcome: Outcome = outer?.outcome ?? { writes: [] };
    if (outer) return outer.nested.run(() => run(outer.runner));
    const result = await this.withRunner(run);
    if (outcome.writes.length > 0)
      for (const listener of this.commitListeners) listener(outcome.writes);
    return result;
  }

  /** For events that need no connection. */
  async withBroadcaster(
    use: (broadcaster: QueryRunner['broadcaster']) => Promise<void>,
  ): Promise<void> {
    const { current } = this.ambient;
    const runner = current?.runner ?? this.dataSource.createQueryRunner();
    try {
      await use(runner.broadcaster);
    } finally {
      if (!current) await runner.release();
    }
  }

  /** That of the transaction under way, if there is one. */
  get outcome(): Outcome | undefined {
    return this.ambient.current?.outcome;
  }

  violationIn(error: unknown): Violation | undefined {
    return isQueryFailure(error) ? this.dialect.violationIn(error.driverError) : undefined;
  }

  private withRunner<Result>(use: (runner: QueryRunner) => Promise<Result>): Promise<Result> {
    const run = async (): Promise<Result> => {
      const runner = this.dataSource.createQueryRunner();
      try {
        const connection = (await runner
          .connect()
          .catch((error: unknown) => this.unavailable(error))) as object;
        if (this.exclusive) this.prepareSqlite(connection);
        return await use(runner);
      } catch (error) {
        if (this.isOutage(error)) this.unavailable(error);
        throw error;
      } finally {
        await runner.release();
      }
    };
    return this.exclusive ? this.exclusive.run(run) : run();
  }

  /** Only a failed statement counts: a hook may have lost a connection to something else. */
  private isOutage(error: unknown): boolean {
    if (error instanceof Error && error.name === 'QueryRunnerAlreadyReleasedError') return true;
    if (!isQueryFailure(error)) return false;
    return (
      NETWORK_ERROR.test(error.driverError.code ?? '') || this.dialect.isOutage(error.driverError)
    );
  }

  private unavailable(cause: unknown): never {
    logger.error(`The database is unavailable: ${String(cause)}`);
    const error = new ExtError(
      'UNAVAILABLE',
      'The database is unavailable. Nothing was changed; try again shortly.',
    );
    throw Object.assign(error, { cause });
  }

  private prepareSqlite(connection: object): void {
    if (this.prepared.has(connection)) return;
    this.prepared.add(connection);
    const lower = (text: string | null): string | null => text?.toLowerCase() ?? null;
    (connection as { function(name: string, run: typeof lower): void }).function(
      UNICODE_LOWER,
      lower,
    );
  }
}

function isQueryFailure(error: unknown): error is { driverError: DriverError } {
  return typeof error === 'object' && error !== null && 'driverError' in error;
}
