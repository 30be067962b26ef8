import { ModelClient } from '../model/model-component.client.js';
import type { Condition } from '../model/protocol.js';
import { ConditionList } from './condition-list.browser.js';
import type { ConditionGroup } from './search.dto.js';

/** What the query builder and the single panel of conditions share in the browser. */
export abstract class SearchClient extends ModelClient {
  /** Shows these groups instead of the present ones. */
  abstract setGroups(groups: ConditionGroup[]): void;

  /** @internal */
  protected abstract lists(): ConditionList[];

  override afterRender(): void {
    super.afterRender();
    // Once a drop-down has had its turn with the key.
    this.el.dom.addEventListener('keydown', (event) => {
      const input = event.target as HTMLElement;
      if (event.key === 'Enter' && input.matches('input:not([role=combobox])')) this.onSearch();
    });
  }

  /** The groups that have a complete condition. Nothing if a value is invalid. */
  getGroups(): ConditionGroup[] | undefined {
    const all = this.lists().map((list) => list.read());
    if (all.includes(undefined)) return undefined;
    return all.flatMap((and) => (and?.length ? [{ and }] : []));
  }

  /** Fires `search` with the groups, of which any must hold. */
  onSearch(): void {
    const groups = this.getGroups();
    if (groups) this.fireEvent('search', groups, this);
  }

  onClear(): void {
    this.setGroups([]);
  }

  onReset(): void {
    for (const list of this.lists()) list.emptyValues();
  }

  /** @internal */
  protected createList(conditions?: Condition[]): ConditionList {
    return new ConditionList(this, conditions);
  }
}
