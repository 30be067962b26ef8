import { ExtError } from 'nestjs-ext-components';
import type { Model } from 'nestjs-ext-components/data';
import type {
  AutoCrudSettings,
  DatabaseSettings,
  TableSettings,
} from '../autocrud-options.interface.js';
import type { Schema } from '../databases/schema.js';
import { own } from './own.js';
import { SiteTable } from './site-table.js';

export interface TableEntry {
  name: string;
  kind: 'table' | 'view' | 'unreadable';
}

/** What holds for all tables of a site. */
export type SharedSettings = Pick<
  AutoCrudSettings,
  'readOnly' | 'history' | 'live' | 'importLimits'
>;

/** They hold values of all other tables, and of all users. */
const OWN_TABLES = /(^|\.)ext_(history|store)$/;

/** One database as a site shows it. */
export class SiteDatabase {
  constructor(
    readonly name: string,
    readonly schema: Schema,
    readonly settings: DatabaseSettings,
    readonly shared: SharedSettings,
  ) {}

  get entries(): TableEntry[] {
    const { models, unreadable } = this.schema;
    const all: TableEntry[] = [
      ...[...models].map(
        ([name, { isView }]) => ({ name, kind: isView ? 'view' : 'table' }) as const,
      ),
      ...[...unreadable.keys()].map((name) => ({ name, kind: 'unreadable' }) as const),
    ];
    const { compare } = new Intl.Collator('en', { numeric: true });
    return all
      .filter(({ name }) => !this.settingsOf(name).hidden)
      .sort((a, b) => compare(a.name, b.name));
  }

  /** Nothing if it is hidden. */
  find(table: string | Model): SiteTable | undefined {
    const name = typeof table === 'string' ? table : this.schema.nameOf(table);
    const model = name === undefined ? undefined : this.schema.models.get(name);
    if (name === undefined || !model) return undefined;
    const settings = this.settingsOf(name);
    return settings.hidden ? undefined : new SiteTable(this, name, model, settings);
  }

  table(name: string): SiteTable {
    const table = this.find(name);
    if (table) return table;
    const reason = this.settingsOf(name).hidden ? undefined : this.schema.unreadable.get(name);
    throw reason === undefined
      ? new ExtError('NOT_FOUND', `There is no table "${name}".`)
      : new ExtError('REJECTED', `"${name}" cannot be read: ${reason}`);
  }

  checkNames(path: string): void {
    const { models, unreadable } = this.schema;
    for (const [name, settings] of Object.entries(this.settings.tables ?? {})) {
      const model = models.get(name);
      if (model) new SiteTable(this, name, model, settings).checkNames(`${path}.tables.${name}`);
      else if (!unreadable.has(name))
        throw new Error(`"${path}.tables.${name}" is no table of ${this.name}.`);
    }
  }

  /** An entity that shares another's table is bound by that one's settings too. */
  private settingsOf(name: string): TableSettings {
    if (OWN_TABLES.test(name)) return { hidden: true };
    const { tables } = this.settings;
    const shared = this.schema.models.get(name);
    const parent =
      shared?.discriminator &&
      own(tables, [shared.table.schema ?? [], shared.table.name].flat().join('.'));
    return { ...parent, ...own(tables, name) };
  }
}
