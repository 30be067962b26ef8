import { Inject, Injectable, type Type } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import { CallPipeline } from '#direct';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { ClassInfo } from './class-info.js';
import { ComponentDefinition } from './component-definition.js';
import { createFactory } from './component-factory.js';
import { declarationOf } from './component.decorator.js';
import { type AnyComponent, ExtComponent } from './ext-component.js';

export interface Discovered {
  /** By the token under which each is provided. */
  definitions: Map<unknown, ComponentDefinition>;
  /** Those of the definitions, and of their bases. */
  classes: ClassInfo[];
}

/** Finds the components among the application's providers and reads their decorators, once. */
@Injectable()
export class ComponentExplorer {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly pipelines: CallPipeline,
    @Inject(OPTIONS) private readonly options: ExtComponentsOptions,
  ) {}

  async explore(): Promise<Discovered> {
    const classes = new Map<Type, ClassInfo>();
    const infoOf = (type: Type): ClassInfo => {
      const info = classes.get(type) ?? new ClassInfo(type, infoOf);
      classes.set(type, info);
      return info;
    };

    const definitions = new Map<unknown, ComponentDefinition>();
    for (const provider of this.discovery.getProviders()) {
      const type = componentClassOf(provider);
      if (!type || declarationOf(type)?.abstract || definitions.has(provider.token)) continue;

      const pipeline = this.pipelines.prepare(provider, type);
      const factory = await createFactory(provider, type, pipeline);
      const { overrides = {} } = this.options;
      definitions.set(
        provider.token,
        new ComponentDefinition(infoOf(type), pipeline, factory, overrides),
      );
    }
    return { definitions, classes: [...classes.values()] };
  }
}

function componentClassOf(provider: InstanceWrapper): Type<AnyComponent> | undefined {
  const type = provider.metatype as Type | null | undefined;
  if (!type || provider.isNotMetatype) {
    if (provider.isAlias || !(provider.instance instanceof ExtComponent)) return undefined;
    throw new Error(
      `${String(provider.name)} provides a ready instance of a component. Components are built ` +
        'for each call, so provide the class.',
    );
  }

  const declaration = declarationOf(type);
  const isSubclass = type.prototype instanceof ExtComponent;
  if (declaration && !isSubclass) {
    throw new Error(`${type.name} has @Component(), so it must extend ExtComponent.`);
  }
  if (isSubclass && (!declaration || declaration.isMixin)) {
    throw new Error(`${type.name} extends ExtComponent, so it needs its own @Component().`);
  }
  return isSubclass ? (type as Type<AnyComponent>) : undefined;
}
