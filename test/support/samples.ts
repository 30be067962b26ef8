import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDatabase, type DatabaseKind, TestDatabase } from './databases.js';

const FILES = {
  Chinook: {
    sqlite: ['chinook/chinook.sqlite'],
    postgres: ['chinook/postgresql.sql'],
    mariadb: ['chinook/mysql.sql'],
  },
  Sakila: { postgres: ['sakila/postgresql-schema.sql', 'sakila/postgresql-data.sql'] },
};

export const SAMPLES = Object.entries(FILES).flatMap(([name, kinds]) =>
  Object.keys(kinds).map((kind) => [name, kind as DatabaseKind] as const),
);

function read(path) {
  if (!process.env.SAMPLE_DATABASES)
    throw new Error('Set SAMPLE_DATABASES to the folder of the sample databases.');
  return readFileSync(join(process.env.SAMPLE_DATABASES, path));
}

/** Loads a sample into a database of the test's own, leaving out its scripts' choice of one. */
export async function loadSample(name: string, kind: DatabaseKind) {
  const paths = FILES[name][kind];
  const location = await createDatabase(kind);
  if (kind === 'sqlite') writeFileSync(location, read(paths[0]));
  else {
    const input = paths
      .map(read)
      .join('\n')
      .replace(/^((DROP|CREATE) DATABASE|USE |\\c ).*$/gm, '');
    const { hostname, port, username, password, pathname } = new URL(location);
    const [command, ...args] =
      kind === 'postgres'
        ? ['psql', '-q', location]
        : [
            'mariadb',
            '--default-character-set=utf8mb4',
            '-h',
            hostname,
            '-P',
            port || '3306',
            '-u',
            username,
            pathname.slice(1),
          ];
    execFileSync(command, args, {
      input,
      stdio: 'pipe',
      env: { ...process.env, MYSQL_PWD: password },
    });
  }
  return new TestDatabase(kind, location).open();
}
