import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { TabPanel } from './tab-panel.component.js';

export interface OpenTabOptions {
  /** The child's context, which its `@Child()` method gets. */
  context?: object;
  title?: string;
  icon?: string;
  /** Adds a tab instead of replacing the active one. */
  newTab?: boolean;
}

interface ExtTabPanel extends Ext.Panel {
  getActiveTab(): (Ext.Panel & { closable?: boolean }) | null | undefined;
}

/** The browser side of `TabPanel`. */
export class TabPanelClient extends ClientComponent<TabPanel, ExtTabPanel> {
  #tabs = 0;

  /**
   * Loads a declared child into a closable tab, in the place of the active one if that is closable
   * too. Resolves to nothing while that one's unsaved changes hold it up.
   */
  async openTab<Client = Ext.Panel>(
    name: string,
    options: OpenTabOptions = {},
  ): Promise<Client | undefined> {
    const { context, title, icon, newTab } = options;
    const active = this.getActiveTab();
    const replaced = !newTab && active?.closable ? active : undefined;
    if (replaced && !replaced.fireEvent('beforeclose', replaced, () => this.openTab(name, options)))
      return undefined;

    const look = this.toExtConfig({
      ...(title !== undefined && { title }),
      ...(icon !== undefined && { icon }),
    }) as { title?: string; iconCls?: string; icon?: string };
    const tab = await this.loadChild<Ext.Panel & { setIcon(url: string): void }>(name, {
      context,
      itemId: `${name}-${++this.#tabs}`,
      ...(replaced ? { replace: replaced } : { append: true }),
      callback(child) {
        Object.assign(child, { closable: true });
        if (look.title !== undefined) child.setTitle(look.title);
        if (look.iconCls) child.setIconCls(look.iconCls);
        if (look.icon) child.setIcon(look.icon);
      },
    });
    this.setActiveItem(tab);
    return tab as Client;
  }
}
