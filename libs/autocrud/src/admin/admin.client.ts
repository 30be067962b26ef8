import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { TableEntry } from '../sites/site-database.js';
import type { TableViewClient } from '../tables/table-view.client.js';
import type { Admin, AdminOptions } from './admin.component.js';
import { currentPlace, type Place, urlOf } from './place.browser.js';
import { TableList } from './table-list.browser.js';

interface Tabs extends Ext.Panel {
  getActiveTab(): TableViewClient | null | undefined;
}

interface Settings extends AdminOptions {
  siteTitle: string;
  databases: string[];
  shortNames: string[];
  startTables: TableEntry[];
  readonly el: { dom: HTMLElement };
  setSize(width: number, height: number): void;
}

/** Keeps the list, the tabs and the address bar in step. */
export class AdminClient extends ClientComponent<Admin, Ext.Panel & Settings> {
  readonly isAutoCrud = true;

  readonly #views = new Map<string, Promise<TableViewClient>>();
  #list!: TableList;
  #database?: string;
  #opened = 0;
  /** Counts the moves, so that a slow one does not undo a later one. */
  #moves = 0;
  #isMoving = false;

  override beforeConstruct(config: Ext.Config): void {
    const choose = ({ name, kind }: { name: string; kind: string }): void =>
      void this.goTo(
        kind === 'database' ? { database: name } : { database: this.#database, table: name },
      );
    this.#list = new TableList(this, choose, () => void this.goTo({}));
    const tabs = { xtype: 'tabpanel', itemId: 'tabs', region: 'center', bodyCls: 'autocrud-stage' };
    Object.assign(
      config,
      this.toExtConfig({ layout: 'border', height: 400, items: [this.#list.config, tabs] }),
    );
  }

  override afterRender(): void {
    super.afterRender();
    // Not a viewport, which would cover the page's footer.
    const stage = this.el.dom.closest('.autocrud-main') ?? document.documentElement;
    new ResizeObserver(() => this.setSize(stage.clientWidth, stage.clientHeight)).observe(stage);

    this.#tabs.on('tabchange', () => this.#isMoving || this.#record('pushState'));
    this.#tabs.on('remove', () => this.#tabs.items.getCount() === 0 && this.#record('pushState'));
    addEventListener('popstate', () => void this.#follow());
    this.#database = this.start.database;
    this.#showList(this.startTables);
    queueMicrotask(() => void this.#follow());
  }

  /** Shows a database, a table, or some of its rows, as a new step in the browser's history. */
  async goTo(place: Place): Promise<void> {
    if (await this.#show(place)) this.#record('pushState', place);
  }

  get #tabs(): Tabs {
    return this.down<Tabs>('#tabs') as Tabs;
  }

  async #follow(): Promise<void> {
    const place = currentPlace(this.rootUrl, this.shortNames);
    if (!place.filter) this.notify(this.t('badFilter'), { duration: 6000 });
    const [only, second] = this.databases;
    await this.#show({
      ...place,
      database: place.database ?? (second === undefined ? only : undefined),
    });
  }

  /** Resolves to `false` if the user has moved on meanwhile. */
  async #show({ database, table, filter, row }: Place): Promise<boolean> {
    const move = ++this.#moves;
    const isOther = database !== this.#database;
    const entries = isOther && database !== undefined ? await this.server.tables(database) : [];
    const address = database !== undefined && table !== undefined ? { database, table } : undefined;
    const conditions =
      address && row !== undefined ? await this.server.locate(address, row) : filter;
    const view = address && (await this.#viewOf(address, conditions));
    if (move !== this.#moves) return false;

    this.#isMoving = true;
    this.#database = database;
    if (isOther) this.#showList(entries);
    if (view) this.#tabs.setActiveItem(view);
    if (conditions) view?.showRows(conditions);
    this.#isMoving = false;
    this.#mark(view ? table : undefined);
    return true;
  }

  #viewOf(
    context: { database: string; table: string },
    conditions: Place['filter'],
  ): Promise<TableViewClient> {
    const id = JSON.stringify(context);
    const known = this.#views.get(id);
    if (known) return known;
    const prepare = (view: TableViewClient): void => {
      // Before it is placed, so that its first read is the right one.
      if (conditions) view.showRows(conditions);
      view.on('destroy', () => this.#views.delete(id));
      view.on(
        'filterchange',
        () => this.#isMoving || view !== this.#tabs.getActiveTab() || this.#record('replaceState'),
      );
    };
    const view = this.loadChild<TableViewClient>('table', {
      context,
      itemId: `table-${++this.#opened}`,
      container: this.#tabs,
      append: true,
      callback: prepare,
    });
    this.#views.set(id, view);
    view.catch(() => this.#views.delete(id));
    return view;
  }

  /** Puts a place into the address bar; by default that of the active tab. */
  #record(method: 'pushState' | 'replaceState', given?: Place): void {
    const view = this.#tabs.items.getCount() > 0 ? this.#tabs.getActiveTab() : undefined;
    const isOfView = view && (!given || (given.table !== undefined && given.row === undefined));
    const place = isOfView ? view.place : (given ?? { database: this.#database });
    const url = urlOf(this.rootUrl, this.start.site, place);
    if (url !== location.pathname + location.search) history[method](null, '', url);
    if (place.database === this.#database) this.#mark(place.table);
    else void this.#show({ ...place, filter: undefined });
  }

  #showList(entries: TableEntry[]): void {
    const { databases } = this;
    const database = this.#database;
    if (database === undefined)
      this.#list.show(
        this.t('databases'),
        databases.map((name) => ({ name, kind: 'database' })),
        false,
      );
    else this.#list.show(database, entries, databases.length > 1);
    // The stylesheet shows it while there is no tab.
    this.el.dom.style.setProperty(
      '--autocrud-hint',
      JSON.stringify(this.t(database === undefined ? 'chooseDatabase' : 'chooseTable')),
    );
  }

  #mark(table?: string): void {
    this.#list.mark(table);
    document.title = [table, this.#database, this.siteTitle]
      .filter((part) => part !== undefined)
      .join(' · ');
  }
}
