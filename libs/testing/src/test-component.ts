import { StreamableFile } from '@nestjs/common';
import {
  type AnyComponent,
  type ComponentSession,
  type ExtComponent,
  ExtError,
  type QueuedCall,
} from 'nestjs-ext-components';
import {
  type ComponentEngine,
  type EndpointArguments,
  type EndpointName,
  type EndpointResult,
  fromWire,
  type HttpExchange,
  RenderedComponent,
} from '#core';
import { type TestBrowser, throughJson, type Visitor } from './test-browser.js';

type Values = Record<string, unknown>;
type Address = Parameters<ComponentEngine['withStorage']>[0];

/** What an endpoint returned, and the client calls that it queued. */
export interface CallOutcome<Result> {
  /** What the endpoint returned, after JSON. */
  result: Result;
  /** The client calls that were queued, in order. */
  calls: QueuedCall[];
}

/** A component's session or state, as a test reads and writes it. */
export type TestStorage = Pick<ComponentSession, 'get' | 'set' | 'all'>;

interface Page {
  engine: ComponentEngine;
  browser: TestBrowser;
  visitor: Visitor;
  token: string;
}

interface Place {
  name: string;
  id?: string;
  context?: Values;
  parent?: TestComponent<AnyComponent>;
  rendered?: RenderedComponent;
}

interface ChildInstance {
  itemId?: string;
  context?: Values;
}

/** A component on a test page. Whatever fails rejects with the `ExtError` that a browser gets. */
export class TestComponent<C extends AnyComponent = ExtComponent> {
  /** The client's context. Change it, and later calls carry the change. */
  readonly context: Values;
  readonly session = this.storage('session');
  readonly state = this.storage('state');

  /** @internal */
  constructor(
    private readonly page: Page,
    private readonly place: Place,
  ) {
    this.context = place.context ?? { ...place.rendered?.context };
  }

  /** The configuration that the browser would receive. Its strings are text, not yet escaped. */
  get config(): Values {
    return this.rendered.config;
  }

  /** The options of each action by name; `null` for an excluded one. */
  get actions(): RenderedComponent['actions'] {
    return this.rendered.actions;
  }

  /** The item ids of the children that came with it: those in its layout, then the eager ones. */
  get children(): string[] {
    return renderedChildren(this.rendered).map(({ id }) => id);
  }

  async call<Name extends EndpointName<C> & string>(
    endpoint: Name,
    ...args: EndpointArguments<C[Name]>
  ): Promise<CallOutcome<EndpointResult<C[Name]>>> {
    const request = throughJson({ ...this.address, endpoint, args });
    const reply = await this.send((http) => this.page.engine.call(request, http));
    const { value, calls } = reply.value instanceof StreamableFile ? reply : throughJson(reply);
    return { result: value as EndpointResult<C[Name]>, calls: fromWire(calls) as QueuedCall[] };
  }

  /** Addresses a child by item id or name, whether or not it has been rendered. */
  child<Child extends AnyComponent = ExtComponent>(
    key: string,
    { itemId, context }: ChildInstance = {},
  ): TestComponent<Child> {
    const children = this.place.rendered ? renderedChildren(this.place.rendered) : [];
    const rendered =
      itemId === undefined
        ? (children.find(({ id }) => id === key) ?? children.find(({ name }) => name === key))
        : children.find(({ id, name }) => id === itemId && name === key);
    const name = rendered?.name ?? key;
    return new TestComponent(this.page, {
      name,
      id: itemId ?? rendered?.id,
      context,
      parent: this,
      rendered,
    });
  }

  /** Loads a child, as the client's `loadChild` does. */
  async load<Child extends AnyComponent = ExtComponent>(
    name: string,
    instance: ChildInstance = {},
  ): Promise<TestComponent<Child>> {
    const request = throughJson({ ...this.child(name, instance).address, loaded: [] });
    const { component } = await this.send(async (http) =>
      throughJson(await this.page.engine.load(request, http)),
    );
    if (!component) throw new ExtError('UNKNOWN_CHILD', `The child "${name}" was not loaded.`);
    const rendered = fromWire(component) as RenderedComponent;
    return new TestComponent(this.page, {
      name: rendered.name,
      id: rendered.id,
      parent: this,
      rendered,
    });
  }

  /** The same component on the same page, with requests made by someone else. */
  as(visitor: Visitor): TestComponent<C> {
    return new TestComponent({ ...this.page, visitor }, { ...this.place, context: this.context });
  }

  private get rendered(): RenderedComponent {
    if (this.place.rendered) return this.place.rendered;
    throw new Error(`"${this.place.name}" was not rendered with its parent. Use load() for it.`);
  }

  private get address(): Address {
    const { name, id, parent } = this.place;
    const { context } = this;
    if (!parent) return { token: this.page.token, context, path: [] };
    const above = parent.address;
    return { ...above, path: [...above.path, { name, id, context }] };
  }

  private async send<Result>(work: (http: HttpExchange) => Promise<Result>): Promise<Result> {
    try {
      return await work(this.page.browser.exchange(this.page.visitor));
    } catch (error) {
      throw ExtError.from(error);
    }
  }

  private storage(kind: 'session' | 'state'): TestStorage {
    const use = <Result>(work: (storage: TestStorage) => Promise<Result>): Promise<Result> =>
      this.send((http) =>
        this.page.engine.withStorage(this.address, http, (both) => work(both[kind])),
      );
    return {
      get: (key) => use((storage) => storage.get(key)),
      set: (key, value) => use((storage) => storage.set(key, value)),
      all: () => use((storage) => storage.all()),
    };
  }
}

function renderedChildren({ config, eager }: RenderedComponent): RenderedComponent[] {
  const within = (value: unknown): RenderedComponent[] => {
    if (value instanceof RenderedComponent) return [value];
    return typeof value === 'object' && value ? Object.values(value).flatMap(within) : [];
  };
  return [...within(config), ...eager];
}
