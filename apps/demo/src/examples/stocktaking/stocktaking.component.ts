import { Component } from 'nestjs-ext-components';
import { Grid, type GridOptions } from 'nestjs-ext-components/widgets';
import { Book } from '../library/book.entity.js';

const OPTIONS: GridOptions<Book> = {
  model: Book,
  title: 'Stocktaking',
  editing: 'inline',
  columns: ['title', 'author', 'binding', 'price', 'copies', 'lendable', 'acquired'],
  attributes: { price: { summary: 'average' }, copies: { summary: 'sum' } },
  groupBy: 'binding',
  liveSearch: ['author', { name: 'copies', operator: 'lt', emptyText: 'Fewer copies than' }],
};

@Component({ defaults: OPTIONS })
export class Stocktaking extends Grid<Book> {}
