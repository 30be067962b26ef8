import { Child, Component } from 'nestjs-ext-components';
import { Form, type FormOptions, lazy, PagingForm, TabPanel } from 'nestjs-ext-components/widgets';
import { Book } from '../library/book.entity.js';

@Component({
  defaults: {
    items: [lazy('oneBook'), lazy('newBook'), lazy('allBooks')],
  },
})
export class BookForms extends TabPanel {
  @Child(() => Form) oneBook(): FormOptions<Book> {
    return {
      model: Book,
      recordId: 1,
      lockable: true,
      items: [
        'title',
        'author',
        {
          xtype: 'fieldset',
          title: 'Stock',
          items: ['binding', 'price', 'copies', 'lendable', 'acquired'],
        },
        'tags',
        'cover',
      ],
    };
  }

  @Child(() => Form) newBook(): FormOptions<Book> {
    return { model: Book };
  }

  @Child(() => PagingForm) allBooks(): FormOptions<Book> {
    return { model: Book, exclude: ['cover'] };
  }
}
