import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { Catalog, Dataset, entityModel } from 'nestjs-ext-components/data';
import { DataSource } from 'typeorm';

export type DatabaseKind = 'sqlite' | 'postgres' | 'mariadb';

/** SQLite for `npm test`; PostgreSQL and MariaDB for `npm run test:servers`. */
export const DATABASES: DatabaseKind[] = globalThis.DATABASES;

const URL_VARIABLES = { postgres: 'POSTGRES_URL', mariadb: 'MARIADB_URL' };

const cleanups = [];
afterAll(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

/** An empty database that is dropped at the end of the test file. Resolves to its URL or path. */
export async function createDatabase(kind: DatabaseKind): Promise<string> {
  if (kind === 'sqlite') {
    const folder = mkdtempSync(join(tmpdir(), 'ext-data-'));
    cleanups.push(() => rmSync(folder, { recursive: true }));
    return join(folder, 'test.sqlite');
  }
  const url = process.env[URL_VARIABLES[kind]];
  if (!url)
    throw new Error(
      `Set ${URL_VARIABLES[kind]} to a server on which the tests may create databases.`,
    );
  const name = `ext_test_${randomBytes(6).toString('hex')}`;
  const administer = async (statement) => {
    const server = await new DataSource({ type: kind, url }).initialize();
    await server.query(statement).finally(() => server.destroy());
  };
  await administer(`CREATE DATABASE ${name} ${kind === 'mariadb' ? 'CHARACTER SET utf8mb4' : ''}`);
  cleanups.push(() =>
    administer(`DROP DATABASE ${name} ${kind === 'postgres' ? 'WITH (FORCE)' : ''}`),
  );
  return Object.assign(new URL(url), { pathname: name }).href;
}

export class TestDatabase {
  /** Every statement so far. Tests empty it as they like. */
  readonly statements: string[] = [];
  dataSource: DataSource;
  catalog: Catalog;

  constructor(
    readonly kind: DatabaseKind,
    public location?: string,
  ) {}

  async open(schema: string[] = [], options: object = {}) {
    const { kind } = this;
    this.location ??= await createDatabase(kind);
    const ignore = () => {};
    const logger = {
      logQuery: (text) => this.statements.push(text),
      logQueryError: ignore,
      logQuerySlow: ignore,
      logSchemaBuild: ignore,
      logMigration: ignore,
      log: ignore,
    };
    const address =
      kind === 'sqlite'
        ? { type: 'better-sqlite3', database: this.location }
        : { type: kind, url: this.location };
    this.dataSource = await new DataSource({
      ...address,
      logger,
      synchronize: 'entities' in options,
      ...options,
    }).initialize();
    cleanups.push(() => this.dataSource.isInitialized && this.dataSource.destroy());
    for (const statement of schema.filter(Boolean)) await this.query(statement);
    this.catalog = await Catalog.read(this.dataSource);
    return this;
  }

  /** Plain SQL, with standard quotes. `SERIAL_KEY` stands for a generated integer key. */
  query(statement: string, parameters?: unknown[]) {
    const serial = {
      sqlite: 'INTEGER PRIMARY KEY',
      postgres: 'SERIAL PRIMARY KEY',
      mariadb: 'INT AUTO_INCREMENT PRIMARY KEY',
    }[this.kind];
    const backticks = (_all, name) => `\`${name.replaceAll('""', '"').replaceAll('`', '``')}\``;
    const text =
      this.kind === 'mariadb'
        ? statement.replace(/'(?:[^']|'')*'|"((?:[^"]|"")*)"/g, (all, name) =>
            name ? backticks(all, name) : all,
          )
        : statement;
    return this.dataSource.query(text.replaceAll('SERIAL_KEY', serial), parameters);
  }

  /** The values of one expression, as the database itself prints them. */
  async texts(expression: string, from: string): Promise<(string | null)[]> {
    const rows = await this.query(
      `SELECT CAST(${expression} AS ${this.kind === 'mariadb' ? 'CHAR' : 'TEXT'}) AS x FROM ${from}`,
    );
    return rows.map(({ x }) => x);
  }

  /** `model` is a table's name or an entity. */
  rows(model: any, options?: any, context?: any) {
    const described =
      typeof model === 'string' ? this.catalog.model(model) : entityModel(this.dataSource, model);
    return new Dataset(described, options).for(context);
  }
}

/** A database for the enclosing `describe`. `reset` runs before each test. */
export function useDatabase(
  kind: DatabaseKind,
  schema: string[],
  reset: string[] = [],
  options?: object,
) {
  const database = new TestDatabase(kind);
  beforeAll(() => database.open(schema, options));
  beforeEach(async () => {
    for (const statement of reset) await database.query(statement);
    database.statements.length = 0;
  });
  return database;
}

/** Runs `work` with the server's own clock in another zone. Jest's `process` is only a copy. */
export async function inTimeZone(zone: string, work: () => Promise<void>) {
  const { env } = runInThisContext('process');
  const earlier = env.TZ;
  env.TZ = zone;
  try {
    expect(new Intl.DateTimeFormat().resolvedOptions().timeZone).toBe(zone);
    await work();
  } finally {
    if (earlier === undefined) delete env.TZ;
    else env.TZ = earlier;
  }
}

export const column = (page, name) => page.rows.map((row) => row[name]);
export const where = (property, operator, value?) => ({ filter: [{ property, operator, value }] });
