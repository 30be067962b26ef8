import { Injectable } from '@nestjs/common';
import { type News, sharedTopic } from '../live/event-feed.service.js';
import { ExtError } from 'nestjs-ext-components/direct';
import { CallPipeline, type HttpExchange } from '#direct';
import { ClientAssets } from '../assets/client-assets.service.js';
import type { ComponentClass } from '../component/ext-component.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import { callEndpoint } from '../endpoints/endpoint-call.js';
import type { ComponentSession, ComponentState } from '../storage/component-storage.js';
import { assertRootName, instanceName } from '../text/names.js';
import { toWire } from '../wire/codec.js';
import type {
  Address,
  CallReply,
  CallRequest,
  Delivery,
  LoadReply,
  LoadRequest,
} from '../wire/protocol.js';
import type { ComponentNode } from './component-node.js';
import { ComponentTree, TreeServices } from './component-tree.js';
import { isRefusal, Renderer } from './renderer.js';

export interface RootRequest {
  component: string | ComponentClass;
  /** Made from the class's name by default. */
  name?: string;
  options?: ExtConfig;
  language?: string;
  /** The classes that the page has already. */
  loaded?: Iterable<string>;
}

export interface RenderedRoot extends Delivery {
  name: string;
  token: string;
  calls: unknown;
}

/**
 * Does what pages and browsers ask of components: renders a root, calls an endpoint, loads a
 * child. Applications use `ExtPages`; this is for drivers that stand in for the browser.
 */
@Injectable()
export class ComponentEngine {
  constructor(
    private readonly services: TreeServices,
    private readonly assets: ClientAssets,
    private readonly pipeline: CallPipeline,
  ) {}

  async render(root: RootRequest, http: HttpExchange): Promise<RenderedRoot> {
    const { registry, tokens, translations } = this.services;
    const definition = registry.get(root.component, 'The component to embed');
    const { name = instanceName(definition.name) } = root;
    assertRootName(name);
    // Rendering uses the options as later calls will see them, after their trip in the token.
    const options = toWire(root.options ?? {}, `The options of ${name}`, true);

    await this.pipeline.guardRequest(http);
    return withOwnUser(http, async () => {
      await definition.pipeline.guardRequest(http);
      const language = translations.languageOf(http.request, root.language);
      const page = tokens.newPage({ component: definition.name, name, options, language }, http);
      const tree = new ComponentTree(this.services, page, http);
      const delivery = await this.deliver(
        await tree.build(tree.planRoot()),
        root.loaded ?? [],
        false,
      );
      return { ...delivery, name, token: await tokens.seal(page), calls: queuedCalls(tree) };
    });
  }

  call(
    request: CallRequest,
    http: HttpExchange,
    { readOnly = false, subject = { name: '' } } = {},
  ): Promise<CallReply> {
    return this.within(request, http, async (tree) => {
      subject.name = `${tree.page.component}.${request.endpoint}`;
      const plan = await tree.planTarget();
      if (plan) subject.name = `${plan.definition.name}.${request.endpoint}`;
      const value = plan && (await callEndpoint(tree, plan, request, readOnly));
      return { value, calls: queuedCalls(tree) };
    });
  }

  load(request: LoadRequest, http: HttpExchange, subject = { name: '' }): Promise<LoadReply> {
    return this.within(request, http, async (tree) => {
      const plan = await tree.planTarget();
      if (plan) subject.name = `${plan.definition.name}/load`;
      const node = plan && (await tree.enter(plan, { afresh: true }));
      const delivery = node && (await this.deliver(node, request.loaded, true));
      return { ...delivery, calls: queuedCalls(tree) };
    });
  }

  /** Tells a live component the news. Resolves to its topics, and to the client calls that follow. */
  hear(
    address: Address,
    http: HttpExchange,
    { events, hasGap }: News,
  ): Promise<{ topics: string[]; calls: unknown[] }> {
    return this.within(address, http, async (tree) => {
      const plan = await tree.planTarget();
      const node = plan && (await tree.enter(plan));
      if (!node?.config.live) throw new ExtError('FORBIDDEN', 'This component is not live.');

      const topics = new Map(
        (await node.instance.liveTopics()).map((topic) => [sharedTopic(topic), topic]),
      );
      const own = events.flatMap(({ topic, data }) =>
        topics.has(topic) ? { topic: topics.get(topic) as string, data } : [],
      );
      if (own.length > 0 || hasGap) await node.instance.onLiveEvents(own, hasGap);
      const pushed = events.filter(({ topic }) => topic === node.pushTopic).map(({ data }) => data);
      return {
        topics: [node.pushTopic, ...topics.keys()],
        calls: [...pushed, ...queuedCalls(tree)],
      };
    });
  }

  /** Runs `use` with the session and the state of the addressed component. */
  withStorage<Result>(
    address: Address,
    http: HttpExchange,
    use: (storage: { session: ComponentSession; state: ComponentState }) => Promise<Result>,
  ): Promise<Result> {
    const { storage } = this.services;
    return this.within(address, http, async (tree) => {
      const plan = await tree.planTarget();
      if (!plan) throw new Error('There is no component at this address.');
      const node = await tree.enter(plan);
      return use({ session: storage.session(node), state: storage.state(node) });
    });
  }

  private async within<Result>(
    address: Address,
    http: HttpExchange,
    work: (tree: ComponentTree) => Promise<Result>,
  ): Promise<Result> {
    const page = await this.services.tokens.open(address.token, http.request);
    const tree = new ComponentTree(this.services, page, http, address);
    return withOwnUser(http, async () => {
      try {
        return await work(tree);
      } catch (error) {
        // If the root's guards refuse because the user has changed, that is the real news.
        if (!tree.isUserChecked && isRefusal(error)) tree.checkUser();
        throw error;
      }
    });
  }

  private async deliver(
    node: ComponentNode,
    loaded: Iterable<string>,
    afresh: boolean,
  ): Promise<Delivery> {
    const { tree, definition } = node;
    const renderer = new Renderer(tree, afresh);
    const component = toWire(await renderer.render(node), definition.name);
    const classes = this.assets.describe(
      renderer.classes,
      loaded,
      tree.page.language,
      tree.http.request,
    );
    return { component, classes };
  }
}

function queuedCalls({ queued }: ComponentTree): unknown[] {
  return queued.map((call) => toWire(call, `The queued call ${call.method}()`));
}

/** A user whom one component's guard identified must not leak into the request's next root or call. */
async function withOwnUser<Result>(
  { request }: HttpExchange,
  work: () => Promise<Result>,
): Promise<Result> {
  const hadUser = request.user !== undefined && request.user !== null;
  try {
    return await work();
  } finally {
    if (!hadUser && request.user) request.user = undefined;
  }
}
