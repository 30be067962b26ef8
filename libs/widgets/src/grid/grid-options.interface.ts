import type { ChildOptions } from 'nestjs-ext-components';
import type { Operator, Path } from 'nestjs-ext-components/data';
import type { ListOptions } from '../list/list-options.interface.js';
import type { AttributeName } from '../model/model-options.interface.js';
import type { SearchCondition } from '../search/query-builder.component.js';

import type { TeamOptions } from '../team/shared-list.js';

/** A toolbar field that filters by one attribute. Other options go to the field. */
export interface LiveSearchField<Entity = unknown, Computed extends string = never> {
  [option: string]: unknown;
  name: AttributeName<Entity, Computed>;
  /** `like` for text, and `eq` otherwise. */
  operator?: Operator;
}

export interface GridSettings<Entity = unknown, Computed extends string = never>
  extends ListOptions<Entity, Computed>, TeamOptions<Entity, Computed> {
  /** `scroll` by default, but `pages` for inline editing and for groups. `none` loads all rows. */
  paging?: 'scroll' | 'pages' | 'none';
  /** 300 when scrolling, and 25 in pages. */
  pageSize?: number;
  /** The column filters that are active at first. */
  filters?: SearchCondition<Entity, Computed>[];
  /** `false` removes the field that searches all columns. */
  quickSearch?: boolean;
  liveSearch?: (AttributeName<Entity, Computed> | LiveSearchField<Entity, Computed>)[];
  /** Milliseconds between typing and searching. 500 by default. */
  searchDelay?: number;
  /** Groups the rows by a column at first. Users can choose another in the column menus. */
  groupBy?: AttributeName<Entity, Computed>;
  /** Lets users group the rows, although they do not start so. */
  groupable?: boolean;
  /** `false` removes the menu of saved views. */
  savedViews?: boolean;
  /**
   * Shows only the rows related to the one selected in a sibling grid or tree, given by its name.
   * `relation`, of either model, is needed only if they have several.
   */
  master?: string | { name: string; relation: Path<Entity, []> | (string & {}) };
}

/** What a `@Child(() => Grid)` method returns. `Computed` lists the names of computed attributes. */
export type GridOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  GridSettings<Entity, Computed>;
