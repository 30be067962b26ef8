import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { Condition } from 'nestjs-ext-components/widgets';
import type { GridClient } from 'nestjs-ext-components/widgets/client';
import type { Place } from '../admin/place.browser.js';
import type { TableView } from './table-view.component.js';

/** It fires `filterchange` when its grid does. */
export class TableViewClient extends ClientComponent<TableView> {
  declare private address: Place;

  get place(): Place {
    return { ...this.address, filter: this.#grid.getFilters?.() };
  }

  override initComponent(): void {
    super.initComponent();
    this.relative('grid').on('filterchange', () => this.fireEvent('filterchange', this));
  }

  /** If that leaves one row, it is selected, so that its related rows show. */
  showRows(conditions: Condition[]): void {
    if (!this.#grid.setFilters || JSON.stringify(conditions) === JSON.stringify(this.place.filter))
      return;
    const grid = this.#grid as GridClient;
    const store = grid.getStore();
    const selectSingle = (): void => {
      const only = conditions.length > 0 && store.getCount() === 1 && store.getAt(0);
      if (only) grid.getSelectionModel().select(only);
    };
    store.on('load', selectSingle, undefined, { single: true });
    grid.setFilters(conditions);
  }

  async onDetailShown(holder: Ext.Container & { index: number }): Promise<void> {
    await this.loadChild('detail', {
      container: holder,
      itemId: `detail-${holder.index}`,
      context: { index: holder.index },
    });
  }

  /** A table's own component may be anything. */
  get #grid(): Partial<GridClient> {
    return this.relative<GridClient>('grid');
  }
}
