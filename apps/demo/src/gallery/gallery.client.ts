import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { Gallery } from './gallery.component.js';

interface Entry {
  id: string;
}

export class GalleryClient extends ClientComponent<Gallery> {
  override routes = { '': 'showFirst', ':name': 'showExample' };
  #shown?: string;

  onSelectExample(_selection: unknown, entry: Ext.Model<Entry>): void {
    if (entry.get('id') !== this.#shown) this.navigate(entry.get('id'));
  }

  showFirst(): Promise<void> {
    return this.showExample(this.navigation.getStore().getAt(0)?.get('id') ?? '');
  }

  async showExample(name: string): Promise<void> {
    this.#shown = name;
    const entry = this.navigation.getStore().getById(name);
    this.navigation.setSelection(entry);
    if (entry) this.down('#summary')?.setData(entry.data);

    // Both loads share one request. An item id per example keeps their state apart.
    await Promise.all([
      this.loadChild('example', {
        container: 'stage',
        context: { name },
        itemId: entry?.get('id'),
      }),
      entry && this.loadChild('source', { container: 'sources', context: { name } }),
    ]);
  }

  private get navigation(): Ext.Grid<Entry> {
    return this.down('#navigation') as Ext.Grid<Entry>;
  }
}
