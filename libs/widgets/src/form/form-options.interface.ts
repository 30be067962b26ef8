import type { ChildOptions } from 'nestjs-ext-components';
import type { RowKey } from 'nestjs-ext-components/data';
import type {
  AttributeName,
  ModelOptions,
  Presentation,
} from '../model/model-options.interface.js';

interface Container<Entity, Computed extends string> {
  name?: undefined;
  items?: FormItem<Entity, Computed>[];
}

/** An attribute, alone or with settings for this field; a field of your own; or a container. */
export type FormItem<Entity = unknown, Computed extends string = never> =
  | AttributeName<Entity, Computed>
  | (Presentation & { name: AttributeName<Entity, Computed>; [option: string]: unknown })
  | { name: string; unbound: true; [option: string]: unknown }
  | (Container<Entity, Computed> & { [option: string]: unknown })
  | (Container<Entity, Computed> & object);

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

export type FormOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  FormSettings<Entity, Computed>;
