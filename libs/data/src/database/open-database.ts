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
  return new DataSource({ ...extras, ...options } as DataSourceOptions).initialize();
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

function optionsFor(location: string): DataSourceOptions {
  const scheme = /^(\w{2,}):\/\//.exec(location)?.[1];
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
