import { Component } from 'nestjs-ext-components';
import { MasterDetail, type MasterDetailOptions } from 'nestjs-ext-components/widgets';
import { Author } from '../library/author.entity.js';

const OPTIONS: MasterDetailOptions<Author> = {
  master: {
    model: Author,
    computed: { titles: { count: 'books' } },
    // The form edits an author's books too, and saves it all in one transaction.
    attributes: { books: { nested: { fields: ['title', 'price', 'copies'] } } },
    form: { items: ['name', 'born', 'books'] },
  },
  details: [{ relation: 'books', columns: ['title', 'binding', 'price', 'copies'] }],
  persistent: true,
};

@Component({ defaults: OPTIONS })
export class AuthorsAndBooks extends MasterDetail<Author> {}
