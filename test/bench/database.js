import pg from 'pg';

const SERVER = process.env.POSTGRES_URL ?? 'postgres://postgres@127.0.0.1:5432/postgres';
const SIZES = { small: 3500, million: 1_000_000, large: 10_000_000 };

async function run(url, ...statements) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    for (const statement of statements.slice(0, -1)) await client.query(statement);
    return (await client.query(statements.at(-1))).rows;
  } finally {
    await client.end();
  }
}

/** Resolves to its URL. It is filled once, and kept for the next run. */
async function database(name, statements) {
  const url = Object.assign(new URL(SERVER), { pathname: name }).href;
  const [known] = await run(
    SERVER,
    `SELECT shobj_description(oid, 'pg_database') AS note FROM pg_database WHERE datname = '${name}'`,
  );
  if (known?.note === 'filled') return url;
  console.error(`Filling the database ${name}…`);
  await run(SERVER, `DROP DATABASE IF EXISTS ${name}`, `CREATE DATABASE ${name}`);
  await run(url, ...statements, 'VACUUM ANALYZE', `COMMENT ON DATABASE ${name} IS 'filled'`);
  return url;
}

export function ordersDatabase() {
  const orders = Object.entries(SIZES).flatMap(([table, size]) => [
    `CREATE TABLE ${table} AS SELECT n AS id, ('ORD-' || md5(n::text))::varchar AS reference, (n % 100000 / 100.0)::numeric(12, 2) AS total,
      timestamptz '2020-01-01Z' + n * interval '7.001 seconds' AS "placedAt", n % 3 = 0 AS paid, (n * 7919::bigint % 10000 + 1)::int AS "customerId"
      FROM generate_series(1, ${size}) n`,
    `ALTER TABLE ${table} ADD PRIMARY KEY (id), ADD FOREIGN KEY ("customerId") REFERENCES customer`,
    `CREATE INDEX ON ${table} ("customerId")`,
  ]);
  return database('ext_bench', [
    'CREATE TABLE customer (id int PRIMARY KEY, name varchar NOT NULL)',
    "INSERT INTO customer SELECT n, 'Customer ' || left(md5(n::text), 10) FROM generate_series(1, 10000) n",
    'CREATE INDEX ON customer (name)',
    ...orders,
  ]);
}

export function tablesDatabase(count) {
  const table = (_, n) =>
    `CREATE TABLE t${n} (id serial PRIMARY KEY, name varchar(30), day date, amount numeric(8, 2), up int REFERENCES t${Math.max(0, n - 1)})`;
  return database(`ext_bench_${count}`, Array.from({ length: count }, table));
}

export async function serverVersion() {
  return (await run(SERVER, 'SHOW server_version'))[0].server_version.split(' ')[0];
}
