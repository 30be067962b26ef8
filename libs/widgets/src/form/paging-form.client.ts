import type { Endpoints } from 'nestjs-ext-components/client';
import { type Component, type Config, Ext, type Store } from '../ext/ext.browser.js';
import { createProxy, recordClass } from '../ext/proxy.browser.js';
import type { Row } from '../model/protocol.js';
import { AdvancedSearch } from '../search/advanced-search.browser.js';
import { FormClient } from './form.client.js';
import type { PagingForm } from './paging-form.component.js';

/** The browser side of `PagingForm`. */
export class PagingFormClient extends FormClient {
  declare readonly server: Endpoints<PagingForm>;

  readonly #search = new AdvancedSearch(this, () => this.#store.loadPage(1));
  #store!: Store;
  #shownPage = 1;
  #loads = 0;

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    const proxy = createProxy(async (operation) => {
      const load = ++this.#loads;
      const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
      const page = await this.server.readAt({
        start: operation.getStart(),
        filter: this.#search.filter,
        timeZone,
      });
      return load === this.#loads ? page : undefined;
    });
    const store = (this.#store = Ext.create<Store>('Ext.data.Store', {
      model: recordClass(),
      proxy,
      pageSize: 1,
      autoDestroy: true,
    }));
    const pager = {
      xtype: 'pagingtoolbar',
      dock: 'bottom',
      weight: 20,
      store,
      beforePageText: '',
      items: [{ xtype: 'tbtext', itemId: 'empty', hidden: true, text: this.t('empty') }],
    };
    config.dockedItems = [...[config.dockedItems ?? []].flat(), this.toExtConfig(pager)];
  }

  override initComponent(): void {
    super.initComponent();
    const store = this.#store;
    store.on('beforeload', () => {
      if (!this.hasUnsavedChanges()) return true;
      void this.confirmDiscarding().then((isConfirmed) =>
        isConfirmed ? store.load() : this.#stay(),
      );
      return false;
    });
    store.on('load', (_store, _records, isSuccess: boolean) => {
      if (!isSuccess) return this.#stay();
      const row = store.getAt(0)?.data as Row | undefined;
      this.#shownPage = store.currentPage;
      this.down<Component>('#empty')?.setHidden(row !== undefined);
      this.showRow(row);
    });
    this.on('boxready', () => this.can.read && store.loadPage(1), undefined, { single: true });
  }

  onSearch(): Promise<void> {
    return this.#search.open();
  }

  #stay(): void {
    this.#store.currentPage = this.#shownPage;
    this.down<{ onLoad(): void }>('pagingtoolbar')?.onLoad();
  }
}
