import { ExtError } from 'nestjs-ext-components';
import type { SiteSettings } from '../autocrud-options.interface.js';
import type { Source } from '../databases/source.js';
import { own } from './own.js';
import { type SharedSettings, SiteDatabase } from './site-database.js';
import type { SiteTable } from './site-table.js';

/** A table that is asked for may be new, but not so new that each wrong name should cost a catalog. */
const RETRY_AGE_MS = 1000;

/** One view of the databases. What it hides gets the same answer as what does not exist. */
export class Site {
  constructor(
    readonly name: string,
    readonly settings: SiteSettings,
    private readonly sources: Source[],
    private readonly shared: SharedSettings,
  ) {}

  get title(): string {
    return this.settings.title ?? 'AutoCRUD';
  }

  get databaseNames(): string[] {
    return this.sources
      .map(({ name }) => name)
      .filter((name) => !own(this.settings.databases, name)?.hidden);
  }

  /** `maxAge` is that of its catalog, in milliseconds. */
  async database(name: string, maxAge?: number): Promise<SiteDatabase> {
    const source = this.sources.find((each) => each.name === name);
    if (!source || !this.databaseNames.includes(name))
      throw new ExtError('NOT_FOUND', `There is no database "${name}".`);
    return this.viewOf(source, maxAge);
  }

  async table(database: string, name: string, maxAge?: number): Promise<SiteTable> {
    const known = await this.database(database, maxAge);
    return known.find(name) ?? (await this.database(database, RETRY_AGE_MS)).table(name);
  }

  /** Stops start-up if the settings name a database, a table or a column that does not exist. */
  async checkNames(): Promise<void> {
    for (const name of Object.keys(this.settings.databases ?? {})) {
      const path = `sites.${this.name}.databases.${name}`;
      const source = this.sources.find((each) => each.name === name);
      if (!source)
        throw new Error(
          `"${path}" is no database. There are: ${this.sources.map((each) => each.name).join(', ')}.`,
        );
      (await this.viewOf(source)).checkNames(path);
    }
  }

  private async viewOf(source: Source, maxAge?: number): Promise<SiteDatabase> {
    const { databases, frontEnd, ...allowances } = this.settings;
    const settings = { ...allowances, ...withoutUndefined(own(databases, source.name)) };
    return new SiteDatabase(source.name, await source.schema(maxAge), settings, {
      ...this.shared,
      ...(frontEnd === 'browse' && { readOnly: true }),
    });
  }
}

function withoutUndefined(settings: object = {}): object {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
