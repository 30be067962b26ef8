import { type ContextId, ContextIdFactory, ModuleRef } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { HttpRequest } from '../http/http.interface.js';

/** Gives the instance that serves a request. */
export type Source<T> = (request: HttpRequest) => T | Promise<T>;

const contextIds = new WeakMap<HttpRequest, ContextId>();

/** The injection context that all the calls of one HTTP request share. */
export function contextIdOf(request: HttpRequest, moduleRef: ModuleRef): ContextId {
  let contextId = contextIds.get(request);
  if (!contextId) {
    contextId = ContextIdFactory.getByRequest(request);
    moduleRef.registerRequestByContextId(request, contextId);
    contextIds.set(request, contextId);
  }
  return contextId;
}

export function moduleRefOf(provider: InstanceWrapper): ModuleRef {
  const moduleRef = provider.host?.getProviderByKey<ModuleRef>(ModuleRef).instance;
  if (!moduleRef) throw new Error(`${String(provider.name)} belongs to no module.`);
  return moduleRef;
}

function isSingleton(provider: InstanceWrapper): boolean {
  return provider.isDependencyTreeStatic() && !provider.isTransient;
}

export function sourceOf<T>(provider: InstanceWrapper<T>): Source<T> {
  if (isSingleton(provider)) return () => provider.instance;
  const moduleRef = moduleRefOf(provider);
  return (request) =>
    moduleRef.resolve<T>(provider.token, contextIdOf(request, moduleRef), { strict: true });
}
