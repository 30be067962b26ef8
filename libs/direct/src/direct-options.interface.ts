import type { CanActivate, Type } from '@nestjs/common';
import type { HttpRequest } from './http/http.interface.js';
import type { KeyValueStore } from './storage/key-value-store.interface.js';

/** Going over a limit is answered with `LIMIT_EXCEEDED` and the limit's name. */
export interface DirectLimits {
  /** Size of a request body, files aside. 5 MB by default. */
  bodyBytes: number;
  /** Size of all the files in one upload. 50 MB by default. */
  uploadBytes: number;
  /** Calls in one batch. 200 by default. */
  batchCalls: number;
  /** Depth of arrays and objects in a call, and of components in a page. 32 by default. */
  nesting: number;
}

/** The options of `DirectModule.forRoot()`, which `ExtComponentsModule` takes too. */
export interface DirectOptions {
  /** First part of every route. `ext` by default. */
  prefix?: string;
  /** Whether the routes also sit under the application's global prefix. `true` by default. */
  useGlobalPrefix?: boolean;
  /** The sub-path that a reverse proxy removes. It starts every URL given to the browser. */
  basePath?: string | ((request: HttpRequest) => string);
  /** Routes below the prefix: `api`, `api/src`, `api/router` and `api/poll` by default. */
  paths?: Partial<Record<'descriptor' | 'script' | 'router' | 'poll', string>>;
  /** `false` registers no route at all. */
  routes?: boolean;
  /** Guards for the descriptor, the router and polling. They run once per HTTP request. */
  guards?: (CanActivate | Type<CanActivate>)[];
  /** Other sites that may post calls, each as `https://host[:port]`. */
  trustedOrigins?: string[];
  /** The browser namespace of the actions. Without one, each action is a global. */
  namespace?: string;
  /** Identifies the user. By default `request.user`'s `id`, `sub`, `userId` or `username`. */
  userId?(request: HttpRequest): string | number | undefined;
  /** The level of the line for each call. By default `verbose`, if the application lists that among its levels. */
  logCalls?: 'log' | 'debug' | 'verbose' | false;
  /** Milliseconds that a shutdown waits for the requests under way. 30,000 by default. */
  shutdownTimeout?: number;
  limits?: Partial<DirectLimits>;
  /** Where short-lived data is kept. In memory by default; several nodes must share one. */
  store?: KeyValueStore;
}
