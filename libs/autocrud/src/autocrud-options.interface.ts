import type { CanActivate, InjectionToken, ModuleMetadata, Type } from '@nestjs/common';
import type { ComponentClass, ExtComponentsOptions } from 'nestjs-ext-components';
import type { Conversions } from 'nestjs-ext-components/data';
import type { ImportLimits } from 'nestjs-ext-components/widgets';
import type { DataSourceOptions } from 'typeorm';

export type Guard = CanActivate | Type<CanActivate>;

/** Each is `true` by default, and passes down from site to database to table unless set lower. */
export interface Allowances {
  createAllowed?: boolean;
  updateAllowed?: boolean;
  deleteAllowed?: boolean;
  exportAllowed?: boolean;
  /** An import also needs to be allowed to create or to update. */
  importAllowed?: boolean;
}

/** What a site says about one table. */
export interface TableSettings extends Allowances {
  /** Removes it from menus, links, labels and routes. */
  hidden?: boolean;
  /** The columns of the list, in order. The form keeps the rest. */
  columns?: string[];
  /** By column. */
  headings?: Record<string, string>;
  /** Removes columns everywhere. */
  exclude?: string[];
  /** The column that names its rows where other tables refer to them. */
  displayName?: string;
  /** Shown instead of the generated grid. */
  component?: ComponentClass;
}

/** What a site says about one database. */
export interface DatabaseSettings extends Allowances {
  /** Removes it with all its tables. */
  hidden?: boolean;
  tables?: Record<string, TableSettings>;
}

/** One view of the data. */
export interface SiteSettings extends Allowances {
  /** Beside the module's. */
  guards?: Guard[];
  /** `browse` serves only the read-only pages without JavaScript, and allows no write. */
  frontEnd?: 'full' | 'browse';
  title?: string;
  databases?: Record<string, DatabaseSettings>;
}

/** A database to show. */
export interface DatabaseSource {
  /** A SQLite file, or a `postgres://`, `mysql://` or `mariadb://` URL. Give this or `dataSource`. */
  url?: string;
  /** With `url`: classes, or patterns of files. Without any, the catalog is read. */
  entities?: DataSourceOptions['entities'];
  /** The provider of a `DataSource`. */
  dataSource?: InjectionToken;
  /** Reads the catalog although there are entities. */
  catalog?: boolean;
  /** In URLs and settings. The database's own name by default, or the file's without its extension. */
  name?: string;
}

/** What a configuration file can hold too, apart from guards and components. */
export interface AutoCrudSettings {
  /** Where it sits. `autocrud` by default; it may be empty. */
  path?: string;
  /** By name. `default` has the short URLs, and is the only one unless others are given. */
  sites?: Record<string, SiteSettings>;
  /** Allows no write, whatever the sites say. */
  readOnly?: boolean;
  /** Records each write, and offers undo. Each database needs the table `ext_history`. */
  history?: boolean;
  /** Shows other people's changes as they happen. */
  live?: boolean;
  importLimits?: Partial<ImportLimits>;
  /** Folders in which to look for page templates, in order, before the built-in ones. */
  templates?: string[];
  /** Of the HTML pages. `utf-8` by default. */
  charset?: string;
  /** The URL of Ext JS's `build` folder, when something else serves it. */
  extjsUrl?: string;
}

/** The options of `AutoCrudModule.forRoot()`. */
export interface AutoCrudOptions extends AutoCrudSettings, Pick<ModuleMetadata, 'imports'> {
  /** For all sites. Each site needs some, here or of its own, unless `access` is `public`. */
  guards?: Guard[];
  /** Says that no guards are wanted here, although global ones still apply. */
  access?: 'public';
  /** All TypeORM data sources of the application by default. A string is a `url`. */
  databases?: (string | DatabaseSource)[];
  /** Replaces, or adds to, the conversion of values by column type. */
  types?: Conversions;
  /** A YAML or JSON file with settings. Those given here go on top of it. */
  config?: string;
  /** The options of `ExtComponentsModule`, or `false` if the application imports that itself. */
  components?: ExtComponentsOptions | false;
}

export const OPTIONS = Symbol('AutoCrudOptions');
