import type { Html } from '../text/html.js';

/** A toolbar: a list of items, or the configuration of one. */
type Bar = unknown[] | object | null;

/** Any Ext JS configuration. Strings in it are text; the listed options are only the commonest. */
export interface ExtConfig {
  [option: string]: unknown;
  title?: string | Html | ExtConfig;
  html?: string | Html;
  /** A Font Awesome name, a URL, or the name of a file under the module's `iconUrl`. */
  icon?: string;
  itemId?: string;
  layout?: string | object;
  items?: unknown[];
  dockedItems?: unknown[];
  tools?: unknown[];
  plugins?: unknown[];
  tbar?: Bar;
  bbar?: Bar;
  /** Client method names by event. */
  listeners?: Record<string, string | object>;
  /** Client method names by URL-hash pattern, such as `users/:id`. */
  routes?: Record<string, string>;
  /** Shows none of this component's notifications. */
  quiet?: boolean;
  /** Keeps it connected for what `LiveEvents` sends. A grid then shows other people's changes. */
  live?: boolean;
  /** Components with the same key share their `ComponentState`. */
  persistenceKey?: string;
  /** The values that the component's context starts with. */
  context?: object;
}
