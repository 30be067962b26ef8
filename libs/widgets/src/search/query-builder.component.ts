import {
  type ChildOptions,
  clientMethod,
  Component,
  Endpoint,
  type ExtConfig,
} from 'nestjs-ext-components';
import type { Operator } from 'nestjs-ext-components/data';
import type { AttributeName, ModelOptions } from '../model/model-options.interface.js';
import { NamedValues, versioned } from '../model/named-values.js';
import type { QueryBuilderClient } from './query-builder.client.js';
import { LAST_QUERY, SearchComponent } from './search-component.js';
import { SavedQuery } from './search.dto.js';

export interface SearchCondition<Entity = unknown, Computed extends string = never> {
  property: AttributeName<Entity, Computed>;
  operator: Operator;
  value?: unknown;
}

interface Settings<Entity, Computed extends string> extends ModelOptions<Entity, Computed> {
  /** The groups to start with, of which any must hold. */
  groups?: { and: SearchCondition<Entity, Computed>[] }[];
}

/** What a `@Child(() => QueryBuilder)` method returns. */
export type QueryBuilderOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  Settings<Entity, Computed>;

/** Groups of conditions in tabs, which can be saved by name. It fires `search` with the groups. */
@Component({
  name: 'ExtWidgets.QueryBuilder',
  extend: 'Ext.tab.Panel',
  translations: ['search.group', 'search.orGroup', 'search.addGroup', 'search.savedQueries'],
  defaults: { bbar: ['clear', 'reset', clientMethod('savedQueriesButton'), '->', 'search'] },
})
export class QueryBuilder<
  Entity = unknown,
  Computed extends string = never,
> extends SearchComponent<Entity, Settings<Entity, Computed>, QueryBuilderClient> {
  @Endpoint() async saveQuery(query: SavedQuery): Promise<SavedQuery[]> {
    const queries = await this.queries.save(query);
    await this.widgetState.set(LAST_QUERY, versioned({ groups: query.groups }));
    return queries;
  }

  @Endpoint() deleteQuery(name: string): Promise<SavedQuery[]> {
    return this.queries.delete(name);
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    await super.configureClient(config);
    config.savedQueries = await this.queries.list();
  }

  private get queries(): NamedValues<SavedQuery> {
    return new NamedValues(this.widgetState, 'query');
  }
}
