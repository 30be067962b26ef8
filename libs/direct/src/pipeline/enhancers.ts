import type { CanActivate, ExceptionFilter, NestInterceptor, PipeTransform } from '@nestjs/common';
import {
  EXCEPTION_FILTERS_METADATA,
  GUARDS_METADATA,
  INTERCEPTORS_METADATA,
  PIPES_METADATA,
} from '@nestjs/common/constants.js';
import type { ApplicationConfig } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { HttpRequest } from '../http/http.interface.js';
import { type Source, sourceOf } from './request-scope.js';

export interface Enhancers {
  guards: Source<CanActivate>[];
  interceptors: Source<NestInterceptor>[];
  pipes: Source<PipeTransform>[];
  filters: Source<ExceptionFilter>[];
}

export function globalEnhancers(application: ApplicationConfig): Enhancers {
  const both = <T>(instances: T[], scoped: InstanceWrapper<T>[]): Source<T>[] => [
    ...instances.map((instance) => () => instance),
    ...scoped.map(sourceOf),
  ];
  return {
    guards: both(application.getGlobalGuards(), application.getGlobalRequestGuards()),
    interceptors: both(
      application.getGlobalInterceptors(),
      application.getGlobalRequestInterceptors(),
    ),
    pipes: both(application.getGlobalPipes(), application.getGlobalRequestPipes()),
    filters: both(application.getGlobalFilters(), application.getGlobalRequestFilters()),
  };
}

/** What `@UseGuards()` and its kin put on `target`, the class of `provider` or a method of it. */
export function declaredEnhancers(provider: InstanceWrapper, target: object): Enhancers {
  const declared = <T>(key: string): Source<T>[] =>
    enhancerSources(provider, (Reflect.getMetadata(key, target) ?? []) as object[]);
  return {
    guards: declared(GUARDS_METADATA),
    interceptors: declared(INTERCEPTORS_METADATA),
    pipes: declared(PIPES_METADATA),
    filters: declared(EXCEPTION_FILTERS_METADATA),
  };
}

export function enhancerSources<T>(provider: InstanceWrapper, declared: object[]): Source<T>[] {
  return declared.map((enhancer) => {
    if (typeof enhancer !== 'function') return () => enhancer as T;
    const injectable = provider.host?.injectables.get(enhancer);
    if (injectable) return sourceOf(injectable as InstanceWrapper<T>);
    throw new Error(
      `Nest has not instantiated ${enhancer.name}, which ${String(provider.name)} uses. List that ` +
        'class itself in "providers" and, if it overrides a method, give it a class decorator ' +
        'such as @DirectAction().',
    );
  });
}

export async function instancesOf<T>(sources: Source<T>[], request: HttpRequest): Promise<T[]> {
  const instances: T[] = [];
  for (const source of sources) instances.push(await source(request));
  return instances;
}
