import { type DynamicModule, Global, Module, type OnModuleInit } from '@nestjs/common';
import { DiscoveryModule, ModulesContainer } from '@nestjs/core';
import { DirectModule } from 'nestjs-ext-components/direct';
import { HttpRoutes } from '#direct';
import { AssetServer } from './assets/asset-server.service.js';
import { ClientAssets } from './assets/client-assets.service.js';
import { ComponentExplorer } from './component/component-explorer.service.js';
import { ComponentRegistry } from './component/component-registry.service.js';
import { Panel } from './component/panel.component.js';
import type { ExtComponentsOptions } from './ext-components-options.interface.js';
import { ConfigurableModuleClass, OPTIONS } from './ext-components.module-definition.js';
import { ExtJs } from './extjs/extjs.service.js';
import { Translations } from './i18n/translations.service.js';
import { Downloads } from './endpoints/downloads.service.js';
import { EventFeed } from './live/event-feed.service.js';
import { EventStreams } from './live/event-streams.service.js';
import { LiveEvents } from './live/live-events.service.js';
import { ExtPages } from './page/ext-pages.service.js';
import { PageHead } from './page/page-head.service.js';
import { PageTokens } from './page/page-tokens.service.js';
import {
  ComponentSession,
  ComponentState,
  STORAGE_PLACEHOLDERS,
} from './storage/component-storage.js';
import { StorageFactory } from './storage/storage-factory.service.js';
import { ComponentEngine } from './tree/component-engine.service.js';
import { TreeServices } from './tree/component-tree.js';
import { ComponentCalls } from './wire/component-calls.service.js';

/** Import it once, with `forRoot` or `forRootAsync`. Components may then live in any module. */
@Global()
@Module({
  imports: [
    DiscoveryModule,
    DirectModule.forRootAsync({
      inject: [OPTIONS],
      useFactory: (options: ExtComponentsOptions) => options,
    }),
  ],
  providers: [
    AssetServer,
    ClientAssets,
    ComponentCalls,
    ComponentEngine,
    ComponentExplorer,
    ComponentRegistry,
    Downloads,
    EventFeed,
    EventStreams,
    ExtJs,
    ExtPages,
    LiveEvents,
    PageHead,
    PageTokens,
    Panel,
    StorageFactory,
    Translations,
    TreeServices,
    ...STORAGE_PLACEHOLDERS,
  ],
  exports: [OPTIONS, ComponentEngine, ComponentSession, ComponentState, ExtPages, LiveEvents],
})
export class ExtComponentsModule extends ConfigurableModuleClass implements OnModuleInit {
  static override forRoot(options: ExtComponentsOptions = {}): DynamicModule {
    return super.forRoot(options);
  }

  /** @internal */
  constructor(
    private readonly explorer: ComponentExplorer,
    private readonly registry: ComponentRegistry,
    private readonly translations: Translations,
    private readonly assets: ClientAssets,
    private readonly extjs: ExtJs,
    private readonly routes: HttpRoutes,
    modules: ModulesContainer,
  ) {
    super();
    if (
      [...modules.values()].filter(({ metatype }) => metatype === ExtComponentsModule).length > 1
    ) {
      throw new Error(
        'ExtComponentsModule is imported twice. Import it once; AutoCrudModule leaves that to you ' +
          'when given the option "components: false".',
      );
    }
  }

  /** @internal */
  async onModuleInit(): Promise<void> {
    this.registry.register(await this.explorer.explore());
    await this.translations.load(this.registry.classes);
    await this.assets.build(this.registry.classes);
    if (this.routes.enabled) await this.extjs.mount();
  }
}
