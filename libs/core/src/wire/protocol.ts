// What the server and the browser runtime say to each other. Values typed `unknown` that
// come from the server are in the form of `codec.ts`, apart from an endpoint's result.
import type { DirectFile } from 'nestjs-ext-components/direct';
import type { EndpointOptions } from '../endpoints/endpoint.decorator.js';
import type { PlainObject } from './plain.js';

/** The Ext Direct action of all components. Its methods are `call`, `read` and `load`. */
export const DIRECT_ACTION = 'ExtComponents';
export const CLIENT_MODULE = 'nestjs-ext-components/client';

/** Below the module's prefix. */
export const EVENTS_PATH = 'api/events';
export const DOWNLOAD_PATH = 'api/download';

export interface PathStep {
  name: string;
  id?: string;
  context?: PlainObject;
}

/** Finds a component: the sealed root, then each child on the way down. */
export interface Address {
  token: string;
  context?: PlainObject;
  path: PathStep[];
}

export interface CallRequest extends Address {
  endpoint: string;
  args: unknown[];
  /** On the server: the files that the browser took out of the arguments. */
  files?: DirectFile[];
}

export interface LoadRequest extends Address {
  /** The classes that the browser has. */
  loaded: string[];
}

/** A live component, in the list that opens a stream. */
export interface Listener extends Address {
  id: number;
  /** From its rendering, or from the last message for it. */
  cursor: string;
}

/** The data of one server-sent event. After a refusal nothing more comes for that listener. */
export interface StreamMessage {
  id: number;
  cursor?: string;
  calls?: unknown;
  refusal?: string;
}

export interface CallReply {
  value?: unknown;
  /** The queued client calls. */
  calls: unknown;
}

export interface ClassDescription {
  name: string;
  className: string;
  xtype: string;
  /** The component class that it extends or, if none, the Ext JS class. */
  extends: { component: string } | { ext: string };
  /** The modules to put on top of that, in order. */
  layers: string[];
  endpoints: Record<string, EndpointOptions>;
  strings: Record<string, string>;
  scripts: string[];
  styles: string[];
  /** The packages of Ext JS that it needs. */
  packages: string[];
}

/** A rendered component, with the classes that it needs. Parents come before their subclasses. */
export interface Delivery {
  component: unknown;
  classes: ClassDescription[];
}

export type LoadReply = Partial<Delivery> & Pick<CallReply, 'calls'>;

/** What a placeholder carries: a root component, or a plain configuration. */
export type Embedding = { name: string; fill?: boolean } & (
  (Delivery & { token: string; calls: unknown }) | { config: unknown }
);

export interface PageSettings {
  routerUrl: string;
  eventsUrl: string;
  downloadUrl: string;
  iconUrl: string;
  /** The URLs of a package's files, with `{name}` for its name. */
  packageUrls: { script: string; style: string };
  retries: number;
  timeout: number;
  notificationDuration: number;
  batchCalls: number;
  bodyBytes: number;
  strings: Record<string, string>;
}
