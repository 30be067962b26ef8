import { Injectable } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components/direct';
import { DirectRouter, type HttpExchange, requestUser } from '#direct';
import { planChild, planWith } from '../children/plan-child.js';
import { ComponentRegistry } from '../component/component-registry.service.js';
import { unknownChild } from '../component/ext-component.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import type { QueuedCall } from '../endpoints/client-calls.js';
import { Translations } from '../i18n/translations.service.js';
import { EventFeed } from '../live/event-feed.service.js';
import { type Page, PageTokens } from '../page/page-tokens.service.js';
import { StorageFactory } from '../storage/storage-factory.service.js';
import { isName } from '../text/names.js';
import { fromWire } from '../wire/codec.js';
import type { Address, PathStep } from '../wire/protocol.js';
import { ComponentNode, type ComponentPlan } from './component-node.js';

/** The singletons that a tree works with. */
@Injectable()
export class TreeServices {
  constructor(
    readonly feed: EventFeed,
    readonly registry: ComponentRegistry,
    readonly router: DirectRouter,
    readonly storage: StorageFactory,
    readonly tokens: PageTokens,
    readonly translations: Translations,
  ) {}
}

/** The components of one rendering or one call. Only those that it needs are built. */
export class ComponentTree {
  readonly queued: QueuedCall[] = [];
  /** Whether the request has been found to come from the page's user. */
  isUserChecked = false;

  constructor(
    readonly services: TreeServices,
    readonly page: Page,
    readonly http: HttpExchange,
    private readonly address: Omit<Address, 'token'> = { path: [] },
  ) {}

  get user(): unknown {
    return requestUser(this.http.request);
  }

  planRoot(): ComponentPlan {
    const { component, name, options } = this.page;
    const definition = this.services.registry.find(component);
    if (!definition)
      throw new ExtError('SESSION_EXPIRED', `The page shows ${component}, which no longer exists.`);
    const { context } = this.address;
    return { definition, name, id: name, options: fromWire(options) as ExtConfig, context };
  }

  /**
   * Builds each ancestor of the addressed component, and plans the component itself. There is no
   * plan when an ancestor's `onMissingChild` has dealt with the call.
   */
  async planTarget(): Promise<ComponentPlan | undefined> {
    let plan = this.planRoot();
    for (const step of this.address.path) {
      const parent = await this.enter(plan);
      let next = await planChild(parent, step);
      if (next === 'missing' && isName(step.name)) {
        const options = await parent.instance.onMissingChild(step.name);
        if (!options) return undefined;
        next = planWith(parent, step, options);
      }
      if (typeof next === 'string') throw unknownChild(parent, step.name);
      plan = next;
    }
    return plan;
  }

  /** Runs a component's guards, then builds it. */
  async enter(plan: ComponentPlan, { afresh = false } = {}): Promise<ComponentNode> {
    await plan.definition.pipeline.guardCall(this.http);
    return this.build(plan, { afresh });
  }

  /** Builds a component whose guards have run. `afresh` empties its session first. */
  async build(plan: ComponentPlan, { afresh = false } = {}): Promise<ComponentNode> {
    // Not earlier, because it is often the root's own guard that identifies the user.
    if (!plan.parent) this.checkUser();

    const node = new ComponentNode(this, plan);
    const { nesting } = this.services.router.limits;
    if (node.path.length > nesting) {
      throw ExtError.overLimit(`The depth of ${plan.definition.name}`, 'nesting', nesting);
    }
    if (afresh) await this.services.storage.session(node).clear();
    await node.instantiate();
    return node;
  }

  checkUser(): void {
    this.services.tokens.assertUser(this.page, this.http.request);
    this.isUserChecked = true;
  }

  /** The browser sends the contexts along the called path only; a child on it gets its own. */
  withContext(parent: ComponentNode, step: PathStep): PathStep {
    const { path } = this.address;
    const called = path[parent.path.length];
    const isBelow = parent.path.every((id, depth) => id === (path[depth]?.id ?? path[depth]?.name));
    const isCalled = isBelow && called?.name === step.name && (!step.id || step.id === called.id);
    return isCalled ? called : step;
  }
}
