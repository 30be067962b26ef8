import { Ext } from '../extjs/ext.browser.js';
import { setNotifier } from '../notifications/notifications.browser.js';

export const roots = new Map<string, object>();

let resolveReady: () => void;
const ready = new Promise<void>((resolve) => (resolveReady = resolve));

export function markReady(): void {
  resolveReady();
}

/** The runtime, as page scripts see it. It is also the global `ExtComponents`. */
export const ExtComponents = {
  /** Resolves once every root component of the page is rendered. */
  ready,

  /** The root component embedded under `name`. */
  get<T = Ext.Panel>(name: string): T {
    const root = roots.get(name);
    if (!root)
      throw new Error(`The page has no component "${name}" (yet: await ExtComponents.ready).`);
    return root as T;
  },

  /** Replaces the way that all notifications are shown. What it receives is text, not markup. */
  setNotifier,
};
