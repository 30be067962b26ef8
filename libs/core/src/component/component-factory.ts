import type { Type } from '@nestjs/common';
import type { ContextId } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import type { ProviderPipeline } from '#direct';
import type { AnyComponent } from './ext-component.js';

/** `substitute` swaps a shared dependency for one that belongs to this very instance. */
export type ComponentFactory = (
  request: HttpRequest,
  substitute: (dependency: unknown) => unknown,
) => Promise<AnyComponent>;

interface Dependencies {
  parameters: unknown[];
  properties: [key: string, value: unknown][];
}

/**
 * Components are built with a plain `new`, which is much faster than asking the injector. Their
 * dependencies are resolved once, or for each instance if one is request-scoped or transient.
 */
export async function createFactory(
  provider: InstanceWrapper,
  type: Type<AnyComponent>,
  pipeline: ProviderPipeline,
): Promise<ComponentFactory> {
  const recorder = recorderFor(type);
  const resolve = async (contextId?: ContextId): Promise<Dependencies> => {
    const { parameters, ...properties } = await pipeline.moduleRef.create(recorder, contextId);
    return { parameters, properties: Object.entries(properties) };
  };
  const shared = hasOnlySingletons(provider) ? await resolve() : undefined;

  return async (request, substitute) => {
    const { parameters, properties } = shared ?? (await resolve(pipeline.contextId(request)));
    const component = new type(...parameters.map(substitute));
    for (const [key, value] of properties) Reflect.set(component, key, substitute(value));
    return component;
  };
}

/** A class that Nest injects exactly as it would `type`, and that only keeps what it gets. */
function recorderFor(type: Type): Type<Pick<Dependencies, 'parameters'>> {
  class Recorder {
    readonly parameters: unknown[];
    constructor(...parameters: unknown[]) {
      this.parameters = parameters;
    }
  }
  // Injection metadata is looked up along this chain.
  Object.setPrototypeOf(Recorder, type);
  return Object.defineProperty(Recorder, 'name', { value: type.name });
}

function hasOnlySingletons(provider: InstanceWrapper): boolean {
  const parameters = provider.getCtorMetadata() as InstanceWrapper[] | undefined;
  const properties = provider.getPropertiesMetadata() as { wrapper: InstanceWrapper }[] | undefined;
  return [...(parameters ?? []), ...(properties ?? []).map(({ wrapper }) => wrapper)]
    .filter(Boolean)
    .every((dependency) => dependency.isDependencyTreeStatic() && !dependency.isTransient);
}
