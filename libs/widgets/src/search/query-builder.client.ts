import type { Endpoints } from 'nestjs-ext-components/client';
import type { Component, Config } from '../ext/ext.browser.js';
import type { Condition } from '../model/protocol.js';
import { savedMenu } from '../model/saved-menu.browser.js';
import type { ConditionList } from './condition-list.browser.js';
import type { QueryBuilder } from './query-builder.component.js';
import { SearchClient } from './search-component.client.js';
import type { ConditionGroup, SavedQuery } from './search.dto.js';

/** The browser side of `QueryBuilder`. */
export class QueryBuilderClient extends SearchClient {
  declare readonly server: Endpoints<QueryBuilder>;
  declare private groups?: ConditionGroup[];

  readonly #lists = new Map<Component, ConditionList>();
  #saved: SavedQuery[] = [];

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    this.#saved = config.savedQueries as SavedQuery[];
  }

  override initComponent(): void {
    super.initComponent();
    const text = this.t('search.addGroup');
    const plus = this.add<Component>(
      this.toExtConfig({ title: '+', tabConfig: { tooltip: text, minWidth: 0 } }),
    );
    this.setGroups(this.groups ?? []);
    this.on('beforetabchange', (_panel, next: Component, current?: Component) => {
      if (next !== plus) return true;
      // Closing the last group makes Ext JS turn to its neighbour.
      const isClosing = !current || !this.#lists.has(current);
      this.setActiveItem(
        isClosing ? ([...this.#lists.keys()].at(-1) as Component) : this.#addGroup(),
      );
      return false;
    });
  }

  /** The button of saved queries, for `clientMethod()` in a toolbar. */
  savedQueriesButton(): Config {
    return savedMenu<SavedQuery>(this, {
      text: this.t('search.savedQueries'),
      saved: () => this.#saved,
      capture: (name) => {
        const groups = this.getGroups();
        return groups && { name, groups };
      },
      apply: ({ groups }) => this.setGroups(groups),
      save: async (query) => (this.#saved = await this.server.saveQuery(query)),
      delete: async (name) => (this.#saved = await this.server.deleteQuery(name)),
    });
  }

  setGroups([first, ...others]: ConditionGroup[]): void {
    const [kept = this.#addGroup(), ...extra] = this.#lists.keys();
    this.setActiveItem(kept);
    for (const tab of extra) tab.destroy();
    this.#lists.get(kept)?.set(first?.and ?? []);
    for (const { and } of others) this.#addGroup(and);
  }

  /** @internal */
  protected lists(): ConditionList[] {
    return [...this.#lists.values()];
  }

  #addGroup(conditions?: Condition[]): Component {
    const list = this.createList(conditions);
    const isFirst = this.#lists.size === 0;
    const title = this.t(isFirst ? 'search.group' : 'search.orGroup');
    const tab = this.insert<Component>(this.#lists.size, {
      ...this.toExtConfig({ title }),
      closable: !isFirst,
      layout: 'fit',
      items: [list.container],
    });
    this.#lists.set(tab, list);
    for (const event of ['beforeclose', 'beforedestroy'])
      tab.on(event, () => void this.#lists.delete(tab));
    return tab;
  }
}
