import { Component } from 'nestjs-ext-components';
import { Grid, type GridOptions } from 'nestjs-ext-components/widgets';
import { Book } from '../library/book.entity.js';

const OPTIONS: GridOptions<Book> = {
  model: Book,
  fields: ['title', 'author', 'price', 'copies', 'acquired'],
  editing: 'inline',
  autoSave: true,
  export: true,
  import: true,
  history: true,
  live: true,
  bbar: ['add', 'delete', 'undo', 'history', '->', 'export', 'import'],
};

@Component({ defaults: OPTIONS })
export class Teamwork extends Grid<Book> {}
