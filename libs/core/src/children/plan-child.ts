import { validateDto } from '#direct';
import type { ComponentNode, ComponentPlan } from '../tree/component-node.js';
import { isName, NAME_RULE } from '../text/names.js';
import type { PathStep } from '../wire/protocol.js';
import type { ChildOptions } from './child.decorator.js';

export type Planned = ComponentPlan | 'excluded' | 'missing';

/** Asks a parent for the class and the options of one child, from `@Child()` and the layout. */
export async function planChild(parent: ComponentNode, step: PathStep): Promise<Planned> {
  const declared = parent.definition.children.get(step.name);
  const placement = parent.layout.find(step);
  const isInline = typeof placement?.reference.target === 'function';
  if (!declared && !isInline) return 'missing';
  if (placement?.excluded) return 'excluded';

  const { contextType } = declared ?? {};
  const context = contextType && (await validateDto(contextType, step.context ?? {}, 'drop'));
  const own = declared && (await parent.invoke<ChildOptions>(declared.method, context));
  // A layout can add an exclusion, but cannot lift one.
  if (own?.excluded) return 'excluded';
  return planWith(parent, step, { ...own, ...placement?.options });
}

export function planWith(parent: ComponentNode, step: PathStep, given: ChildOptions): Planned {
  const { name, context } = step;
  const { component, excluded, itemId, ...options } = given;
  if (excluded) return 'excluded';

  const { registry } = parent.tree.services;
  const declared = parent.definition.children.get(name);
  const subject = `The child "${name}" of ${parent.definition.name}`;
  const definition =
    declared && !component
      ? registry.ofChild(parent.definition, name, declared)
      : registry.get(component, subject);

  const id = step.id ?? itemId ?? name;
  if (!isName(id))
    throw new Error(`${subject} has the item id "${String(id)}", but ids must ${NAME_RULE}.`);
  return { definition, parent, name, id, options, context, isContextRead: !!declared?.contextType };
}
