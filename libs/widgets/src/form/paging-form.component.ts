import {
  Action,
  type ActionOptions,
  Child,
  type ChildOptions,
  Component,
  Endpoint,
} from 'nestjs-ext-components';
import type { Model, Page } from 'nestjs-ext-components/data';
import type { AnyRules } from '../model/model-options.interface.js';
import type { ListQuery } from '../model/protocol.js';
import type { Usage } from '../model/records.js';
import { SearchWindow, searchWindowOf } from '../search/search-window.component.js';
import { Form } from './form.component.js';
import type { PagingFormClient } from './paging-form.client.js';

/** A form that steps through the rows of a model, one at a time. */
@Component({
  name: 'ExtWidgets.PagingForm',
  translations: ['empty'],
  defaults: { bbar: ['search', '->', 'edit', 'cancel', 'apply'] },
})
export class PagingForm<
  Entity = unknown,
  Computed extends string = never,
  Client = PagingFormClient,
  Context extends object = object,
> extends Form<Entity, Computed, Client, Context> {
  @Action() search(): ActionOptions {
    return { icon: 'search', enableToggle: true };
  }

  @Child(() => SearchWindow) async searchWindow(): Promise<ChildOptions> {
    return searchWindowOf(await this.records());
  }

  /** The one row at `start`, and the total. */
  @Endpoint({ readOnly: true }) async readAt(query: ListQuery): Promise<Page> {
    const page = await (await this.records()).list({ ...query, limit: 1 });
    const [row] = page.rows;
    return { ...page, rows: row ? [await this.withNestedRows(row)] : [] };
  }

  protected override usage(model: Model, rules: AnyRules): Usage {
    const usage = super.usage(model, rules);
    return { ...usage, queried: usage.shown };
  }
}
