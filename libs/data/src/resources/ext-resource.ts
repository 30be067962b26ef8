import { createParamDecorator } from '@nestjs/common';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import { requestUser } from '#direct';
import type { DataContext, DatasetOptions } from '../dataset/dataset-options.interface.js';
import type { Choice, Row, RowKey, Rows } from '../dataset/rows.js';
import type { Page, Query } from '../read/query.interface.js';
import { publicationOf } from './publication.js';
import { storeConfig, type StoreOptions } from './store-config.js';

/** A row's key, its changed attributes and, optionally, the values from which they started. */
type Update = Record<string, unknown> & { _key: RowKey; _was?: object };

function contextOf(request: HttpRequest): DataContext {
  return { request, user: requestUser(request) };
}

const Context = createParamDecorator((_data, host) => contextOf(host.switchToHttp().getRequest()));

/**
 * The base of a `@Resource()`. REST and Ext Direct both come to these methods, through Nest's
 * pipeline, so an override can have guards of its own. A list of writes is all or nothing.
 */
export abstract class ExtResource<Entity = unknown> {
  /** Options that need injected providers. They go on top of the decorator's, once, at start-up. */
  configure(): DatasetOptions<Entity, string> {
    return {};
  }

  /** For scripts, jobs and endpoints. Scope and permissions apply; guards do not. */
  rows(context: DataContext = {}): Promise<Rows> {
    const { dataset, userIds } = publicationOf(this);
    return dataset.for({ userId: context.request && userIds.of(context.request), ...context });
  }

  /** The configuration of an Ext JS store on this resource, with the fields that this user has. */
  async storeConfig(
    request: HttpRequest,
    options: StoreOptions = {},
  ): Promise<Record<string, unknown>> {
    return storeConfig(publicationOf(this), await this.rows(contextOf(request)), request, options);
  }

  async list(query: Query, @Context() context: DataContext): Promise<Page> {
    return (await this.rows(context)).list(query);
  }

  async item(key: RowKey, @Context() context: DataContext): Promise<Row> {
    return (await this.rows(context)).get(key);
  }

  async choices(
    relation: string,
    query: Query,
    @Context() context: DataContext,
  ): Promise<Page<Choice>> {
    return (await this.rows(context)).choices(relation, query);
  }

  async create(records: object[], @Context() context: DataContext): Promise<Row[]> {
    const rows = await this.rows(context);
    return eachOf(rows, records, (values) => rows.create(values));
  }

  async update(records: Update[], @Context() context: DataContext): Promise<Row[]> {
    const rows = await this.rows(context);
    return eachOf(rows, records, ({ _key, _was, ...changes }) => rows.update(_key, changes, _was));
  }

  async destroy(keys: RowKey[], @Context() context: DataContext): Promise<void> {
    const rows = await this.rows(context);
    await eachOf(rows, keys, (key) => rows.destroy(key));
  }
}

async function eachOf<Item, Result>(
  rows: Rows,
  items: Item[],
  write: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const writeAll = async (): Promise<Result[]> => {
    const results: Result[] = [];
    for (const item of items) results.push(await write(item));
    return results;
  };
  return items.length > 1 ? rows.transaction(writeAll) : writeAll();
}
