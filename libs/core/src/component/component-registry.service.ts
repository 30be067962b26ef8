import { Inject, Injectable } from '@nestjs/common';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { className } from '../text/names.js';
import type { ClassInfo } from './class-info.js';
import type { ChildDefinition, ComponentDefinition } from './component-definition.js';
import type { Discovered } from './component-explorer.service.js';
import { declarationOf } from './component.decorator.js';

/** The application's components, by class and by name. */
@Injectable()
export class ComponentRegistry {
  classes: ClassInfo[] = [];
  private readonly definitions = new Map<unknown, ComponentDefinition>();

  constructor(@Inject(OPTIONS) private readonly options: ExtComponentsOptions) {}

  /** Stops start-up on any mistake that shows only when all components are known. */
  register({ definitions, classes }: Discovered): void {
    this.classes = classes;
    for (const [token, definition] of definitions) {
      for (const key of [token, definition.info.type, definition.name]) {
        this.definitions.set(key, definition);
      }
    }
    this.checkNames();
    for (const definition of definitions.values()) {
      for (const [name, child] of definition.children) this.ofChild(definition, name, child);
    }
  }

  /** By class, by name, or by a name like it: `user_list` finds `UserList`. */
  find(target: unknown): ComponentDefinition | undefined {
    const found = this.definitions.get(target);
    if (found || typeof target !== 'string') return found;
    const name = className(target);
    return this.definitions.get(name) ?? this.definitions.get(`${name}Component`);
  }

  /** `subject` says what wants the component, in the error when there is none. */
  get(target: unknown, subject: string): ComponentDefinition {
    const definition = this.find(target);
    if (definition) return definition;

    if (typeof target !== 'function') {
      const name = typeof target === 'string' ? className(target) : String(target);
      throw new Error(
        `${subject} needs a class: no component is named ${name}. Give the class, or provide one of that name.`,
      );
    }
    throw new Error(
      declarationOf(target)?.abstract
        ? `${subject} is ${target.name}, which is abstract. Use a subclass of it.`
        : `${subject} is ${target.name}, which no module provides. Add it to a module's "providers".`,
    );
  }

  ofChild(parent: ComponentDefinition, name: string, child: ChildDefinition): ComponentDefinition {
    return this.get(child.type ? child.type() : name, `The child "${name}" of ${parent.name}`);
  }

  private checkNames(): void {
    const byXtype = new Map<string, ClassInfo>();
    for (const info of this.classes) {
      const rival = byXtype.get(info.xtype);
      if (rival) {
        throw new Error(
          `The names of ${rival.name} (${rival.nearest('source')}) and ${info.name} ` +
            `(${info.nearest('source')}) clash. Give one another with @Component({ name }).`,
        );
      }
      byXtype.set(info.xtype, info);
    }

    const names = new Set(this.classes.flatMap(({ lineage }) => lineage.map(({ name }) => name)));
    const unknown = Object.keys(this.options.overrides ?? {}).find((name) => !names.has(name));
    if (unknown) throw new Error(`The option "overrides" names ${unknown}, which is no component.`);
  }
}
