import { type DynamicModule, Global, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { ClientScript } from './client-script.service.js';
import { ConfigurableModuleClass, type ExtDataOptions } from './ext-data-options.js';
import { ResourceExplorer } from './resource-explorer.service.js';

/** Publishes every `@Resource()`. It needs `ExtComponentsModule` or `DirectModule` beside it. */
@Global()
@Module({ imports: [DiscoveryModule], providers: [ClientScript, ResourceExplorer] })
export class ExtDataModule extends ConfigurableModuleClass {
  static override forRoot(options: ExtDataOptions = {}): DynamicModule {
    return super.forRoot(options);
  }
}
