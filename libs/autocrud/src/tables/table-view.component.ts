import { IsInt, Min } from 'class-validator';
import {
  Child,
  child,
  type ChildOptions,
  Component,
  type ExtConfig,
  ExtError,
} from 'nestjs-ext-components';
import { Container, Form, Grid, Tree } from 'nestjs-ext-components/widgets';
import type { Link, SiteTable } from '../sites/site-table.js';
import { gridOptionsOf, restrictedModelOf } from './grid-options.js';
import { TableGrid } from './table-grid.component.js';
import type { TableViewClient } from './table-view.client.js';

class DetailContext {
  @IsInt() @Min(0) index!: number;
}

interface TableViewOptions {
  siteTable: SiteTable;
  siteName: string;
}

/** The tab of one table: its grid, above the rows that are related to the selected one. */
@Component({
  name: 'AutoCrud.TableView',
  serverOnly: ['siteTable', 'siteName'],
  defaults: { layout: 'border', closable: true, persistent: true },
})
export class TableView extends Container<TableViewOptions, TableViewClient> {
  override configure(config: ExtConfig): void {
    config.persistenceKey = this.keyOf('layout');
    config.items = [child('grid', { region: 'center' })];
  }

  override async configureClient(config: ExtConfig & TableViewOptions): Promise<void> {
    await super.configureClient(config);
    const { name, database } = this.options.siteTable;
    config.title = name;
    config.address = { database: database.name, table: name };
    const { details } = this;
    const items = details.map((link, index) => ({
      title: titleOf(link, details),
      layout: 'fit',
      index,
      listeners: { boxready: 'onDetailShown' },
    }));
    if (items.length > 0)
      config.items?.push({
        xtype: 'tabpanel',
        itemId: 'details',
        region: 'south',
        height: '42%',
        split: true,
        collapsible: true,
        collapseMode: 'mini',
        header: false,
        items,
      });
  }

  @Child(() => TableGrid) grid(): ChildOptions {
    const { siteTable } = this.options;
    const { component } = siteTable.settings;
    const common = { header: false, persistenceKey: this.keyOf('grid') };
    if (!component) return { ...gridOptionsOf(siteTable), ...common, siteTable };
    const isOnModel = [Grid, Tree, Form].some(
      (base) => component.prototype instanceof base || component === base,
    );
    return { ...(isOnModel && restrictedModelOf(siteTable)), ...common, component };
  }

  @Child(() => TableGrid) detail({ index }: DetailContext): ChildOptions {
    const link = this.details[index];
    if (!link) throw new ExtError('NOT_FOUND', 'There are no such related rows.');
    const { other, relation } = link;
    return {
      ...gridOptionsOf(other),
      siteTable: other,
      master: { name: 'grid', relation: relation.name },
      header: false,
      quickSearch: false,
      savedViews: false,
      persistenceKey: this.keyOf('detail', other.name, relation.name),
    };
  }

  /** A catalog's junction is among the tables that refer to this one, but that of entities is no table. */
  private get details(): Link[] {
    const { siteTable } = this.options;
    const { component = Grid } = siteTable.settings;
    if (![Grid, Tree].some((base) => component === base || component.prototype instanceof base))
      return [];
    const isTwoSided = ({ relation, other }: Link): boolean =>
      other.model.relations.some(
        (back) => back !== relation && back.junction?.model === relation.junction?.model,
      );
    const across = siteTable.manyToMany.filter(
      (link) => link.relation.junction?.model.isEntity && isTwoSided(link),
    );
    // The generated grid would get round whatever a table's own component forbids.
    return [...siteTable.referrers, ...across].filter(({ other }) => !other.settings.component);
  }

  private keyOf(...parts: string[]): string {
    const { siteName, siteTable } = this.options;
    return JSON.stringify([
      'autocrud',
      siteName,
      siteTable.database.name,
      siteTable.name,
      ...parts,
    ]);
  }
}

function titleOf({ other, relation }: Link, all: Link[]): string {
  const hasTwin = all.filter((link) => link.other.name === other.name).length > 1;
  return hasTwin || (relation.target === other.model && relation.isOwner)
    ? `${other.name} (${other.titleOf(relation)})`
    : other.name;
}
