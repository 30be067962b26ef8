import { ExtError, type HttpRequest } from 'nestjs-ext-components/direct';
import type { ChildOptions } from '../children/child.decorator.js';
import type { ClientCalls } from '../endpoints/client-calls.js';
import type { InterceptedCall } from '../endpoints/endpoint-call.js';
import type { Html } from '../text/html.js';
import type { LiveEvent } from '../live/event-feed.service.js';
import type { ComponentNode } from '../tree/component-node.js';
import type { ClientApi } from './client-component.browser.js';
import type { Ext } from '../extjs/ext.browser.js';
import type { ExtConfig } from './ext-config.interface.js';

/** The type of `this.user`. Give it your user's fields by augmenting this module. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface ComponentUser {}

/** Any component, whatever its options, client and context. */
export type AnyComponent = ExtComponent<object, unknown, object>;

/** A component's class, abstract or not. It is also the constraint for a mixin's base. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript requires it of a mixin
export type ComponentClass<C = AnyComponent> = abstract new (...args: any[]) => C;

export type DefaultClient = Ext.Panel & ClientApi<object>;

type Attached = { [NODE]?: ComponentNode };

// Kept outside the class, because a mixin's base may have no private members.
const NODE = Symbol('node');

/**
 * The base of all components. An instance serves one call and is then dropped; what must last
 * belongs in `ComponentSession` or `ComponentState`. Its members are ready after construction.
 *
 * @typeParam Options - what a parent or a page may pass
 * @typeParam Client - the client class, which types `this.client`
 * @typeParam Context - the DTO named in `@Component({ context })`
 */
export abstract class ExtComponent<
  Options extends object = object,
  Client = DefaultClient,
  Context extends object = object,
> {
  /** The class's defaults, the application's overrides, and the parent's or page's options. */
  declare readonly options: Readonly<Options>;
  /** The validated values of the client's `context`. */
  declare readonly context: Readonly<Context>;
  /** Queues calls of client methods, which run in order when the reply arrives. */
  declare readonly client: ClientCalls<Client>;

  /** The configuration, as `configure` and `validateConfig` left it. */
  get config(): Readonly<ExtConfig> {
    return nodeOf(this).config;
  }

  /** The name under which the parent or the page has it. */
  get componentName(): string {
    return nodeOf(this).name;
  }

  get parent(): ExtComponent | undefined {
    return nodeOf(this).parent?.instance as ExtComponent | undefined;
  }

  get request(): HttpRequest {
    return nodeOf(this).tree.http.request;
  }

  /** `request.user`. */
  get user(): ComponentUser | undefined {
    return nodeOf(this).tree.user as ComponentUser | undefined;
  }

  /** The page's language, such as `de`. */
  get language(): string {
    return nodeOf(this).tree.page.language;
  }

  /* eslint-disable @typescript-eslint/no-unused-vars -- hooks, whose parameters are for overrides */

  /**
   * Shapes the configuration, which starts as a copy of the options: `=` overrules the caller,
   * and `??=` yields to it. It runs at rendering and before each call on or below the component.
   */
  configure(config: ExtConfig & Options): void | Promise<void> {}

  /** Has the last word on the configuration, after every class's `configure`. May throw. */
  validateConfig(config: ExtConfig & Options): void | Promise<void> {}

  /** Adds what only the browser needs, such as rows to show. It never runs for an endpoint. */
  configureClient(config: ExtConfig & Options): void | Promise<void> {}

  /** Surrounds every endpoint call on a descendant, once its guards and pipes have passed it. */
  interceptCall(call: InterceptedCall, proceed: () => Promise<unknown>): Promise<unknown> {
    return proceed();
  }

  /** With the option `live`: the topics of `LiveEvents.publish` that concern it. */
  liveTopics(): string[] | Promise<string[]> {
    return [];
  }

  /**
   * Gets the events of those topics while a browser shows the component. Only what it then queues on
   * `this.client` goes there. `hasGap` says that earlier events were lost.
   */
  onLiveEvents(events: LiveEvent[], hasGap: boolean): void | Promise<void> {}

  /* eslint-enable @typescript-eslint/no-unused-vars */

  /**
   * Decides on a call or a load that names a child that is not declared. Return options with a
   * `component` to serve it, or nothing to end the call with the client calls queued so far.
   */
  onMissingChild(name: string): ChildOptions | undefined | Promise<ChildOptions | undefined> {
    throw unknownChild(nodeOf(this), name);
  }

  /** Builds a child anew, guards included. With `type`, its class is checked and known. */
  async child<C extends AnyComponent = ExtComponent>(
    name: string,
    type?: ComponentClass<C>,
  ): Promise<C> {
    const { instance } = await nodeOf(this).buildChild(name);
    if (type && !(instance instanceof type)) {
      throw new Error(`The child "${name}" of ${this.constructor.name} is not a ${type.name}.`);
    }
    return instance as C;
  }

  /** The class's string `key` in the page's language, with `{placeholders}` filled in. */
  t(key: string, values?: Record<string, unknown>): string {
    return nodeOf(this).translate(key, values);
  }

  /** Like `t`, but nothing if no locale file has the string. */
  findTranslation(key: string): string | undefined {
    return nodeOf(this).findString(key);
  }

  /** Renders a Handlebars file that lies beside the class or an ancestor. Values are escaped. */
  template(file: string, values: object = {}): Html {
    return nodeOf(this).definition.templates.render(file, values);
  }
}

export function attachNode(component: AnyComponent, node: ComponentNode): void {
  (component as Attached)[NODE] = node;
}

export function unknownChild(parent: ComponentNode, name: string): ExtError {
  return new ExtError('UNKNOWN_CHILD', `${parent.definition.name} has no child "${name}".`);
}

export function nodeOf(component: object): ComponentNode {
  const node = (component as Attached)[NODE];
  if (node) return node;
  throw new Error(
    `This ${component.constructor.name} is not part of a page. A component is ready only after ` +
      'its constructor, and cannot be injected: reach it with this.child() or this.parent.',
  );
}
