import { IsIn } from 'class-validator';
import {
  Child,
  child,
  type ChildOptions,
  Component,
  ExtComponent,
  type ExtConfig,
} from 'nestjs-ext-components';
import { AuthorBooks, AUTHORS } from './author-books.component.js';
import type { ContextClient } from './context.client.js';

class ChosenAuthor {
  @IsIn(AUTHORS) author: string = 'Jane Austen';
}

@Component({ context: ChosenAuthor })
export class Context extends ExtComponent<object, ContextClient, ChosenAuthor> {
  override configure(config: ExtConfig): void {
    config.layout = 'fit';
    config.items = [child('books')];
    config.tbar = [
      {
        xtype: 'combo',
        fieldLabel: 'Author',
        labelWidth: 50,
        width: 260,
        editable: false,
        store: AUTHORS,
        value: this.context.author,
        listeners: { change: 'onAuthor' },
      },
    ];
  }

  @Child(() => AuthorBooks) books(): ChildOptions<AuthorBooks> {
    return { author: this.context.author };
  }
}
