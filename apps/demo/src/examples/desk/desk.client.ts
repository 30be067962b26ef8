import type { Ext } from 'nestjs-ext-components/client';
import { TabPanelClient } from 'nestjs-ext-components/widgets/client';

export class DeskClient extends TabPanelClient {
  override afterRender(): void {
    super.afterRender();
    void this.onShowBooks();
  }

  async onShowBooks(): Promise<void> {
    await this.openTab('books', { icon: 'book', newTab: true });
  }

  async onShowAuthors(): Promise<void> {
    await this.openTab('authors', { icon: 'user' });
  }

  async onShowConditions(): Promise<void> {
    this.showSearchesOf(await this.openTab('conditions', { title: 'Conditions', newTab: true }));
  }

  async onShowBuilder(): Promise<void> {
    await this.loadChild('builderWindow');
    this.showSearchesOf(this.relative('builderWindow/builder'));
  }

  private showSearchesOf(component?: Ext.Component): void {
    component?.on('search', (groups: object[]) =>
      this.notify(JSON.stringify(groups), { duration: 5000 }),
    );
  }
}
