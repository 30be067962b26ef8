import { ClientComponent } from 'nestjs-ext-components/client';
import type { Context } from './context.component.js';

export class ContextClient extends ClientComponent<Context> {
  async onAuthor(_combo: unknown, author: string): Promise<void> {
    this.context.author = author;
    await this.reloadChild('books');
  }
}
