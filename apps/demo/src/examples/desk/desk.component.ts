import {
  Action,
  type ActionOptions,
  Child,
  child,
  type ChildOptions,
  Component,
} from 'nestjs-ext-components';
import {
  Grid,
  type GridOptions,
  QueryBuilder,
  SearchPanel,
  type SearchPanelOptions,
  TabPanel,
  Window,
} from 'nestjs-ext-components/widgets';
import { Author } from '../library/author.entity.js';
import { Book } from '../library/book.entity.js';
import type { DeskClient } from './desk.client.js';

@Component({ defaults: { tbar: ['showBooks', 'showAuthors', 'showConditions', 'showBuilder'] } })
export class Desk extends TabPanel<object, DeskClient> {
  @Action() showBooks(): ActionOptions {
    return { text: 'Books in a new tab', icon: 'book' };
  }

  @Action() showAuthors(): ActionOptions {
    return { text: 'Authors in this tab', icon: 'user' };
  }

  @Action() showConditions(): ActionOptions {
    return { text: 'Conditions', icon: 'filter' };
  }

  @Action() showBuilder(): ActionOptions {
    return { text: 'A window', icon: 'external-link' };
  }

  @Child(() => Grid) books(): GridOptions<Book> {
    return { model: Book, columns: ['title', 'author', 'price'] };
  }

  @Child(() => Grid) authors(): GridOptions<Author> {
    return { model: Author };
  }

  @Child(() => SearchPanel) conditions(): SearchPanelOptions<Book> {
    return { model: Book, persistent: true };
  }

  /** It reopens where it was left. */
  @Child(() => Window) builderWindow(): ChildOptions {
    const builder = child(QueryBuilder, { itemId: 'builder', model: Book });
    return {
      title: 'Query builder',
      width: 680,
      height: 340,
      maximizable: true,
      persistent: true,
      items: [builder],
    };
  }
}
