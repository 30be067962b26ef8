import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { DataSource, type DataSourceOptions } from 'typeorm';

type Extras = Partial<
  Pick<DataSourceOptions, 'entities' | 'subscribers' | 'logging' | 'logger' | 'poolSize'>
>;

const DRIVERS = {
  postgres: 'pg',
  mysql: 'mysql2',
  mariadb: 'mysql2',
  'better-sqlite3': 'better-sqlite3',
};
const CONNECT_TIMEOUT_MS = 10_000;

/**
 * Connects to an existing database: a SQLite file, or a `postgres://`, `mysql://` or `mariadb://`
 * URL. It creates and alters nothing. Close it with `destroy()`.
 */
export async function openDatabase(location: string, extras: Extras = {}): Promise<DataSource> {
  const options = optionsFor(location);
  requireDriver(DRIVERS[options.type as keyof typeof DRIVERS]);
  const dataSource = await new DataSource({ ...extras, ...options } as DataSourceOptions)
    .initialize()
    .catch((cause: unknown) => explain(cause, location));
  // SQLite opens any file, and looks into it only when it is asked something.
  if (options.type === 'better-sqlite3') {
    await dataSource.query('PRAGMA schema_version').catch(async (cause: unknown) => {
      await dataSource.destroy();
      explain(cause, location);
    });
  }
  return dataSource;
}

function explain(cause: unknown, location: string): never {
  const { code } = cause as { code?: string };
  if (code === 'SQLITE_NOTADB' || code === 'SQLITE_CANTOPEN' || code === 'SQLITE_CORRUPT')
    throw new Error(`${location} is no SQLite database that can be read (${code}).`, { cause });
  throw cause;
}

export function requireDriver(name: string, from: string = import.meta.url): void {
  try {
    createRequire(from).resolve(name);
  } catch (cause) {
    throw new Error(
      `This database needs the driver ${name}. Install it with "npm install ${name}".`,
      { cause },
    );
  }
}

/** A driver's own complaint would quote the URL, with its password. */
function checkUrl(url: string): void {
  // PostgreSQL's URLs may leave out the host, which others may not.
  const parsed = URL.parse(url) ?? URL.parse(url.replace('@/', '@localhost/'));
  const isEncoded = !/%(?![\da-f]{2})/i.test(url);
  if (!parsed || !isEncoded)
    throw new Error(
      'The database URL is malformed. In a password, write / as %2F, # as %23, ? as %3F and % as %25.',
    );
  if (parsed.pathname.length <= 1 && !url.startsWith('postgres'))
    throw new Error('The database URL must end in the name of a database.');
}

function optionsFor(location: string): DataSourceOptions {
  const scheme = /^(\w{2,}):\/\//.exec(location)?.[1];
  if (scheme && /^(postgres|postgresql|mysql|mariadb)$/.test(scheme)) checkUrl(location);
  switch (scheme) {
    case 'postgres':
    case 'postgresql':
      return {
        type: 'postgres',
        url: location,
        connectTimeoutMS: CONNECT_TIMEOUT_MS,
        installExtensions: false,
      };
    case 'mysql':
    case 'mariadb':
      return { type: scheme, url: location, connectTimeout: CONNECT_TIMEOUT_MS };
    case undefined:
      if (!existsSync(location)) throw new Error(`There is no SQLite file at ${location}.`);
      return { type: 'better-sqlite3', database: location, fileMustExist: true };
    default:
      // The rest of the URL may hold a password.
      throw new Error(
        `"${scheme}://" is not supported. Use postgres://, mysql://, mariadb:// or a SQLite file.`,
      );
  }
}
