import type { LoadOptions } from '../children/load-child.browser.js';
import type { EndpointError } from '../endpoints/endpoint-error.browser.js';
import type { Endpoints } from '../endpoints/endpoints.browser.js';
import type { Ext } from '../extjs/ext.browser.js';
import type { Message, NotifyOptions } from '../notifications/notifications.browser.js';

type AnyClient = Ext.Panel & ClientApi<object>;

/** What every client class has, on top of its Ext JS base class. */
export interface ClientApi<Server> {
  /** The endpoints of the server class. Each returns a promise, and also takes a callback. */
  readonly server: Endpoints<Server>;
  /** Values sent with every call of this component and of its descendants. */
  context: Server extends { context: infer Context }
    ? { -readonly [Key in keyof Context]?: Context[Key] }
    : Ext.Config;
  /** Method names by URL-hash pattern, such as `users/:id`. */
  routes?: Record<string, string>;

  /** Runs before Ext's constructor, which will get `config`. */
  beforeConstruct(config: Ext.Config): void;
  /** Runs after Ext's constructor, and so after `initComponent`. */
  afterConstruct(): void;
  /** Runs when a call finds that the page has expired. By default it offers to reload. */
  onSessionExpired(error: EndpointError): void;

  /** One of the component's actions; nothing if it is excluded. */
  action(name: string): Ext.Action | undefined;
  /** Another component, by item ids: `clerks`, `orders/lines`, `..` or `../info`. */
  relative<Client = AnyClient>(path: string): Client;
  /** Like `relative`, but nothing if that component is not there now. */
  findRelative<Client = AnyClient>(path: string): Client | undefined;

  /** Loads a declared child, by default in place of this component's items. */
  loadChild<Client = AnyClient>(name: string, options?: LoadOptions<Client>): Promise<Client>;
  /** Loads a child's classes and configuration, ready for `Ext.create`, and creates nothing. */
  loadChildConfig(
    name: string,
    options?: Pick<LoadOptions, 'itemId' | 'context'>,
  ): Promise<Ext.Config>;
  /** Renders a child afresh where it stands, with `context` added to its own. */
  reloadChild<Client = AnyClient>(itemId: string, context?: object): Promise<Client>;
  /** Renders this component afresh where it stands. For a root, that reloads the page. */
  reloadComponent(): Promise<void>;

  /** Shows a message that goes away by itself. A list shows as one line per entry. */
  notify(message: Message, options?: NotifyOptions): void;
  /** A string listed in `@Component({ translations })`, with `{placeholders}` filled in. */
  t(key: string, values?: Record<string, unknown>): string;
  /** Sets the URL hash. */
  navigate(route: string): void;
  /** Adds a part to the URL hash, after a slash. */
  appendRoute(part: string): void;
  /** Treats a configuration like the server's: text is escaped, and names are resolved. */
  toExtConfig(config: object): Ext.Config;
}

/**
 * The base of a client class. `Base` types the Ext JS class named in `@Component({ extend })`.
 * `super`, fields and `#private` members all work; fields are set before Ext's constructor runs.
 *
 * @example
 * export class HelloWorldClient extends ClientComponent<HelloWorld> {
 *   async onGreet() { this.notify(await this.server.greet()); }
 * }
 */
export const ClientComponent = class {} as new <Server = object, Base = Ext.Panel>() => Base &
  ClientApi<Server>;
