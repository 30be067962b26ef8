import { Inject, Injectable } from '@nestjs/common';
import { OPTIONS } from '../autocrud-options.interface.js';
import type { ResolvedOptions } from '../settings/resolve-options.js';
import { pathOf } from './address.js';

/** Says where the sites are, which may have come from a file. */
@Injectable()
export class AutoCrudUrls {
  /** @internal */
  constructor(@Inject(OPTIONS) private readonly options: ResolvedOptions) {}

  /** The path of each site's first page, without the application's global prefix. */
  get homes(): string[] {
    const { path, sites } = this.options;
    return Object.keys(sites).map(
      (site) => `/${`${path}${pathOf({ site })}`.split('/').filter(Boolean).join('/')}`,
    );
  }
}
