import type {
  DirectLimits,
  DirectOptions,
  HttpRequest,
  KeyValueStore,
} from 'nestjs-ext-components/direct';
import type { ExtConfig } from './component/ext-config.interface.js';

import type { EventStore } from './live/event-store.interface.js';

export interface ExtJsOptions {
  /** A folder with Ext JS: an SDK, or its `build` folder. An installed `extjs-gpl` by default. */
  path?: string;
  /** The URL of such a `build` folder, when something else serves it. */
  url?: string;
  /** `triton` by default. */
  theme?: string;
  /** Whether to load the debug build. By default only when `NODE_ENV` is `development` or unset. */
  debug?: boolean;
}

export interface I18nOptions {
  /** Folders of locale files such as `de.yaml`. They win over the components' own. */
  folders?: string[];
  /** The languages to offer. By default the fallback, and each that has a file in `folders`. */
  languages?: string[];
  /** The language used when no other fits, and for missing strings. `en` by default. */
  fallback?: string;
  /** Picks a request's language. `Accept-Language` decides when this gives none on offer. */
  language?(request: HttpRequest): string | undefined;
}

/** The options of `ExtComponentsModule.forRoot()`. */
export interface ExtComponentsOptions extends DirectOptions {
  /**
   * Seals page tokens: 32 characters or more, required in production. Of a list the first seals
   * and all open, so that a secret can be replaced without expiring open pages.
   */
  secret?: string | string[];
  extjs?: ExtJsOptions;
  /** The URL of the folder in which icons such as `accept.png` are found. `/icons` by default. */
  iconUrl?: string;
  /** Scripts for every page: URLs as strings, or `file:` URLs of files to serve. */
  scripts?: (string | URL)[];
  /** Stylesheets for every page, given like `scripts`. */
  styles?: (string | URL)[];
  /** How often the browser resends a request that got no answer. 0 by default. */
  retries?: number;
  /** Milliseconds that the browser waits for an answer. 30,000 by default. */
  timeout?: number;
  /** Milliseconds that a notification stays. 2,000 by default. */
  notificationDuration?: number;
  /** Milliseconds until a page, and its sessions, expire. Seven days by default. */
  pageLifetime?: number;
  /** Changes the Content-Security-Policy of ready-made pages; `false` sends none. */
  csp?: false | ((policy: string) => string);
  /** Options by component name. They beat class defaults and yield to the parent's or page's. */
  overrides?: Record<string, ExtConfig>;
  i18n?: I18nOptions;
  /** Carries what reaches `live` components. In memory by default; several nodes must share one. */
  eventStore?: EventStore;
  /** Where `ComponentState` is kept. In memory by default, so a restart loses it. */
  stateStore?: KeyValueStore;
  limits?: Partial<
    DirectLimits & {
      /** Size of one component's session, and of its state. 256 kB by default. */
      storageBytes: number;
    }
  >;
}
