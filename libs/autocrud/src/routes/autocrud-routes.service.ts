import { Inject, Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { ExtError } from 'nestjs-ext-components/direct';
import {
  CallPipeline,
  type HttpExchange,
  type HttpReply,
  HttpRoutes,
  type ProviderPipeline,
} from '#direct';
import { SITE_COMPONENTS } from '../admin/site-components.js';
import { OPTIONS } from '../autocrud-options.interface.js';
import { Pages } from '../pages/pages.service.js';
import type { ResolvedOptions } from '../settings/resolve-options.js';
import type { Site } from '../sites/site.js';
import { Sites } from '../sites/sites.service.js';
import { DEFAULT_SITE, parseAddress, type ParsedAddress } from './address.js';
import { TableRoutes } from './table-routes.service.js';

/** Takes each request below the module's path through its site's guards, to a page or to rows. */
@Injectable()
export class AutoCrudRoutes implements OnModuleInit {
  private readonly pipelines = new Map<string, ProviderPipeline>();

  constructor(
    @Inject(OPTIONS) private readonly options: ResolvedOptions,
    @Inject(SITE_COMPONENTS) private readonly components: Map<string, Type>,
    private readonly discovery: DiscoveryService,
    private readonly pages: Pages,
    private readonly pipeline: CallPipeline,
    private readonly routes: HttpRoutes,
    private readonly sites: Sites,
    private readonly data: TableRoutes,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.sites.load();
    const providers = this.discovery.getProviders();
    for (const [site, type] of this.components) {
      const provider = providers.find(({ token }) => token === type);
      if (provider) this.pipelines.set(site, this.pipeline.prepare(provider, type));
    }

    // No route is wider than it must be, since with an empty path it stands among the application's own.
    const below = (path: string): { fromRoot: string } => ({
      fromRoot: `${this.options.path}/${path}`,
    });
    const short = this.sites.find(DEFAULT_SITE) ? ['', 'browse', ...this.shortNames] : [];
    const trees = [...new Set(['site', ...this.shortNames])].map((name) => `${name}/*`);
    for (const path of new Set([...short, ...trees]))
      this.routes.get(below(path), (http) => this.read(http), leaveToFilters);
    for (const path of trees) {
      for (const method of ['post', 'put', 'delete'] as const)
        this.routes.write(
          method,
          below(path),
          (http) => this.answerData(http, this.addressOf(http)),
          {
            refuse: this.data.refuse,
            hasFile: ({ url = '' }) => /\/import\/?$/.test(url.replace(/\?.*/s, '')),
          },
        );
    }
  }

  private get shortNames(): string[] {
    return this.sites.find(DEFAULT_SITE)?.databaseNames ?? [];
  }

  private addressOf({ request }: HttpExchange): ParsedAddress {
    return parseAddress(
      this.routes.segmentsAfter(request, { fromRoot: this.options.path }),
      this.shortNames,
    );
  }

  private async read(http: HttpExchange): Promise<HttpReply> {
    const address = this.addressOf(http);
    const isData =
      address.table !== undefined && address.rest.length > 0 && address.rest[0] !== 'browse';
    if (isData) return this.answerData(http, address).catch(this.data.refuse);
    return this.pages.answer(http, await this.enter(http, address), address);
  }

  private async answerData(http: HttpExchange, address: ParsedAddress): Promise<HttpReply> {
    const site = await this.enter(http, address);
    const { database, table: name, rest } = address;

    if (database === undefined || name === undefined)
      throw new ExtError('NOT_FOUND', 'There is nothing at this address.');
    return this.data.answer(http.request, await site.table(database, name), rest);
  }

  /** The guards come before any look at the databases, so that a stranger learns none of their names. */
  private async enter(http: HttpExchange, { site }: ParsedAddress): Promise<Site> {
    await this.pipeline.guardRequest(http);
    await this.pipelines.get(site)?.guardRequest(http);
    return this.sites.get(site);
  }
}

/** So that the application can send a stranger to its sign-in page. */
function leaveToFilters(error: unknown): never {
  throw error;
}
