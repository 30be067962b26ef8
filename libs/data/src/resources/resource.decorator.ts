import { Injectable, type InjectionToken } from '@nestjs/common';
import { inheritMethodMetadata } from '#direct';
import type { EntityTarget } from 'typeorm';
import type { DatasetOptions } from '../dataset/dataset-options.interface.js';
import type { Envelope } from './ext-data-options.js';

export const RESOURCE = 'ext-data:resource';

/** What `@Resource()` takes. */
export interface ResourceMetadata<
  Entity = unknown,
  Computed extends string = never,
> extends DatasetOptions<NoInfer<Entity>, Computed> {
  /** A TypeORM entity. Give this or `table`. */
  model?: EntityTarget<Entity>;
  /** A table or view, which is read from the database's catalog at start-up. */
  table?: string;
  /** The provider of the `DataSource`. TypeORM's default one by default. */
  dataSource?: InjectionToken;
  /** Publishes it over REST, at `/ext/data/<rest>/rows`. */
  rest?: string;
  /** Publishes it over Ext Direct, as the action of this name. */
  direct?: string;
  envelope?: Partial<Envelope>;
}

/**
 * Marks a provider that extends `ExtResource`, and publishes a model's rows through it.
 *
 * @example
 * @Resource({ model: Task, rest: 'tasks', direct: 'Tasks', scope: ({ user }) => ({ ownerId: user.id }) })
 * @UseGuards(SignedInGuard)
 * export class Tasks extends ExtResource<Task> {}
 */
export function Resource<Entity = unknown, Computed extends string = never>(
  metadata: ResourceMetadata<Entity, Computed>,
): ClassDecorator {
  return (target) => {
    Reflect.defineMetadata(RESOURCE, metadata, target);
    inheritMethodMetadata(target);
    Injectable()(target);
  };
}
