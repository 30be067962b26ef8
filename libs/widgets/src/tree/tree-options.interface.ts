import type { ChildOptions } from 'nestjs-ext-components';
import type { Path } from 'nestjs-ext-components/data';
import type { ListOptions } from '../list/list-options.interface.js';
import type { AttributeName } from '../model/model-options.interface.js';

/** What an attribute can say of its node. */
export const NODE_FEATURES = [
  'leaf',
  'expanded',
  'checked',
  'expandable',
  'icon',
  'href',
  'tooltip',
] as const;

export type NodeFeature = (typeof NODE_FEATURES)[number];

export interface TreeSettings<
  Entity = unknown,
  Computed extends string = never,
> extends ListOptions<Entity, Computed> {
  /** The relation to a node's parent. Needed only if the model has several to itself. */
  parentRelation?: Path<Entity, []>;
  /** The column that draws the hierarchy. The first by default. */
  treeColumn?: AttributeName<Entity, Computed>;
  /**
   * `record` starts at the first row without a parent. Otherwise all such rows are at the top, and
   * values given here show as a node above them, unless `rootVisible` is `false`.
   */
  root?: 'record' | { [Name in AttributeName<Entity, Computed>]?: unknown };
  /** The attribute behind each feature. By default the column of that name, if there is one. */
  node?: { [Feature in NodeFeature]?: AttributeName<Entity, Computed> | false };
  /** Lets users move nodes by dragging them. */
  dragAndDrop?: boolean;
}

/** What a `@Child(() => Tree)` method returns. */
export type TreeOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  TreeSettings<Entity, Computed>;
