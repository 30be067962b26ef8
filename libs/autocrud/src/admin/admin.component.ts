import { Inject } from '@nestjs/common';
import { IsString } from 'class-validator';
import {
  Child,
  type ChildOptions,
  Component,
  Endpoint,
  type ExtConfig,
  ExtError,
} from 'nestjs-ext-components';
import { type Condition, Container } from 'nestjs-ext-components/widgets';
import { type Address, DEFAULT_SITE } from '../routes/address.js';
import type { TableEntry } from '../sites/site-database.js';
import type { Site } from '../sites/site.js';
import { Sites } from '../sites/sites.service.js';
import { TableView } from '../tables/table-view.component.js';
import type { AdminClient } from './admin.client.js';

export class TableContext {
  @IsString() database!: string;
  @IsString() table!: string;
}

export interface AdminOptions {
  /** What the page was asked for. */
  start: Address;
  /** The URL of the module's path. */
  rootUrl: string;
}

/** The Ext JS application of one site: a list of tables, and a tab for each open one. */
@Component({
  name: 'AutoCrud',
  abstract: true,
  locales: '../locales',
  styles: ['./admin.css'],
  translations: [
    'databases',
    'findTable',
    'noTables',
    'chooseDatabase',
    'chooseTable',
    'badFilter',
  ],
})
export abstract class Admin extends Container<AdminOptions, AdminClient> {
  @Inject() private readonly sites!: Sites;

  protected abstract readonly siteName: string;

  override configure(config: ExtConfig): void {
    // A page may be older than the setting.
    if (this.site.settings.frontEnd === 'browse')
      throw new ExtError('FORBIDDEN', 'This site has only pages without JavaScript.');
    config.persistent = true;
    config.persistenceKey = JSON.stringify(['autocrud', this.siteName]);
  }

  override async configureClient(config: ExtConfig & AdminOptions): Promise<void> {
    await super.configureClient(config);
    const { database } = config.start;
    config.siteTitle = this.site.title;
    config.databases = this.site.databaseNames;
    config.shortNames = this.siteName === DEFAULT_SITE ? this.site.databaseNames : [];
    config.startTables = database === undefined ? [] : await this.tables(database);
  }

  @Child(() => TableView) async table({
    database,
    table,
  }: TableContext): Promise<ChildOptions<TableView>> {
    return { siteTable: await this.site.table(database, table), siteName: this.siteName };
  }

  @Endpoint({ readOnly: true }) async tables(database: string): Promise<TableEntry[]> {
    return (await this.site.database(database)).entries;
  }

  /** The conditions that one row meets, and no other. */
  @Endpoint({ readOnly: true }) async locate(
    { database, table }: TableContext,
    key: string,
  ): Promise<Condition[]> {
    const found = await this.site.table(database, table);
    const row = await (
      await found.rows()
    ).get(key, { fields: found.model.key.map(({ name }) => name) });
    return found.model.key.map(({ name }) => ({
      property: name,
      operator: 'eq',
      value: row[name],
    }));
  }

  private get site(): Site {
    return this.sites.get(this.siteName);
  }
}
