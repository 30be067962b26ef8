import { type DynamicModule, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { ExtComponentsModule } from 'nestjs-ext-components';
import { ExtWidgetsModule } from 'nestjs-ext-components/widgets';
import { SITE_COMPONENTS, siteComponents } from './admin/site-components.js';
import { type AutoCrudOptions, OPTIONS } from './autocrud-options.interface.js';
import { Sources } from './databases/sources.service.js';
import { Pages } from './pages/pages.service.js';
import { AutoCrudRoutes } from './routes/autocrud-routes.service.js';
import { AutoCrudUrls } from './routes/autocrud-urls.service.js';
import { TableRoutes } from './routes/table-routes.service.js';
import { resolveOptions } from './settings/resolve-options.js';
import { Sites } from './sites/sites.service.js';
import { TableGrid } from './tables/table-grid.component.js';
import { TableView } from './tables/table-view.component.js';

/**
 * An admin UI for every table of the application's databases.
 *
 * @example AutoCrudModule.forRoot({ guards: [AdminGuard], components: { secret: process.env.EXT_SECRET } })
 */
@Module({
  imports: [DiscoveryModule, ExtWidgetsModule],
  providers: [
    AutoCrudRoutes,
    AutoCrudUrls,
    Pages,
    Sites,
    Sources,
    TableGrid,
    TableRoutes,
    TableView,
  ],
  exports: [AutoCrudUrls],
})
export class AutoCrudModule {
  static forRoot(given: AutoCrudOptions): DynamicModule {
    const options = resolveOptions(given ?? {});
    const { components = {}, extjsUrl: url, imports = [] } = options;
    const roots = siteComponents(options);
    const own =
      components &&
      ExtComponentsModule.forRoot({ ...components, extjs: { url, ...components.extjs } });
    return {
      module: AutoCrudModule,
      imports: [...(own ? [own] : []), ...imports],
      providers: [
        { provide: OPTIONS, useValue: options },
        { provide: SITE_COMPONENTS, useValue: roots },
        ...roots.values(),
      ],
    };
  }
}
