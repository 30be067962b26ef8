import type { Type } from '@nestjs/common';
import { PARAMTYPES_METADATA } from '@nestjs/common/constants.js';
import type { MethodPipeline, ProviderPipeline } from '#direct';
import { ACTION } from '../actions/action.decorator.js';
import { CHILD, type ChildDeclaration } from '../children/child.decorator.js';
import { Templates } from '../templates/templates.js';
import { isName, NAME_RULE } from '../text/names.js';
import type { ClassInfo } from './class-info.js';
import type { ComponentFactory } from './component-factory.js';
import { ExtComponent } from './ext-component.js';
import type { ExtConfig } from './ext-config.interface.js';

export interface ChildDefinition extends ChildDeclaration {
  method: string;
  /** The DTO of the method's parameter, which receives the child's context. */
  contextType?: Type<object>;
}

/** All that is known, from start-up on, about a component that can be built. */
export class ComponentDefinition {
  readonly name: string;
  /** The class defaults with the application's overrides on top. */
  readonly defaults: ExtConfig;
  readonly serverOnly: string[];
  readonly contextType?: Type<object>;
  readonly templates: Templates;
  readonly endpoints = new Map<string, MethodPipeline>();
  /** Method names by action name. */
  readonly actions = new Map<string, string>();
  readonly children = new Map<string, ChildDefinition>();

  constructor(
    readonly info: ClassInfo,
    readonly pipeline: ProviderPipeline,
    readonly create: ComponentFactory,
    overrides: Record<string, ExtConfig>,
  ) {
    const { lineage } = info;
    this.name = info.name;
    this.defaults = Object.assign(
      {},
      ...lineage.map(({ defaults }) => defaults),
      ...lineage.map(({ name }) => overrides[name]),
    ) as ExtConfig;
    this.serverOnly = info.all('serverOnly');
    this.contextType = info.nearest('context');
    this.templates = new Templates(lineage.map(({ file }) => file).reverse());

    const claimed = new Set<string>();
    const claim = (method: string): string => {
      if (method in ExtComponent.prototype) this.refuse(method, 'hides a member of ExtComponent');
      if (claimed.has(method)) this.refuse(method, 'has two of @Endpoint, @Action and @Child');
      claimed.add(method);
      return method;
    };
    for (const method of info.endpoints.keys()) {
      this.endpoints.set(claim(method), pipeline.method(method));
    }
    for (const [method, { name = method }] of info.methodsMarked<{ name?: string }>(ACTION)) {
      this.add(this.actions, name, method, claim(method));
    }
    for (const [method, declared] of info.methodsMarked<ChildDeclaration>(CHILD)) {
      const child = { ...declared, method: claim(method), contextType: this.parameterOf(method) };
      this.add(this.children, declared.name ?? method, method, child);
    }
  }

  private add<T>(members: Map<string, T>, name: string, method: string, member: T): void {
    if (!isName(name))
      this.refuse(method, `is named "${String(name)}", but names must ${NAME_RULE}`);
    if (members.has(name)) this.refuse(method, `is the second one named "${name}"`);
    members.set(name, member);
  }

  private parameterOf(method: string): Type<object> | undefined {
    const prototype = this.info.type.prototype as object;
    const [type] = (Reflect.getMetadata(PARAMTYPES_METADATA, prototype, method) ??
      []) as Type<object>[];
    if (([Object, String, Number, Boolean, Array] as unknown[]).includes(type)) {
      throw new Error(
        `${this.name}.${method} receives values from the browser, so the type of its parameter ` +
          'must be a class-validator DTO class.',
      );
    }
    return type;
  }

  private refuse(method: string, reason: string): never {
    throw new Error(
      `${this.name}.${method} ${reason}. Rename the method or give the role its own; ` +
        '@Action and @Child take a { name } that differs from it.',
    );
  }
}
