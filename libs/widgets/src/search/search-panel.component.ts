import {
  type ChildOptions,
  Component,
  Endpoint,
  type ExtConfig,
  ExtError,
} from 'nestjs-ext-components';
import type { ModelOptions } from '../model/model-options.interface.js';
import { unversioned, versioned } from '../model/named-values.js';
import type { SearchCondition } from './query-builder.component.js';
import { LAST_QUERY, SearchComponent } from './search-component.js';
import type { SearchPanelClient } from './search-panel.client.js';
import { ConditionGroup, type SavedQuery } from './search.dto.js';

interface Settings<Entity, Computed extends string> extends ModelOptions<Entity, Computed> {
  /** The conditions to start with. */
  conditions?: SearchCondition<Entity, Computed>[];
  /** Saves each search, and starts with the one saved last: here, or under its `persistenceKey`. */
  persistent?: boolean;
}

/** What a `@Child(() => SearchPanel)` method returns. */
export type SearchPanelOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  Settings<Entity, Computed>;

/** Conditions that must all hold. It fires `search` with them, as the one group of a list. */
@Component({
  name: 'ExtWidgets.SearchPanel',
  defaults: { layout: 'fit', bbar: ['clear', 'reset', '->', 'search'] },
})
export class SearchPanel<Entity = unknown, Computed extends string = never> extends SearchComponent<
  Entity,
  Settings<Entity, Computed>,
  SearchPanelClient
> {
  @Endpoint() async saveConditions(group: ConditionGroup): Promise<void> {
    if (!this.config.persistent) throw new ExtError('FORBIDDEN', 'This search is not persistent.');
    await this.widgetState.set(LAST_QUERY, versioned({ groups: [group] }));
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    await super.configureClient(config);
    const last = config.persistent
      ? unversioned<SavedQuery>(await this.widgetState.get(LAST_QUERY))
      : undefined;
    config.conditions = last?.groups[0]?.and ?? config.conditions;
  }
}
