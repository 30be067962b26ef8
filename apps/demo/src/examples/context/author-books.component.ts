import { Component, ExtComponent, type ExtConfig } from 'nestjs-ext-components';

const BOOKS = new Map([
  ['Jane Austen', ['Emma', 'Persuasion', 'Pride and Prejudice']],
  ['Hermann Hesse', ['Demian', 'Siddhartha']],
  ['Leo Tolstoy', ['Anna Karenina', 'Resurrection', 'War and Peace']],
]);

export const AUTHORS = [...BOOKS.keys()];

@Component({ extend: 'Ext.grid.Panel' })
export class AuthorBooks extends ExtComponent<{ author: string }> {
  override configureClient(config: ExtConfig): void {
    const { author } = this.options;
    config.columns = [{ text: `Books by ${author}`, dataIndex: 'title', flex: 1 }];
    config.store = { data: BOOKS.get(author)?.map((title) => ({ title })) };
  }
}
