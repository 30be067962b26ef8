import type { ChildOptions, ExtConfig } from 'nestjs-ext-components';
import type { Path } from 'nestjs-ext-components/data';
import type { FormOptions } from '../form/form-options.interface.js';
import type {
  AttributeName,
  ModelOptions,
  Presentation,
} from '../model/model-options.interface.js';

/** An attribute, alone or with settings for this column; or an Ext JS column or group of them. */
export type ColumnItem<Entity = unknown, Computed extends string = never> =
  | AttributeName<Entity, Computed>
  | (Presentation & { name: AttributeName<Entity, Computed>; [option: string]: unknown })
  | { name?: undefined; columns?: ColumnItem<Entity, Computed>[]; [option: string]: unknown };

export interface RowAction {
  icon: string;
  tooltip: string;
  /** The client method, which gets the row's record. */
  handler: string;
}

export type FormWindowOptions<Entity = unknown, Computed extends string = never> = ChildOptions & {
  form?: FormOptions<Entity, Computed>;
};

/** What grids and trees share. */
export interface ListOptions<
  Entity = unknown,
  Computed extends string = never,
> extends ModelOptions<Entity, Computed> {
  /** The `fields` by default. */
  columns?: ColumnItem<Entity, Computed>[];
  /** Icons at the end of each row. */
  rowActions?: RowAction[];
  /** `form` by default. */
  editing?: 'form' | 'inline' | 'both';
  /** Saves each inline edit at once. */
  autoSave?: boolean;
  /** `false` drops unsaved edits without asking when other rows are loaded. */
  confirmDiscard?: boolean;
  /** Items of a row's menu, as in a toolbar; `false` for none. */
  contextMenu?: unknown[] | false;
  /** Options for all its forms. */
  form?: FormOptions<Entity, Computed>;
  /** Options for each window, and for the form inside it. */
  windows?: {
    add?: FormWindowOptions<Entity, Computed>;
    edit?: FormWindowOptions<Entity, Computed>;
    multiEdit?: FormWindowOptions<Entity, Computed>;
    search?: ExtConfig;
  };
  /** An integer column that orders the rows. They can then be dragged. */
  position?: Path<Entity, []>;
  /** Keeps the order, width and visibility of the columns for each user. */
  persistent?: boolean;
}

export const LIST_SERVER_ONLY = ['columns', 'contextMenu', 'form', 'windows', 'position'];
