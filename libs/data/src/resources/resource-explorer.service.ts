import { Inject, Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { DiscoveryService, ModuleRef } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import { UserIds } from 'nestjs-ext-components/direct';
import { CallPipeline, DirectRouter, HttpRoutes } from '#direct';
import { DataSource, type EntityTarget, type ObjectLiteral } from 'typeorm';
import { Catalog } from '../catalog/catalog.js';
import { Dataset } from '../dataset/dataset.js';
import { entityModel } from '../entities/entity-model.js';
import type { Model } from '../model/model.js';
import { mountDirectMethods } from './direct-methods.js';
import {
  DATA_OPTIONS,
  DEFAULT_ENVELOPE,
  DEFAULT_PATH,
  type ExtDataOptions,
} from './ext-data-options.js';
import { ExtResource } from './ext-resource.js';
import { type Addresses, Publication } from './publication.js';
import { RESOURCE, type ResourceMetadata } from './resource.decorator.js';
import { Replies } from './replies.js';
import { RestRoutes } from './rest-routes.js';

type Metadata = ResourceMetadata<unknown, string>;

/** Finds the resources among the application's providers, and publishes them. */
@Injectable()
export class ResourceExplorer implements OnModuleInit {
  private readonly catalogs = new Map<DataSource, Catalog>();
  private readonly bases = new Set<string>();

  constructor(
    @Inject(DATA_OPTIONS) private readonly options: ExtDataOptions,
    private readonly discovery: DiscoveryService,
    private readonly moduleRef: ModuleRef,
    private readonly pipeline: CallPipeline,
    private readonly router: DirectRouter,
    private readonly routes: HttpRoutes,
    private readonly userIds: UserIds,
  ) {}

  async onModuleInit(): Promise<void> {
    for (const provider of this.discovery.getProviders()) {
      const type = provider.isNotMetatype ? undefined : (provider.metatype as Type);
      const metadata = type && (Reflect.getOwnMetadata(RESOURCE, type) as Metadata | undefined);
      if (!type || !metadata) continue;
      try {
        await this.publish(provider, type, metadata);
      } catch (cause) {
        throw new Error(`${type.name} cannot be published. ${(cause as Error).message}`, { cause });
      }
    }
  }

  private async publish(provider: InstanceWrapper, type: Type, metadata: Metadata): Promise<void> {
    const resource: unknown = provider.instance;
    if (!provider.isDependencyTreeStatic())
      throw new Error('It must not be request-scoped; its options get the request.');
    if (!(resource instanceof ExtResource)) throw new Error('It must extend ExtResource.');

    const { rest, direct } = metadata;
    const options = { ...metadata, ...resource.configure() };
    const dataset = new Dataset(await this.modelOf(metadata), {
      ...options,
      limits: { ...this.options.limits, ...options.limits },
    });
    const name = rest ?? direct;
    const base = name === undefined ? undefined : this.claim(name);

    const addresses: Addresses = {
      rest: rest === undefined ? undefined : (request) => this.routes.url(request, `${base}/rows`),
      direct:
        direct === undefined
          ? undefined
          : { action: direct, url: (request) => this.routes.url(request, this.router.path) },
    };
    const envelope = { ...DEFAULT_ENVELOPE, ...this.options.envelope, ...metadata.envelope };
    const publication = new Publication(
      resource,
      dataset,
      new Replies(envelope),
      addresses,
      this.pipeline.prepare(provider, type),
      this.userIds,
    );
    if (base === undefined) return;

    const routes = new RestRoutes(publication, this.routes, this.router, this.pipeline);
    routes.mountStoreConfig(base);
    if (rest !== undefined) routes.mount(base);
    if (direct !== undefined) mountDirectMethods(this.router, direct, publication);
  }

  private claim(name: string): string {
    if (!/^[A-Za-z][\w.-]*$/.test(name))
      throw new Error(`"${name}" cannot be part of a route. Use letters, digits, "-" and ".".`);
    // Express ignores case.
    if (this.bases.has(name.toLowerCase())) throw new Error(`Another resource is named "${name}".`);
    this.bases.add(name.toLowerCase());
    return `${this.options.path ?? DEFAULT_PATH}/${name}`;
  }

  private async modelOf({
    model,
    table,
    dataSource: token = DataSource,
  }: Metadata): Promise<Model> {
    if (!model === !table) throw new Error('It needs either "model" or "table".');
    const dataSource = this.moduleRef.get<DataSource>(token, { strict: false });
    if (!table) return entityModel(dataSource, model as EntityTarget<ObjectLiteral>);

    const catalog = this.catalogs.get(dataSource) ?? (await Catalog.read(dataSource));
    this.catalogs.set(dataSource, catalog);
    return catalog.model(table);
  }
}
