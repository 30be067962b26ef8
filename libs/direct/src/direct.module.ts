import { type DynamicModule, Global, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { ActionExplorer } from './actions/action-explorer.service.js';
import { ActionRoutes } from './actions/action-routes.service.js';
import type { DirectOptions } from './direct-options.interface.js';
import { ConfigurableModuleClass, DirectSettings } from './direct-settings.js';
import { HttpRoutes } from './http/http-routes.service.js';
import { OpenRequests } from './http/open-requests.service.js';
import { CallLog } from './router/call-log.service.js';
import { UserIds } from './http/user-ids.service.js';
import { CallPipeline } from './pipeline/call-pipeline.service.js';
import { CallRecords } from './router/call-records.service.js';
import { DirectRouter } from './router/direct-router.service.js';
import { RouterRoute } from './router/router-route.service.js';

/**
 * Publishes every `@DirectMethod()` of the application over Ext Direct.
 * `ExtComponentsModule` includes it; import it yourself only when you use no components.
 */
@Global()
@Module({
  imports: [DiscoveryModule],
  providers: [
    ActionExplorer,
    ActionRoutes,
    CallLog,
    CallPipeline,
    CallRecords,
    DirectRouter,
    DirectSettings,
    HttpRoutes,
    OpenRequests,
    RouterRoute,
    UserIds,
  ],
  exports: [CallLog, CallPipeline, DirectRouter, HttpRoutes, UserIds],
})
export class DirectModule extends ConfigurableModuleClass {
  static override forRoot(options: DirectOptions = {}): DynamicModule {
    return super.forRoot(options);
  }
}
