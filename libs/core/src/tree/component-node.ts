import { ExtError } from 'nestjs-ext-components/direct';
import { validateDto } from '#direct';
import { Layout } from '../children/layout.js';
import { planChild } from '../children/plan-child.js';
import type { ComponentDefinition } from '../component/component-definition.js';
import { type AnyComponent, attachNode, unknownChild } from '../component/ext-component.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import { clientCalls } from '../endpoints/client-calls.js';
import { interpolate } from '../i18n/interpolate.js';
import { ComponentSession, ComponentState } from '../storage/component-storage.js';
import { copyPlain, type PlainObject } from '../wire/plain.js';
import type { ComponentTree } from './component-tree.js';

/** A component whose class and options are settled, but that is neither guarded nor built. */
export interface ComponentPlan {
  definition: ComponentDefinition;
  parent?: ComponentNode;
  name: string;
  id: string;
  options: ExtConfig;
  /** What the browser sent, not yet validated. */
  context?: PlainObject;
  /** The parent's `@Child()` method has a DTO for that context. */
  isContextRead?: boolean;
}

/** One component instance within one call, and its place in the tree. */
export class ComponentNode {
  readonly definition: ComponentDefinition;
  readonly parent?: ComponentNode;
  readonly name: string;
  readonly id: string;
  /** The item ids below the root. */
  readonly path: string[];
  /** Has names as well as ids: the browser picks ids, and must not reach another child's values. */
  readonly storagePath: string[];
  /** The context as it was given, which is what the browser starts with. */
  readonly givenContext: PlainObject;
  readonly config: ExtConfig;
  instance!: AnyComponent;
  private readonly options: ExtConfig;
  private placements?: Layout;

  constructor(
    readonly tree: ComponentTree,
    private readonly plan: ComponentPlan,
  ) {
    const { definition, parent, name, id } = plan;
    this.definition = definition;
    this.parent = parent;
    this.name = name;
    this.id = id;
    this.path = parent ? [...parent.path, id] : [];
    this.storagePath = [...(parent?.storagePath ?? []), id === name ? name : `${name}#${id}`];

    const { context, ...options } = withDefaults(plan.options, definition.defaults);
    // Copies, because defaults are shared by every request and `configure` may change them.
    this.options = copyPlain(options);
    this.config = copyPlain(options);
    this.givenContext = { ...copyPlain(context), ...plan.context };
  }

  /** The topic of the calls that are pushed to it. */
  get pushTopic(): string {
    return `page:${this.tree.page.id}:${this.storagePath.join('/')}`;
  }

  get layout(): Layout {
    return (this.placements ??= new Layout(this.config, this.definition));
  }

  async instantiate(): Promise<void> {
    const { storage } = this.tree.services;
    const context = await this.validContext();
    this.instance = await this.definition.create(this.tree.http.request, (dependency) => {
      if (dependency instanceof ComponentSession) return storage.session(this);
      return dependency instanceof ComponentState ? storage.state(this) : dependency;
    });
    attachNode(this.instance, this);
    const client = clientCalls(this.tree.queued, this.path);
    const members = this.instance as { options: object; context: object; client: object };
    members.options = this.options;
    members.context = context;
    members.client = client;

    await this.instance.configure(this.config);
    await this.instance.validateConfig(this.config);
    // `configure` may have built a child, when the layout was not yet complete.
    this.placements = undefined;
  }

  async buildChild(key: string): Promise<ComponentNode> {
    const step = this.tree.withContext(this, this.layout.stepTo(key));
    const plan = await planChild(this, step);
    if (typeof plan === 'string') throw unknownChild(this, key);
    return this.tree.enter(plan);
  }

  /** Calls an `@Action()` or `@Child()` method. */
  invoke<Result>(
    method: string,
    ...args: unknown[]
  ): Promise<Result | undefined> | Result | undefined {
    const member = Reflect.get(this.instance, method) as (...args: unknown[]) => Result;
    return member.apply(this.instance, args);
  }

  findString(key: string): string | undefined {
    return this.tree.services.translations.find(this.definition.info, key, this.tree.page.language);
  }

  translate(key: string, values?: PlainObject): string {
    const text = this.findString(key);
    if (text === undefined) throw new Error(`No locale file has ${this.definition.name}.${key}.`);
    return interpolate(text, values);
  }

  /** The parent's DTO and the component's own share one context, so each drops the other's keys. */
  private async validContext(): Promise<object> {
    const { contextType, name } = this.definition;
    if (contextType) return validateDto(contextType, this.givenContext, 'drop');

    const [key] = Object.keys(this.givenContext);
    if (key === undefined || this.plan.isContextRead) return {};
    throw new ExtError(
      'INVALID_INPUT',
      `${name} got the context value "${key}", but declares no DTO with @Component({ context }).`,
    );
  }
}

/** An `undefined` yields to a default. Otherwise it stays, since to a scope it means "no rows". */
function withDefaults(given: ExtConfig, defaults: ExtConfig): ExtConfig {
  const merged = Object.assign({}, defaults, given);
  for (const key of Object.keys(given)) if (given[key] === undefined) merged[key] = defaults[key];
  return merged;
}
