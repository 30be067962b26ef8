import { type EndpointError, type Endpoints, escapeHtml } from 'nestjs-ext-components/client';
import { isSame } from '../editors/entry.browser.js';
import { type Config, Ext, FIRST, halvesOf, type RowRecord } from '../ext/ext.browser.js';
import { onDrop } from '../list/dropping.browser.js';
import { SharedListClient } from '../team/shared-list.client.js';
import { reloadInPlace, renewSelection, saveFocusState } from './keep-place.browser.js';
import { QuietRefresh } from './quiet-refresh.browser.js';
import { listOf } from '../list/table-config.browser.js';
import type { AttributeSpec, Condition, ListQuery, Values } from '../model/protocol.js';
import { AdvancedSearch } from '../search/advanced-search.browser.js';
import { ColumnFilters } from './column-filters.browser.js';
import { type Criteria, CriteriaControls, queryOf } from './criteria.browser.js';
import { followMaster } from './follow-master.browser.js';
import { createStore, pagingBar, topBar } from './grid-config.browser.js';
import type { GridSettings } from './grid-options.interface.js';
import type { Grid } from './grid.component.js';
import type { GridContext, SavedView } from './grid.dto.js';
import { RowSource } from './row-source.browser.js';
import { rowStatus, scrollableRows, showRowStatus } from './row-status.browser.js';
import { viewsButton } from './saved-views.browser.js';
import { SearchBar } from './search-bar.browser.js';
import { Summaries } from './summaries.browser.js';

type Settings = GridSettings & {
  initialSort: Criteria['sort'];
  emptyText: string;
  autoLoad?: boolean;
};

/** The browser side of `Grid`. It fires `beforerefresh`, and `datachange` after each change that it saved. */
export class GridClient extends SharedListClient {
  declare readonly server: Endpoints<Grid>;
  declare context: GridContext;

