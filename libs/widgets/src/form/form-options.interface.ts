import type { child, ChildOptions } from 'nestjs-ext-components';
import type { RowKey } from 'nestjs-ext-components/data';
import type {
  AttributeName,
  ModelOptions,
  Presentation,
} from '../model/model-options.interface.js';

/** An attribute, alone or with settings for this field; a field of your own; a container; or a child. */
export type FormItem<Entity = unknown, Computed extends string = never> =
  | AttributeName<Entity, Computed>
  | (Presentation & { name: AttributeName<Entity, Computed>; [option: string]: unknown })
  | { name: string; unbound: true; [option: string]: unknown }
  | { name?: undefined; items?: FormItem<Entity, Computed>[]; [option: string]: unknown }
  | ReturnType<typeof child>;

export interface FormSettings<
  Entity = unknown,
  Computed extends string = never,
> extends ModelOptions<Entity, Computed> {
  /** The `fields` by default. */
  items?: FormItem<Entity, Computed>[];
  /** The key of the row to show. Without it, or `record`, the form creates one. */
  recordId?: RowKey;
  /** The row to show. It is read anew, by its key. */
  record?: Entity;
  /** The key of a row whose values a new one starts with. */
  copyOf?: RowKey;
  /** Opens locked, with a button to edit. */
  lockable?: boolean;
  /** Writes the chosen fields to several rows, whose keys the client class is given. */
  bulk?: boolean;
}

/** What a `@Child(() => Form)` method returns. */
export type FormOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  FormSettings<Entity, Computed>;
