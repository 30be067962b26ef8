import { parse } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { DiscoveryService, ModuleRef } from '@nestjs/core';
import { openDatabase } from 'nestjs-ext-components/data';
import { LiveRows } from 'nestjs-ext-components/widgets';
import { DataSource } from 'typeorm';
import { type DatabaseSource, OPTIONS } from '../autocrud-options.interface.js';
import type { ResolvedOptions } from '../settings/resolve-options.js';
import { Source } from './source.js';

/** Finds, or opens, the databases to show. It closes those that it has opened. */
@Injectable()
export class Sources implements OnApplicationShutdown {
  private readonly opened: DataSource[] = [];

  constructor(
    @Inject(OPTIONS) private readonly options: ResolvedOptions,
    private readonly discovery: DiscoveryService,
    private readonly liveRows: LiveRows,
    private readonly moduleRef: ModuleRef,
  ) {}

  async open(): Promise<Source[]> {
    const given = this.options.databases?.map((each) =>
      typeof each === 'string' ? { url: each } : each,
    );
    const found: [DataSource, DatabaseSource][] = [];
    for (const each of given ?? []) found.push([await this.connect(each), each]);
    if (!given)
      found.push(
        ...this.discover().map((dataSource): [DataSource, DatabaseSource] => [dataSource, {}]),
      );
    if (found.length === 0)
      throw new Error(
        'AutoCrudModule finds no TypeORM data source. Provide one, or give it "databases".',
      );

    const sources = new Map<string, Source>();
    for (const [
      dataSource,
      { name = nameOf(dataSource), catalog = dataSource.entityMetadatas.length === 0 },
    ] of found) {
      if (name.includes('/'))
        throw new Error(
          `"${name}" cannot name a database in a URL. Give it a "name" under "databases".`,
        );
      let free = name;
      for (let count = 2; sources.has(free); count++) free = `${name}-${count}`;
      this.liveRows.watch(dataSource);
      if (this.options.history) await assertHistoryTable(dataSource, free);
      sources.set(free, new Source(free, dataSource, catalog, this.options.types));
    }
    return [...sources.values()];
  }

  async onApplicationShutdown(): Promise<void> {
    for (const dataSource of this.opened.splice(0)) await dataSource.destroy();
  }

  private async connect({ url, entities, dataSource: token }: DatabaseSource): Promise<DataSource> {
    if ((url === undefined) === (token === undefined))
      throw new Error('Each of the "databases" needs either "url" or "dataSource".');
    if (token !== undefined) return this.moduleRef.get<DataSource>(token, { strict: false });
    const dataSource = await openDatabase(url as string, { entities });
    this.opened.push(dataSource);
    if (entities && dataSource.entityMetadatas.length === 0)
      throw new Error(`There are no entities in ${JSON.stringify(entities)}.`);
    return dataSource;
  }

  private discover(): DataSource[] {
    const instances = this.discovery.getProviders().map(({ instance }): unknown => instance);
    return [...new Set(instances.filter((instance) => instance instanceof DataSource))];
  }
}

async function assertHistoryTable(dataSource: DataSource, name: string): Promise<void> {
  await dataSource.query('SELECT 1 FROM ext_history WHERE 1 = 0').catch((cause: unknown) => {
    throw new Error(
      `"history" needs the table ext_history in ${name}. Create it with createHistoryTable().`,
      { cause },
    );
  });
}

function nameOf({ driver, options }: DataSource): string {
  const name = driver.database ?? '';
  if (options.type !== 'better-sqlite3') return name || options.type;
  return name === ':memory:' ? 'memory' : parse(name).name;
}