  readonly #summaries = new Summaries(this);
  readonly #advanced = new AdvancedSearch(this, () => this.#loadFrom(0));
  readonly #quiet = new QuietRefresh({
    grid: this,
    editedRecords: () => this.editedRecords(),
    onRefreshed: () => this.#showTotals(this.#source as RowSource),
  });
  #settings!: Settings;
  #searchBar!: SearchBar;
  #controls!: CriteriaControls;
  #source?: RowSource;
  /** Those of the rows that show, and their page. */
  #applied!: Criteria & { page: number };
  /** In a table too long for one scrollbar, the number of rows before the part that shows. */
  #offset = 0;

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    const settings = (this.#settings = { searchDelay: 500, ...config } as Settings);
    // A buffered store that never loads would not show why it is empty.
    const paging = this.can.read ? (settings.paging ?? 'scroll') : 'none';
    const store = createStore(paging, settings.pageSize, (operation) =>
      (this.#source as RowSource).read(operation),
    );
    this.#searchBar = new SearchBar(this, settings, settings.searchDelay as number, () =>
      this.#loadFrom(0),
    );

    const status =
      paging === 'pages'
        ? []
        : rowStatus(
            this,
            (index) => this.scrollToRow(index),
            () => this.#source as RowSource,
          );
    const top = [
      ...this.#searchBar.items,
      // A filter on a column that is hidden, or out of view, would go unnoticed.
      {
        itemId: 'clearFilters',
        text: this.t('clearFilters'),
        icon: 'filter',
        hidden: true,
        handler: () => this.#clearFilters(),
      },
      '->',
      ...status,
      ...viewsButton(this, config.savedViews as SavedView[] | false, {
        controls: () => this.#controls,
        standard: () => ({ ...this.#standardCriteria(), columns: this.standardColumns }),
        load: () => this.#loadFrom(0),
      }),
    ];
    const bars = [
      topBar(top, !this.can.read || top.length === 2),
      ...(paging === 'pages' ? [pagingBar(store)] : []),
    ];
    config.store = store;
    if (paging === 'scroll') Object.assign(config.viewConfig as Config, { saveFocusState });
    config.dockedItems = [
      ...listOf(config.dockedItems),
      ...listOf(this.toExtConfig({ dockedItems: bars }).dockedItems),
    ];
    config.features = [
      ...listOf(config.features),
      ...this.#summaries.features(Boolean(settings.groupable)),
    ];
    if (config.isOrdered)
      Object.assign(config.viewConfig as Config, {
        plugins: [{ ptype: 'gridviewdragdrop', ddGroup: Ext.id() }],
      });
    // Ext JS has uses of its own for these names.
    delete config.filters;
    delete config.autoLoad;
  }

  override initComponent(): void {
    super.initComponent();
    const filters = new ColumnFilters(this, this.#settings.searchDelay as number, () =>
      this.#loadFrom(0),
    );
    this.#controls = new CriteriaControls(this, filters, this.#searchBar, this.#advanced);
    this.getStore().on('beforeload', () => this.#beforeLoad(), undefined, FIRST);
    this.getStore().on(
      'load',
      (_store, _records, isSuccess: boolean) => isSuccess && this.#afterLoad(),
    );
    this.#controls.set(this.#standardCriteria());
    this.#summaries.attach();
    onDrop(this, (records, target, side) => {
      const move = {
        keys: records.map((record) => record.getId()),
        target: target.getId(),
        after: side === 'after',
      };
      void this.server.moveRows(move).then(() => this.destroyed || this.afterChange());
    });
    this.on('boxready', () => this.#start(), undefined, { single: true });
  }

  /** Reads the rows anew, keeping the page, the scroll position and the selection. */
  reload(): void {
    const store = this.getStore();
    if (!this.rendered) return;
    const first = halvesOf(this)[0]?.getView().all.startIndex ?? 0;
    if (!store.isBufferedStore || store.loading || first === 0) store.load();
    else reloadInPlace(this);
  }

  showChanges(): void {
    if (!this.#source) return;
    void this.#quiet.refresh(this.#source);
  }

  /** Shows the row with this index among all that match, however many they are. */
  scrollToRow(index: number): void {
    const offset = index - (index % this.#span);
    const scroll = (): void =>
      this.getScrollable().scrollTo(
        null,
        (index - offset) * (halvesOf(this)[0]?.getView().bufferedRenderer?.rowHeight ?? 0),
      );
    if (offset === this.#offset) return scroll();
    this.getStore().on('load', () => setTimeout(() => this.destroyed || scroll()), undefined, {
      single: true,
    });
    this.#loadFrom(offset);
  }

  /** The conditions of the column filters. It fires `filterchange` when it loads with others. */
  getFilters(): Condition[] {
    return this.#controls.get().filters;
  }

  /** Shows the rows that meet these conditions on its columns, and empties its searches. */
  setFilters(filters: Condition[]): void {
    const criteria = { ...this.#controls.get(), filters, liveSearch: [], groups: [], search: '' };
    const unknown = filters.find(({ property }) => !this.specOf(property)?.filterable);
    if (unknown) this.notifyErrors([this.t('noFilter', { name: unknown.property })]);
    this.#controls.set(this.#controls.usablePart(criteria));
    if (this.#source) this.#loadFrom(0);
  }

  onSearch(): Promise<void> {
    return this.#advanced.open();
  }

  protected currentQuery(): ListQuery {
    return this.#source?.query ?? queryOf(this.#controls.get());
  }

  protected insertRecord(values: Values): RowRecord {
    return this.getStore().add(values)[0] as RowRecord;
  }

  protected removeRecord(record: RowRecord): void {
    this.getStore().remove(record);
  }

  protected override columnFor(spec: AttributeSpec): Config {
    return { ...this.#summaries.columnOptions(spec), ...super.columnFor(spec) };
  }

  protected override refreshActions(): void {
    super.refreshActions();
    if (this.#quiet.isOwed && this.editedRecords().length === 0) this.showChanges();
    for (const name of this.#settings.master ? ['add', 'addInForm'] : [])
      this.action(name)?.setDisabled(!this.context.masterKeys);
  }

  get #span(): number {
    return this.getStore().isBufferedStore ? scrollableRows() : Infinity;
  }

  #start(): void {
    const { master, autoLoad } = this.#settings;
    if (master) {
      followMaster(this, typeof master === 'string' ? master : master.name, () => {
        this.getSelectionModel().deselectAll();
        this.refreshActions();
        this.#loadFrom(0);
      });
    }
    if (!this.#source && autoLoad !== false) this.#loadFrom(0);
  }

  #clearFilters(): void {
    this.#controls.set({ ...this.#controls.get(), filters: [] });
    this.#loadFrom(0);
  }

  #loadFrom(offset: number): void {
    const store = this.getStore();
    this.#offset = offset;
    if (store.isBufferedStore) store.load();
    else store.loadPage(1);
  }

  #beforeLoad(): boolean {
    if (
      this.#controls.isSetting ||
      !this.mayLoad((isConfirmed) => (isConfirmed ? this.getStore().load() : this.#takeBack()))
    )
      return false;
    const criteria = this.#controls.get();
    const query = queryOf(criteria);
    const { currentPage: page, isBufferedStore } = this.getStore();
    const isOtherQuery = !isSame(query, this.#source?.query);
    if (isOtherQuery) this.#offset = 0;
    if (!isBufferedStore && this.#source && (isOtherQuery || page !== this.#applied.page))
      this.getScrollable().scrollTo(null, 0);
    if (!isSame(criteria.filters, this.#applied?.filters ?? []))
      this.fireEvent('filterchange', this, criteria.filters);
    this.down('#clearFilters')?.setHidden(criteria.filters.length === 0);
    this.#applied = { ...criteria, page };

    this.#source?.close();
    const source: RowSource = new RowSource(this.server, query, this.#offset, this.#span, {
      onOverrun: (total) => {
        const store = this.getStore();
        if (store.isBufferedStore) this.#loadFrom(0);
        else
          store.loadPage(Math.max(1, Math.min(page - 1, Math.ceil(total / store.getPageSize()))));
      },
      onTotal: () => this.#correctTotal(source),
      onOutcome: (error?: EndpointError) => {
        if (this.destroyed) return;
        this.#summaries.groups = source.groups;
        this.#setEmptyText(Boolean(query.filter?.length || query.search));
        this.showLoadError(error);
      },
    });
    this.#source = source;
    this.#summaries.load(source);
    return true;
  }

  #showTotals(source: RowSource): void {
    this.#correctTotal(source);
    this.#summaries.load(source);
  }

  /** The user has kept the edits, so the controls go back to what the rows show. */
  #takeBack(): void {
    this.#controls.set(this.#applied);
    this.getStore().currentPage = this.#applied.page;
    this.down<{ onLoad(): void }>('pagingtoolbar')?.onLoad();
  }

  #afterLoad(): void {
    this.#showStatus(this.#source as RowSource);
    renewSelection(this, this.#quiet.farSelection.splice(0));
  }

  #correctTotal(source: RowSource): void {
    if (this.destroyed) return;
    const store = this.getStore();
    store.totalCount = source.visibleTotal;
    store.fireEvent('totalcountchange', store.totalCount);
    // Only a scrollbar depends on it, and Ext JS would open an editor anew.
    if (store.isBufferedStore) for (const half of halvesOf(this)) half.getView().refreshSize(true);
    this.down<{ onLoad(): void }>('pagingtoolbar')?.onLoad();
    this.#showStatus(source);
  }

  #showStatus(source: RowSource): void {
    const store = this.getStore();
    showRowStatus(
      this,
      source,
      store.isBufferedStore ? source.visibleTotal : store.getCount(),
      Boolean(store.isBufferedStore),
    );
  }

  #setEmptyText(isFiltered: boolean): void {
    const { master, emptyText } = this.#settings;
    const reason = master && !this.context.masterKeys ? 'noMaster' : isFiltered && 'noMatch';
    const markup = `<div class="x-grid-empty">${reason ? escapeHtml(this.t(reason)) : emptyText}</div>`;
    Object.assign(halvesOf(this).at(-1)?.getView() ?? {}, { emptyText: markup });
  }

  #standardCriteria(): Criteria {
    const { initialSort, groupBy, filters = [] } = this.#settings;
    const sort = [...(groupBy === undefined ? [] : [{ property: groupBy }]), ...initialSort].map(
      (sorter) => ({ direction: 'ASC' as const, ...sorter }),
    );
    return this.#controls.usablePart({
      sort,
      groupBy,
      filters,
      liveSearch: [],
      groups: [],
      search: '',
    });
  }
}
