import type { Endpoints } from 'nestjs-ext-components/client';
import type { Condition } from '../model/protocol.js';
import type { ConditionList } from './condition-list.browser.js';
import { SearchClient } from './search-component.client.js';
import type { SearchPanel } from './search-panel.component.js';
import type { ConditionGroup } from './search.dto.js';

/** The browser side of `SearchPanel`. */
export class SearchPanelClient extends SearchClient {
  declare readonly server: Endpoints<SearchPanel>;
  declare private conditions?: Condition[];
  declare private persistent?: boolean;

  #list!: ConditionList;

  override initComponent(): void {
    super.initComponent();
    this.#list = this.createList(this.conditions);
    this.add(this.#list.container);
    if (this.persistent)
      this.on(
        'search',
        ([group]: ConditionGroup[]) => void this.server.saveConditions(group ?? { and: [] }),
      );
  }

  setGroups([group]: ConditionGroup[]): void {
    this.#list.set(group?.and ?? []);
  }

  /** @internal */
  protected lists(): ConditionList[] {
    return [this.#list];
  }
}
