import {
  Action,
  type ActionOptions,
  Component,
  Endpoint,
  type ExtConfig,
  ExtError,
  readableName,
} from 'nestjs-ext-components';
import { type Condition, Grid } from 'nestjs-ext-components/widgets';
import { type Consequence, consequencesOf } from '../sites/consequences.js';
import type { SiteTable } from '../sites/site-table.js';
import type { TableGridClient } from './table-grid.client.js';

/** No page of the grid has more rows. */
const MAX_KEYS = 200;

/** The generated grid. It leads along foreign keys, and says what deleting would do. */
@Component({
  name: 'AutoCrud.TableGrid',
  serverOnly: ['siteTable'],
  locales: '../locales',
  translations: [
    ...['thisRow', 'follow', 'noTarget', 'deleting.refuse', 'deleting.cascade', 'deleting.clear'],
    ...['deleting.links', 'deleting.inTable', 'deleting.elsewhere', 'deleting.impossible'],
  ],
  defaults: {
    bbar: [
      'add',
      'edit',
      'duplicate',
      'delete',
      'search',
      'goTo',
      'undo',
      'history',
      'export',
      'import',
    ],
    contextMenu: ['edit', 'duplicate', 'delete', 'goTo', 'history'],
  },
})
export class TableGrid extends Grid<unknown, never, TableGridClient> {
  @Action() goTo(): ActionOptions {
    const { references, model, columns } = this.siteTable;
    const follows = references.map(({ relation, other }) => {
      const title = this.siteTable.titleOf(relation);
      const text = title === readableName(other.name) ? other.name : `${other.name} (${title})`;
      return { text, relation: relation.name, handler: 'onFollow' };
    });
    const alone = model.key.every((column) => columns.includes(column))
      ? [{ text: this.t('thisRow'), handler: 'onShowAlone' }]
      : [];
    const menu = [...follows, ...alone];
    return {
      icon: 'arrow-right',
      tooltip: '',
      needsSelection: 'one',
      hideOnClick: false,
      menu,
      excluded: model.key.length === 0 || menu.length === 0,
    };
  }

  /** Where a row's foreign key leads. Nothing if it is NULL. */
  @Endpoint({ readOnly: true }) async follow(
    key: string,
    relation: string,
  ): Promise<{ table: string; filter: Condition[] } | undefined> {
    const link = this.siteTable.references.find((each) => each.relation.name === relation);
    if (!link)
      throw new ExtError('NOT_FOUND', `${this.siteTable.name} has no foreign key "${relation}".`);
    const { pairs } = link.relation;
    const row = await (
      await this.siteTable.rows()
    ).get(key, { fields: pairs.map(([near]) => near.name) });
    const filter = pairs.map(([near, far]): Condition => ({
      property: far.name,
      operator: 'eq',
      value: row[near.name],
    }));
    return filter.some(({ value }) => value === null)
      ? undefined
      : { table: link.other.name, filter };
  }

  @Endpoint({ readOnly: true }) async consequences(keys: string[]): Promise<Consequence[]> {
    if (!(await this.may('destroy')))
      throw new ExtError('FORBIDDEN', `You may not delete rows of ${this.siteTable.name}.`);
    if (!keys || keys.length > MAX_KEYS)
      throw new ExtError('INVALID_INPUT', `The keys must be a list of up to ${MAX_KEYS}.`);
    return consequencesOf(this.siteTable, keys);
  }

  override configureClient(config: ExtConfig): Promise<void> {
    const { database, name } = this.siteTable;
    config.address = { database: database.name, table: name };
    return super.configureClient(config);
  }

  private get siteTable(): SiteTable {
    return this.config.siteTable as SiteTable;
  }
}
