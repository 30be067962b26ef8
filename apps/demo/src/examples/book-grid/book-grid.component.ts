import { InjectRepository } from '@nestjs/typeorm';
import { Action, type ActionOptions, Component, Endpoint, ExtError } from 'nestjs-ext-components';
import { Grid, type GridOptions } from 'nestjs-ext-components/widgets';
import { MoreThan, Repository } from 'typeorm';
import { Book } from '../library/book.entity.js';
import type { BookGridClient } from './book-grid.client.js';

const OPTIONS: GridOptions<Book> = {
  model: Book,
  fields: [
    'title',
    'author',
    'tags',
    'binding',
    'price',
    'copies',
    'lendable',
    'acquired',
    'notes',
    'cover',
  ],
  columns: ['title', 'author', 'tags', 'price', 'copies', 'lendable', 'acquired'],
  attributes: { tags: { choices: { create: true } }, copies: { summary: 'sum' } },
  order: [{ property: 'title' }],
  persistent: true,
  bbar: ['add', 'edit', 'duplicate', 'delete', 'search', '-', 'lend'],
  contextMenu: ['lend', '-', 'edit', 'duplicate', 'delete'],
};

@Component({ defaults: OPTIONS })
export class BookGrid extends Grid<Book, never, BookGridClient> {
  constructor(@InjectRepository(Book) private readonly books: Repository<Book>) {
    super();
  }

  @Action() lend(): ActionOptions {
    return { text: 'Lend a copy', icon: 'share', needsSelection: 'one' };
  }

  @Endpoint() async lendCopy(id: number): Promise<void> {
    const { affected } = await this.books.decrement(
      { id, lendable: true, copies: MoreThan(0) },
      'copies',
      1,
    );
    if (!affected) throw new ExtError('REJECTED', 'No copy of this book can be lent.');
    this.client.notify('One copy is on its way.');
    this.client.reload();
  }
}
