import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { Geometry, Window } from './window.component.js';

interface ExtWindow extends Ext.Panel {
  readonly maximized?: boolean;
  readonly persistent?: boolean;
  getBox(): Omit<Geometry, 'maximized'>;
  maximize(): void;
  doConstrain(): void;
}

/** The browser side of `Window`. */
export class WindowClient extends ClientComponent<Window, ExtWindow> {
  #startsMaximized = false;

  override beforeConstruct(config: Ext.Config): void {
    if (!config.persistent) return;
    // It is maximised once it has its ordinary place, to which it can then be restored.
    this.#startsMaximized = config.maximized === true;
    config.maximized = false;
    // The browser's window may have become smaller since.
    if (typeof config.x === 'number') config.x = Math.max(0, Math.min(config.x, innerWidth - 100));
    if (typeof config.y === 'number') config.y = Math.max(0, Math.min(config.y, innerHeight - 50));
  }

  override initComponent(): void {
    super.initComponent();
    if (this.persistent) this.on('show', () => this.#keepGeometry(), undefined, { single: true });
  }

  #keepGeometry(): void {
    const box = (): Omit<Geometry, 'maximized'> => {
      const { x, y, width, height } = this.getBox();
      return {
        x: Math.round(x),
        y: Math.round(y),
        width: Math.round(width),
        height: Math.round(height),
      };
    };
    let stored: Geometry = { ...box(), maximized: this.#startsMaximized };
    if (this.#startsMaximized) this.maximize();

    const save = (): void => {
      if (this.destroyed || !this.isVisible()) return;
      const geometry = this.maximized
        ? { ...stored, maximized: true }
        : { ...box(), maximized: false };
      if (JSON.stringify(geometry) !== JSON.stringify(stored))
        void this.server.saveGeometry((stored = geometry));
    };
    for (const event of ['move', 'resize', 'maximize', 'restore'])
      this.on(event, () => queueMicrotask(save));
  }
}
