import {
  Action,
  type ActionOptions,
  Child,
  child,
  type ChildOptions,
  clientMethod,
  Component,
  type ExtConfig,
} from 'nestjs-ext-components';
import { Window } from '../layout/window.component.js';
import type { Records } from '../model/records.js';
import { QueryBuilder } from './query-builder.component.js';
import type { SearchWindowClient } from './search-window.client.js';

/** A modal window around a query builder. It hides instead of closing, and so keeps its conditions. */
@Component({
  name: 'ExtWidgets.SearchWindow',
  serverOnly: ['builder'],
  defaults: {
    modal: true,
    closeAction: 'hide',
    width: 720,
    height: 440,
    items: [child('content')],
    buttons: ['search', 'cancel'],
  },
})
export class SearchWindow extends Window<{ builder?: ChildOptions }, SearchWindowClient> {
  @Action() search(): ActionOptions {
    return { tooltip: '' };
  }

  @Action() cancel(): ActionOptions {
    return { tooltip: '' };
  }

  @Child(() => QueryBuilder) content(): ChildOptions {
    return {
      bbar: ['clear', 'reset', '->', clientMethod('savedQueriesButton')],
      ...(this.config.builder as ChildOptions),
    };
  }

  override configureClient(config: ExtConfig): Promise<void> {
    config.title ??= this.t('actions.search.text');
    return super.configureClient(config);
  }
}

/** The options of the window that searches the attributes which `records` may be queried by. */
export function searchWindowOf(
  records: Records,
  { builder, ...window }: ExtConfig = {},
): ChildOptions {
  const { model, rules } = records.source;
  const fields = [...new Set([...records.usage.shown, ...(records.usage.queried ?? [])])];
  const attributes = Object.fromEntries(
    records.attributes.map(({ name, config }) => [name, config]),
  );
  return {
    excluded: !records.rows.can('read'),
    ...window,
    builder: {
      ...rules,
      model,
      fields,
      attributes: { ...rules.attributes, ...attributes },
      ...(builder as object),
    },
  };
}
