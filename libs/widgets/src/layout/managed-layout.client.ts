import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { RegionState } from './managed-layout.mixin.js';

interface Region extends Ext.Container {
  readonly region?: string;
  readonly lazyChild?: string;
  collapsed?: boolean | string;
  flex?: number;
  width?: number | string;
  height?: number | string;
}

interface Server {
  saveRegion(region: RegionState): void;
}

export class ManagedLayoutClient extends ClientComponent<Server> {
  declare private persistent?: boolean;
  declare private savedRegions: RegionState[];

  readonly #loading = new WeakSet<Region>();

  override initComponent(): void {
    super.initComponent();
    for (const region of this.persistent ? regionsIn(this) : []) this.#keep(region);
  }

  /** Loads the child that a `lazy()` item stands for. If that fails, showing it again retries. */
  async onLazyItemShown(holder: Region): Promise<void> {
    if (this.#loading.has(holder) || !holder.rendered || holder.collapsed || !holder.isVisible())
      return;
    this.#loading.add(holder);
    const withoutHeader = (child: object): void => void Object.assign(child, { header: false });
    await this.loadChild(holder.lazyChild as string, {
      container: holder,
      callback: withoutHeader,
    }).catch(() => this.#loading.delete(holder));
  }

  #keep(region: Region): void {
    const id = region.getItemId();
    const dimension = region.region === 'west' || region.region === 'east' ? 'width' : 'height';
    const saved = this.savedRegions.find((each) => each.id === id);
    if (saved) region.collapsed = saved.collapsed;
    if (typeof saved?.size === 'number')
      Object.assign(region, { [dimension]: saved.size, flex: undefined });

    // A size is a number only once someone has set it, so one that follows the window is not kept.
    const capture = (): RegionState => {
      const size = region[dimension];
      return {
        id,
        collapsed: Boolean(region.collapsed),
        size: typeof size === 'number' ? Math.round(size) : undefined,
      };
    };
    let stored = capture();
    const save = (): void => {
      const now = capture();
      const state = now.collapsed ? { ...now, size: stored.size } : now;
      if (JSON.stringify(state) !== JSON.stringify(stored))
        void this.server.saveRegion((stored = state));
    };
    for (const event of ['resize', 'collapse', 'expand'])
      region.on(event, save, undefined, { buffer: 100 });
  }
}

/** Those with an item id, at any depth, but not inside a child, which keeps its own. */
function regionsIn(container: Ext.Container): Region[] {
  return ((container.items?.getRange?.() ?? []) as Region[]).flatMap((item) => {
    const isKept =
      item.region !== undefined && item.region !== 'center' && item.getItemId() !== item.id;
    return [...(isKept ? [item] : []), ...('server' in item ? [] : regionsIn(item))];
  });
}
