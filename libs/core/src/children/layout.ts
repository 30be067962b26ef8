import type { ComponentDefinition } from '../component/component-definition.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import { instanceName } from '../text/names.js';
import { ITEM_LISTS, NESTED_OPTIONS } from '../text/sinks.js';
import { isPlainObject, type PlainObject } from '../wire/plain.js';
import type { PathStep } from '../wire/protocol.js';
import { ActionReference } from '../wire/references.js';
import { ChildReference } from './child-reference.js';
import type { ChildOptions } from './child.decorator.js';

export type Reference = ChildReference | ActionReference;

/** One place in a layout at which a child stands. */
export interface Placement {
  reference: ChildReference;
  name: string;
  options: ChildOptions;
  /** It is excluded itself, or lies inside an excluded item. */
  excluded: boolean;
}

/**
 * Copies a layout without its excluded items, with each reference replaced by what `visit`
 * returns, or dropped if that is nothing. A bare name counts as a reference, an action first.
 */
export function mapLayout(
  config: ExtConfig,
  definition: ComponentDefinition,
  visit: (reference: Reference, excluded: boolean) => unknown,
): PlainObject {
  function mapOptions(options: PlainObject, excluded: boolean): PlainObject {
    const mapped = { ...options };
    for (const key of Object.keys(options)) {
      if (NESTED_OPTIONS.has(key)) mapped[key] = mapValue(options[key], key, excluded);
    }
    return mapped;
  }

  function mapValue(value: unknown, key: string, excluded: boolean): unknown {
    if (Array.isArray(value)) {
      const items = value.map((item) => mapValue(asReference(item, key), key, excluded));
      return items.filter((item) => item !== undefined);
    }
    if (value instanceof ChildReference || value instanceof ActionReference) {
      return visit(value, excluded || Boolean(value.options?.excluded));
    }
    if (!isPlainObject(value)) return value;
    const { excluded: isExcluded, ...options } = value;
    const mapped = mapOptions(options, excluded || Boolean(isExcluded));
    return isExcluded ? undefined : mapped;
  }

  function asReference(item: unknown, key: string): unknown {
    if (typeof item !== 'string' || !ITEM_LISTS.has(key)) return item;
    const takesActions = key !== 'tools' && key !== 'plugins';
    if (takesActions && definition.actions.has(item)) return new ActionReference(item);
    return definition.children.has(item) ? new ChildReference(item, {}) : item;
  }

  return mapOptions(config, false);
}

/** Where the children stand in a configuration. Inline ones are named here, in order. */
export class Layout {
  readonly placements: Placement[] = [];

  constructor(config: ExtConfig, definition: ComponentDefinition) {
    let inline = 0;
    mapLayout(config, definition, (reference, excluded) => {
      if (!(reference instanceof ChildReference)) return;
      const { target, options } = reference;
      const isInline = typeof target !== 'string';
      const name = isInline
        ? (options.itemId ?? `${instanceName(target.name)}-${++inline}`)
        : target;
      if (isInline && definition.children.has(name)) {
        throw new Error(
          `${definition.name} has an inline child and a @Child() both named "${name}".`,
        );
      }
      this.placements.push({
        reference,
        name,
        excluded,
        options: isInline ? { ...options, component: target } : options,
      });
    });
  }

  /**
   * The placement that governs an instance. The browser picks item ids, so one that the layout
   * does not know still gets a placement's options: they may be what restricts the child.
   */
  find({ name, id }: PathStep): Placement | undefined {
    const named = this.placements.filter((placement) => placement.name === name);
    const exact = named.filter(({ options }) => (options.itemId ?? name) === (id ?? name));
    const candidates = exact.length > 0 ? exact : named;
    return candidates.find(({ excluded }) => !excluded) ?? candidates[0];
  }

  /** The step to the child that has `key` as its item id in the layout, or else as its name. */
  stepTo(key: string): PathStep {
    const placement = this.placements.find(({ options }) => options.itemId === key);
    return placement ? { name: placement.name, id: key } : { name: key };
  }
}
