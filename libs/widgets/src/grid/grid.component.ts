import {
  Action,
  type ActionOptions,
  Child,
  type ChildOptions,
  Component,
  Endpoint,
  type ExtConfig,
  ExtError,
} from 'nestjs-ext-components';
import type { Model, Page } from 'nestjs-ext-components/data';
import { Move } from '../list/list.dto.js';
import { reorder } from '../list/positions.js';
import { RecordList } from '../list/record-list.js';
import { fieldNames, isDataOnly } from '../model/attribute-names.js';
import type { AnyRules } from '../model/model-options.interface.js';
import { NamedValues } from '../model/named-values.js';
import type { ListQuery } from '../model/protocol.js';
import type { Records, Usage } from '../model/records.js';
import { SearchWindow, searchWindowOf } from '../search/search-window.component.js';
import type { GridSettings } from './grid-options.interface.js';
import type { GridClient } from './grid.client.js';
import { GridContext, SavedView } from './grid.dto.js';
import { SharedList } from '../team/shared-list.js';
import { followMaster } from './master.js';
import { summarise, type Summary } from './summaries.js';

/** Pages in quick succession share a count. The browser asks `count` if it has no better one. */
const TOTAL_MAX_AGE_MS = 1000;

/** Counting or summing a large table must hold up no other call. */
const ASIDE = { readOnly: true, batched: false, timeout: 300_000 };

/**
 * A grid on a model, with sorting, filters, search and editing.
 *
 * @example @Child(() => Grid) books(): GridOptions<Book> { return { model: Book, columns: ['title', 'author.name'] }; }
 */
@Component({
  name: 'ExtWidgets.Grid',
  extend: 'Ext.grid.Panel',
  context: GridContext,
  translations: [
    ...[
      'quickSearch',
      'filter',
      'clearFilters',
      'noFilter',
      'noMatch',
      'noMaster',
      'rows.one',
      'rows.many',
      'rows.about',
      'rows.part',
    ],
    ...[
      'rows.previous',
      'rows.next',
      'rows.goTo',
      'views.menu',
      'views.standard',
      'views.outdated',
    ],
    ...['summary.count', 'summary.sum', 'summary.average', 'summary.min', 'summary.max'],
  ],
  defaults: {
    bbar: [
      'add',
      'edit',
      'duplicate',
      'delete',
      'apply',
      'revert',
      'addInForm',
      'editInForm',
      'search',
      'undo',
      'history',
      'export',
      'import',
    ],
  },
})
export class Grid<
  Entity = unknown,
  Computed extends string = never,
  Client = GridClient,
  Context extends GridContext = GridContext,
> extends SharedList<Entity, GridSettings<Entity, Computed>, Client, Context> {
  /** Set by a detail grid, whose call does not carry this one's context. */
  #masterKeys?: string[];

  @Action() async search(): Promise<ActionOptions> {
    return { icon: 'search', enableToggle: true, excluded: !(await this.may('read')) };
  }

  @Child(() => SearchWindow) async searchWindow(): Promise<ChildOptions> {
    return searchWindowOf(await this.records(), this.settings.windows?.search);
  }

  /** One page of rows, with the summaries of its groups. */
  @Endpoint({ readOnly: true }) async read(
    query: ListQuery,
  ): Promise<Page & { groups?: Summary[] }> {
    const records = await this.records();
    if (!query?.start) await this.noteScopeSize();
    const page = await records.list(query, TOTAL_MAX_AGE_MS);
    if (query.groupBy === undefined || page.rows.length === 0) return page;
    return { ...page, groups: await summarise(records, query, page.rows) };
  }

  /** The true total, for when a page had only an estimate. */
  @Endpoint(ASIDE) async count(query: ListQuery): Promise<number> {
    const records = await this.records();
    return records.rows.count(records.queryOf(query));
  }

  @Endpoint(ASIDE) async summarise(query: ListQuery): Promise<Summary | undefined> {
    return (await summarise(await this.records(), query))[0];
  }

  @Endpoint() async moveRows(move: Move): Promise<void> {
    const { position } = this.settings;
    const { rows } = await this.records();
    if (position === undefined || !rows.canWrite(position, 'update'))
      throw new ExtError('FORBIDDEN', 'These rows cannot be moved.');
    await rows.transaction(() => reorder(rows, position, move));
    for (const key of move.keys) await this.changed({ operation: 'update', key });
  }

  @Endpoint() saveView(view: SavedView): Promise<SavedView[]> {
    return this.views.save(view);
  }

  @Endpoint() deleteView(name: string): Promise<SavedView[]> {
    return this.views.delete(name);
  }

  override validateConfig(config: ExtConfig): void | Promise<void> {
    const settings = config as GridSettings;
    const isGroupable = (settings.groupable ??= settings.groupBy !== undefined);
    const needsPages = this.editing !== 'form' || isGroupable;
    settings.paging ??= needsPages ? 'pages' : 'scroll';
    if (needsPages && settings.paging === 'scroll') {
      throw new Error(
        `The grid "${this.componentName}" cannot have ${isGroupable ? 'groups' : 'inline editing'} ` +
          "while it scrolls without end. Set \"paging\" to 'pages' or 'none'.",
      );
    }
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    await super.configureClient(config);
    const records = await this.records();
    const { order = [] } = records.source.rules;
    const { savedViews, groupBy, filters = [] } = this.settings;
    for (const name of [groupBy ?? [], filters.map(({ property }) => property)].flat()) {
      if (!records.usage.shown.includes(name))
        throw new Error(
          `The grid "${this.componentName}" groups or filters by "${name}", which is not among its columns.`,
        );
    }
    // The headers can show the order only if all of it is by columns.
    const isShown = order.every(({ property }) =>
      records.shown.some(
        (each) => each.name === property && each.config.sort !== false && records.canRead(each),
      ),
    );
    config.initialSort = isShown ? order : [];
    config.savedViews = savedViews !== false && (await this.views.list());
  }

  /** @internal */
  protected override usage(model: Model, rules: AnyRules): Usage {
    const live = this.settings.liveSearch?.map((field) =>
      typeof field === 'string' ? field : field.name,
    );
    const searchable = fieldNames(model, rules).filter((name) => !isDataOnly(rules, name));
    return Object.assign(super.usage(model, rules), { queried: [...searchable, ...(live ?? [])] });
  }

  /** @internal */
  protected override async settleRules(): Promise<AnyRules> {
    const rules = await super.settleRules();
    const { master } = this.settings;
    if (master === undefined) return rules;
    const { name, relation } =
      typeof master === 'string' ? { name: master, relation: undefined } : master;
    const [key, ...further] = this.#masterKeys ?? this.context.masterKeys ?? [];
    return followMaster(
      rules,
      await this.findModel(),
      await this.recordsOfMaster(name, further),
      key,
      relation,
    );
  }

  private async recordsOfMaster(name: string, keys: string[]): Promise<Records> {
    const master: unknown = await this.parent?.child(name);
    if (!(master instanceof RecordList))
      throw new Error(
        `The master "${name}" of "${this.componentName}" must be a grid or a tree with the same parent.`,
      );
    if (master instanceof Grid) master.#masterKeys = keys;
    return (master as unknown as Grid).records();
  }

  private get views(): NamedValues<SavedView> {
    if (this.settings.savedViews === false)
      throw new ExtError('FORBIDDEN', 'This grid has no saved views.');
    return new NamedValues(this.widgetState, 'view');
  }

  private get settings(): GridSettings {
    return this.config as GridSettings;
  }
}
