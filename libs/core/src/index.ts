export { ExtComponentsModule } from './ext-components.module.js';
export type { ExtComponentsOptions } from './ext-components-options.interface.js';

export { Component, ComponentMixin } from './component/component.decorator.js';
export type { ComponentMetadata, MixinMetadata } from './component/component.decorator.js';
export { ExtComponent } from './component/ext-component.js';
export type { AnyComponent, ComponentClass, ComponentUser } from './component/ext-component.js';
export type { ExtConfig } from './component/ext-config.interface.js';
export { ExtPlugin } from './component/ext-plugin.js';
export { Panel } from './component/panel.component.js';

export { Action } from './actions/action.decorator.js';
export type { ActionOptions } from './actions/action.decorator.js';
export { Child } from './children/child.decorator.js';
export type { ChildOptions } from './children/child.decorator.js';
export { child } from './children/child-reference.js';
export { action, clientMethod } from './wire/references.js';

export { Endpoint } from './endpoints/endpoint.decorator.js';
export type { EndpointOptions } from './endpoints/endpoint.decorator.js';
export type { ClientCalls, QueuedCall } from './endpoints/client-calls.js';
export type { InterceptedCall } from './endpoints/endpoint-call.js';
export type { Injected } from './endpoints/endpoint.types.js';

export { ComponentSession, ComponentState } from './storage/component-storage.js';
export { LiveEvents } from './live/live-events.service.js';
export type { LiveEvent } from './live/event-feed.service.js';
export type { EventPage, EventStore } from './live/event-store.interface.js';

export { Html, html } from './text/html.js';
export { readableName } from './text/names.js';
export { ExtPages } from './page/ext-pages.service.js';
export type { ReadyMadePageOptions } from './page/ext-pages.service.js';
export type { ExtPage, PageOptions } from './page/ext-page.js';

export { Arg, ExtError, MemoryStore, UserIds } from 'nestjs-ext-components/direct';
export type {
  DirectFile,
  ErrorCode,
  HttpRequest,
  HttpResponse,
  KeyValueStore,
  WriteOptions,
} from 'nestjs-ext-components/direct';
