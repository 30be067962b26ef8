import { Inject, Injectable } from '@nestjs/common';
import { ExtError } from 'nestjs-ext-components';
import { OPTIONS } from '../autocrud-options.interface.js';
import { Sources } from '../databases/sources.service.js';
import type { ResolvedOptions } from '../settings/resolve-options.js';
import { Site } from './site.js';

/** The sites, by name. */
@Injectable()
export class Sites {
  private readonly sites = new Map<string, Site>();

  constructor(
    @Inject(OPTIONS) private readonly options: ResolvedOptions,
    private readonly sources: Sources,
  ) {}

  /** Reads each database once, so that one that is none, or a wrong name in the settings, stops start-up. */
  async load(): Promise<void> {
    const sources = await this.sources.open();
    for (const source of sources) await source.schema();
    for (const [name, settings] of Object.entries(this.options.sites)) {
      const site = new Site(name, settings, sources, this.options);
      await site.checkNames();
      this.sites.set(name, site);
    }
  }

  find(name: string): Site | undefined {
    return this.sites.get(name);
  }

  get(name: string): Site {
    const site = this.find(name);
    if (site) return site;
    throw new ExtError('NOT_FOUND', `There is no site "${name}".`);
  }
}
