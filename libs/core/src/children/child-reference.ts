import type { AnyComponent, ComponentClass, ExtComponent } from '../component/ext-component.js';
import type { ChildOptions } from './child.decorator.js';

export class ChildReference {
  constructor(
    readonly target: string | ComponentClass,
    readonly options: ChildOptions,
  ) {}

  toJSON(): never {
    const name = typeof this.target === 'string' ? this.target : this.target.name;
    throw new Error(
      `child(${name}) must stand among the items of a component's layout. ` +
        'To show a child later, use loadChild().',
    );
  }
}

/**
 * Places a child in a layout: a declared one by name, or an inline one by class. The options go
 * on top of those from `@Child()`.
 */
export function child<C extends AnyComponent = ExtComponent>(
  target: string | ComponentClass<C>,
  options?: ChildOptions<C>,
): ChildReference {
  return new ChildReference(target, options ?? {});
}
