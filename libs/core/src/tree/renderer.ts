import { HttpException, HttpStatus } from '@nestjs/common';
import { renderActions } from '../actions/resolve-actions.js';
import { ChildReference } from '../children/child-reference.js';
import { mapLayout, type Reference } from '../children/layout.js';
import { planChild, type Planned } from '../children/plan-child.js';
import type { ClassInfo } from '../component/class-info.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import { copyPlain } from '../wire/plain.js';
import { RenderedComponent } from '../wire/references.js';
import type { ComponentNode, ComponentPlan } from './component-node.js';
import type { ComponentTree } from './component-tree.js';

/** Turns a built component, with the children in its layout, into what the browser receives. */
export class Renderer {
  /** The classes of all that has been rendered. */
  readonly classes = new Set<ClassInfo>();

  /** `afresh` empties the session of each child, which a new page has no need of. */
  constructor(
    private readonly tree: ComponentTree,
    private readonly afresh: boolean,
  ) {}

  async render(node: ComponentNode): Promise<RenderedComponent> {
    const { definition, name, id, givenContext: context } = node;
    this.classes.add(definition.info);

    // First, so that nothing is missed that happens while it is being rendered.
    const live = node.config.live ? { cursor: await this.tree.services.feed.cursorOfNow() } : {};
    const config = copyPlain(node.config);
    await node.instance.configureClient(config);
    for (const option of [...definition.serverOnly, 'persistenceKey']) delete config[option];

    const actions = await renderActions(node);
    const placed = await this.renderLayout(node, config, actions);
    const eager = await this.renderEager(node, placed.children);
    return new RenderedComponent({
      name,
      id,
      type: definition.name,
      config: placed.config,
      context,
      actions,
      eager,
      ...live,
    });
  }

  private async renderLayout(
    node: ComponentNode,
    config: ExtConfig,
    actions: RenderedComponent['actions'],
  ): Promise<{ config: ExtConfig; children: RenderedComponent[] }> {
    const { definition } = node;
    const references: Reference[] = [];
    mapLayout(config, definition, (reference, excluded) => excluded || references.push(reference));

    const replacements: unknown[] = [];
    const children: RenderedComponent[] = [];
    for (const reference of references) {
      if (reference instanceof ChildReference) {
        const rendered = await this.renderPlaced(node, reference);
        if (rendered && children.some(({ id }) => id === rendered.id)) {
          throw new Error(`${definition.name} places "${rendered.id}" twice. Give each an itemId.`);
        }
        if (rendered) children.push(rendered);
        replacements.push(rendered);
      } else if (definition.actions.has(reference.name)) {
        replacements.push(actions[reference.name] ? reference : undefined);
      } else {
        throw new Error(
          `${definition.name} places the action "${reference.name}", but has no such @Action().`,
        );
      }
    }
    const next = (_reference: Reference, excluded: boolean): unknown =>
      excluded ? undefined : replacements.shift();
    return { config: mapLayout(config, definition, next), children };
  }

  private async renderPlaced(
    node: ComponentNode,
    reference: ChildReference,
  ): Promise<RenderedComponent | undefined> {
    const { target, options } = reference;
    const placement = node.layout.placements.find((known) => known.reference === reference);
    const name = typeof target === 'string' ? target : placement?.name;
    if (name === undefined) {
      throw new Error(
        `${node.definition.name} adds an inline child in configureClient(), where calls cannot ` +
          'find it. Add it in configure().',
      );
    }

    const plan = await planChild(node, { name, id: options.itemId });
    if (plan === 'missing') {
      throw new Error(
        `${node.definition.name} places the child "${name}", but has no such @Child().`,
      );
    }
    // A reference from `configureClient` is not in the layout that `planChild` consults.
    if (!placement && plan !== 'excluded') Object.assign(plan.options, options);
    return this.renderChild(plan);
  }

  private async renderEager(
    node: ComponentNode,
    placed: RenderedComponent[],
  ): Promise<RenderedComponent[]> {
    const eager: RenderedComponent[] = [];
    for (const [name, declared] of node.definition.children) {
      if (!declared.eager || placed.some((child) => child.name === name)) continue;
      const rendered = await this.renderChild(await planChild(node, { name }));
      if (rendered) eager.push(rendered);
    }
    return eager;
  }

  private async renderChild(plan: Planned): Promise<RenderedComponent | undefined> {
    if (typeof plan === 'string' || !(await this.isAllowed(plan))) return undefined;
    return this.render(await this.tree.build(plan, { afresh: this.afresh }));
  }

  /** A child that this user may not see is left out, so that the rest of the page still works. */
  private async isAllowed({ definition }: ComponentPlan): Promise<boolean> {
    try {
      await definition.pipeline.guardCall(this.tree.http);
      return true;
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
  }
}

export function isRefusal(error: unknown): boolean {
  const refusals: number[] = [HttpStatus.UNAUTHORIZED, HttpStatus.FORBIDDEN];
  return error instanceof HttpException && refusals.includes(error.getStatus());
}
