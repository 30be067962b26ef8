import { createHash } from 'node:crypto';
import type { KeyValueStore, WriteOptions } from 'nestjs-ext-components';
import type { DataSource, QueryResult } from 'typeorm';
import { Outages } from '../outages.js';

type Content = [bucket: string, key: string, value: string];

const VERSION = 1;
const SWEEP_INTERVAL_MS = 60_000;
const TYPES = ['postgres', 'mysql', 'mariadb', 'better-sqlite3'];
const INTO =
  'INTO ext_store (bucket_hash, key_hash, version, content, expires_at) VALUES (?, ?, ?, ?, ?)';

/**
 * Keeps state, or sessions and call records, in the table `ext_store` of PostgreSQL, MySQL, MariaDB or
 * SQLite. Give SQLite a data source of its own: on a shared one, a write would fall into any open transaction.
 *
 * @example ExtComponentsModule.forRootAsync({ inject: [DataSource], useFactory: (source) => ({ stateStore: new SqlStore(source) }) })
 */
export class SqlStore implements KeyValueStore {
  private readonly outages = new Outages('The table ext_store');
  private readonly isMysql: boolean;
  private sweptAt = 0;

  constructor(private readonly dataSource: DataSource) {
    const { type } = dataSource.options;
    if (!TYPES.includes(type))
      throw new Error(`SqlStore does not support "${type}". Use one of: ${TYPES.join(', ')}.`);
    this.isMysql = type === 'mysql' || type === 'mariadb';
  }

  /** Creates the table unless it exists. Nothing else ever does. */
  async createTable(): Promise<this> {
    const { isMysql, dataSource } = this;
    // Names go in as hashes, which no collation confuses and no index is too short for.
    await dataSource.query(`CREATE TABLE IF NOT EXISTS ext_store (
      bucket_hash VARCHAR(64) NOT NULL, key_hash VARCHAR(64) NOT NULL, version SMALLINT NOT NULL,
      content ${isMysql ? 'LONGTEXT CHARACTER SET utf8mb4' : 'TEXT'} NOT NULL, expires_at BIGINT,
      PRIMARY KEY (bucket_hash, key_hash)${isMysql ? ', KEY ext_store_expiry (expires_at)' : ''})`);
    if (!isMysql)
      await dataSource.query(
        'CREATE INDEX IF NOT EXISTS ext_store_expiry ON ext_store (expires_at)',
      );
    return this;
  }

  async read(bucket: string): Promise<ReadonlyMap<string, string>> {
    const { records } = await this.query(
      'SELECT content FROM ext_store WHERE bucket_hash = ? AND version = ? AND (expires_at IS NULL OR expires_at > ?)',
      [hash(bucket), VERSION, Date.now()],
    );
    const contents = (records as { content: string }[]).map(
      ({ content }) => JSON.parse(content) as Content,
    );
    return new Map(contents.map(([, key, value]) => [key, value]));
  }

  async write(
    bucket: string,
    key: string,
    value: string,
    { ttl, ifAbsent }: WriteOptions = {},
  ): Promise<boolean> {
    const [id, now] = [hash(bucket), Date.now()];
    const expiry = ttl === undefined ? null : now + Math.ceil(ttl);
    await this.removeExpired(id, now);

    const content = JSON.stringify([bucket, key, value] satisfies Content);
    // As bytes, it does not depend on how the server's SQL mode reads backslashes.
    const row = [id, hash(key), VERSION, this.isMysql ? Buffer.from(content) : content, expiry];
    const { affected } = await this.query(this.insert(ifAbsent), row);
    if (ifAbsent && !affected) return false;
    await this.query('UPDATE ext_store SET expires_at = ? WHERE bucket_hash = ?', [expiry, id]);
    return true;
  }

  async delete(bucket: string, key?: string): Promise<void> {
    const names = key === undefined ? [bucket] : [bucket, key];
    await this.query(
      `DELETE FROM ext_store WHERE bucket_hash = ?${key === undefined ? '' : ' AND key_hash = ?'}`,
      names.map(hash),
    );
  }

  private insert(ifAbsent = false): string {
    const replaced = ['version', 'content', 'expires_at'];
    if (!this.isMysql) {
      const action = ifAbsent
        ? 'NOTHING'
        : `UPDATE SET ${replaced.map((name) => `${name} = excluded.${name}`).join(', ')}`;
      return `INSERT ${INTO} ON CONFLICT (bucket_hash, key_hash) DO ${action}`;
    }
    return ifAbsent
      ? `INSERT IGNORE ${INTO}`
      : `INSERT ${INTO} ON DUPLICATE KEY UPDATE ${replaced.map((name) => `${name} = VALUES(${name})`).join(', ')}`;
  }

  /** That of one bucket always, so that a write does not revive it; the rest now and then. */
  private async removeExpired(bucket: string, now: number): Promise<void> {
    const isDue = now - this.sweptAt > SWEEP_INTERVAL_MS;
    if (isDue) this.sweptAt = now;
    await this.query(
      `DELETE FROM ext_store WHERE expires_at <= ?${isDue ? '' : ' AND bucket_hash = ?'}`,
      isDue ? [now] : [now, bucket],
    );
  }

  private query(statement: string, parameters: unknown[]): Promise<QueryResult> {
    const { dataSource } = this;
    let index = 0;
    const text = statement.replaceAll('?', () => dataSource.driver.createParameter('', index++));
    return this.outages.during(async () => {
      const runner = dataSource.createQueryRunner();
      return runner.query(text, parameters, true).finally(() => runner.release());
    });
  }
}

function hash(name: string): string {
  return createHash('sha256').update(JSON.stringify(name)).digest('hex');
}
