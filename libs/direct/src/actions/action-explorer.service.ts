import { Injectable, type Type } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { HttpExchange } from '../http/http.interface.js';
import { CallPipeline } from '../pipeline/call-pipeline.service.js';
import { inheritMethodMetadata } from '../pipeline/inherit-method-metadata.js';
import { sourceOf } from '../pipeline/request-scope.js';
import {
  DIRECT_ACTION,
  DIRECT_METHOD,
  DIRECT_POLL,
  type DirectEvent,
  type DirectMethodOptions,
} from './direct.decorators.js';
import { PublishedMethod } from './published-method.js';

export interface PolledMethod {
  path: string;
  run(http: HttpExchange, params: object): Promise<DirectEvent[] | undefined>;
}

export interface Published {
  methods: PublishedMethod[];
  polls: PolledMethod[];
}

const ACTION_NAME = /^[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*$/;

/** Finds the published methods among the application's providers. */
@Injectable()
export class ActionExplorer {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
    private readonly pipeline: CallPipeline,
  ) {}

  explore(): Published {
    const published: Published = { methods: [], polls: [] };
    for (const provider of this.discovery.getProviders()) {
      const type = classOf(provider);
      if (type && this.publishesAnything(type)) this.collect(provider, type, published);
    }
    return published;
  }

  private publishesAnything(type: Type): boolean {
    const parent = Object.getPrototypeOf(type) as Type;
    return (
      this.decorated(type, DIRECT_METHOD).length + this.decorated(type, DIRECT_POLL).length > 0 ||
      (parent.prototype !== undefined && this.publishesAnything(parent))
    );
  }

  private collect(provider: InstanceWrapper, type: Type, { methods, polls }: Published): void {
    inheritMethodMetadata(type);
    const action = (Reflect.getOwnMetadata(DIRECT_ACTION, type) as string | undefined) ?? type.name;
    if (!ACTION_NAME.test(action)) {
      throw new Error(
        `${type.name} cannot be published as "${action}". Use a name like Admin.Users.`,
      );
    }
    const pipeline = this.pipeline.prepare(provider, type);
    const source = sourceOf(provider as InstanceWrapper<object>);

    for (const [key, options] of this.decorated(type, DIRECT_METHOD)) {
      const name = options.name ?? key;
      methods.push(new PublishedMethod(action, name, options, pipeline.method(key), source));
    }
    for (const [key, options] of this.decorated(type, DIRECT_POLL)) {
      const method = pipeline.method(key);
      polls.push({
        path: `${action}/${options.name ?? key}`,
        run: async (http, params) =>
          (await method.run({
            http,
            args: method.parameters.arity > 0 ? [params] : [],
            receiver: () => source(http.request),
          })) as DirectEvent[] | undefined,
      });
    }
  }

  private decorated(type: Type, key: string): [string, DirectMethodOptions][] {
    const prototype = type.prototype as Record<string, object>;
    return this.scanner.getAllMethodNames(prototype).flatMap((name) => {
      const options: unknown = Reflect.getMetadata(key, prototype[name] as object);
      return options ? [[name, options]] : [];
    });
  }
}

/** A value or a factory has no class of its own to offer, so its instance is asked. */
function classOf(provider: InstanceWrapper): Type | undefined {
  if (provider.isAlias) return undefined;
  const instance = provider.instance as object | null | undefined;
  const type: unknown = provider.isNotMetatype ? instance?.constructor : provider.metatype;
  return typeof type === 'function' && type.prototype ? (type as Type) : undefined;
}
