import { ExtError } from 'nestjs-ext-components/direct';
import type { DataSource } from 'typeorm';
import { Database } from '../database/database.js';
import type { Model } from '../model/model.js';
import type { Conversions } from '../values/conversions.js';
import { readMysqlCatalog } from './mysql-catalog.js';
import { readPostgresCatalog } from './postgres-catalog.js';
import { readSqliteCatalog } from './sqlite-catalog.js';
import { tableModel } from './table-model.js';
import { relateTables } from './table-relations.js';

const READERS = {
  postgres: readPostgresCatalog,
  mysql: readMysqlCatalog,
  sqlite: readSqliteCatalog,
};

/** The models of a live database's tables and views, as they were when it was read. */
export class Catalog {
  private constructor(
    readonly models: readonly Model[],
    /** The reason, by name, for each table or view that could not be described. */
    readonly unreadable: ReadonlyMap<string, string>,
  ) {}

  static async read(dataSource: DataSource, conversions?: Conversions): Promise<Catalog> {
    const database = Database.of(dataSource);
    const { tables, unreadable } = await READERS[database.dialect.name](database);
    const models = new Map(
      tables.map((table) => [table, tableModel(database, table, conversions)]),
    );
    relateTables(models);
    return new Catalog([...models.values()], unreadable);
  }

  /** A PostgreSQL table outside the current schema is named `schema.table`. */
  model(name: string): Model {
    const model = this.models.find((candidate) => candidate.name === name);
    if (model) return model;
    const reason = this.unreadable.get(name);
    throw new ExtError(
      'NOT_FOUND',
      reason ? `"${name}" cannot be read: ${reason}` : `There is no table "${name}".`,
    );
  }
}
