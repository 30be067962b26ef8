import { ClientComponent } from 'nestjs-ext-components/client';
import type { Loading } from './loading.component.js';

export class LoadingClient extends ClientComponent<Loading> {
  #opened = 0;

  async onOpenTab(): Promise<void> {
    const number = ++this.#opened;
    const tab = await this.loadChild('tab', {
      append: true,
      itemId: `tab${number}`,
      context: { number },
    });
    this.setActiveItem(tab);
  }

  async onOpenWindow(): Promise<void> {
    await this.loadChild('window');
  }
}
