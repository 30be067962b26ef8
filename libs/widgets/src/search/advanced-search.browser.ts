import type { Component } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { Filter } from '../model/protocol.js';
import type { SearchWindowClient } from './search-window.client.js';
import type { ConditionGroup } from './search.dto.js';

interface Control extends Component {
  baseAction?: object;
  toggle(isPressed: boolean, isSilent: boolean): void;
}

/** The conditions that a component's search window has applied. Its button shows whether there are any. */
export class AdvancedSearch {
  #groups: ConditionGroup[] = [];
  #window?: Promise<SearchWindowClient>;

  constructor(
    private readonly host: ModelClient,
    private readonly onSearch: () => void,
  ) {}

  get groups(): ConditionGroup[] {
    return this.#groups;
  }

  set groups(groups: ConditionGroup[]) {
    if (groups === this.#groups) return;
    this.#groups = groups;
    this.press();
    void this.#window?.then(({ builder }) => builder.setGroups(groups));
  }

  get filter(): Filter[] {
    return this.#groups.length > 0 ? [{ or: this.#groups }] : [];
  }

  async open(): Promise<void> {
    this.press();
    if (this.#window) return (await this.#window).show();
    this.#window = this.host.loadChild<SearchWindowClient>('searchWindow');
    this.#window.catch(() => (this.#window = undefined));
    const { builder } = await this.#window;
    if (this.#groups.length > 0) builder.setGroups(this.#groups);
    builder.on('search', (groups: ConditionGroup[]) => {
      this.#groups = groups;
      this.press();
      this.onSearch();
    });
  }

  private press(): void {
    const action = this.host.action('search');
    for (const button of this.host.query<Control>('button')) {
      if (action && button.baseAction === action) button.toggle(this.#groups.length > 0, true);
    }
  }
}
