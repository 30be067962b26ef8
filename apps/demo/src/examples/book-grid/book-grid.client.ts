import type { Endpoints } from 'nestjs-ext-components/client';
import { GridClient } from 'nestjs-ext-components/widgets/client';
import type { BookGrid } from './book-grid.component.js';

export class BookGridClient extends GridClient {
  declare readonly server: Endpoints<BookGrid>;

  async onLend(): Promise<void> {
    const [book] = this.getSelection();
    await this.server.lendCopy(book?.get('id') as number);
  }
}
