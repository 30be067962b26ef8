import { SetMetadata } from '@nestjs/common';
import type { AnyComponent, ComponentClass, ExtComponent } from '../component/ext-component.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import type { NotAnEndpoint } from '../endpoints/endpoint.types.js';

export const CHILD = 'ext-components:child';

export type OptionsOf<C extends AnyComponent> = ExtConfig & Partial<C['options']>;

/** What a `@Child()` method returns: the options of `C`, and how the parent treats the child. */
export type ChildOptions<C extends AnyComponent = ExtComponent> = OptionsOf<C> &
  NotAnEndpoint & {
    /** A class to use instead of the declared one. */
    component?: ComponentClass;
    /** The child is not rendered, cannot be loaded, and its endpoints do not run. */
    excluded?: boolean;
  };

export interface ChildDeclaration {
  type?: () => ComponentClass;
  /** The method's name by default. */
  name?: string;
  /** Ships the child with its parent although it is not in the layout. */
  eager?: boolean;
}

/**
 * Declares a child. The method returns its options, and may take its context as a DTO. Without
 * `type` the class is the component named like the child: `UserList` for `userList`.
 *
 * @example @Child(() => UserList) users(): ChildOptions<UserList> { return { title: 'Staff' }; }
 */
export function Child(
  type?: ChildDeclaration['type'],
  options: Omit<ChildDeclaration, 'type'> = {},
): MethodDecorator {
  return SetMetadata(CHILD, { ...options, type });
}
