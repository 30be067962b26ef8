import { Injectable, Scope, type Type } from '@nestjs/common';
import { inheritMethodMetadata } from '#direct';
import type { ExtConfig } from './ext-config.interface.js';
import { callerOf, toPath } from './source-file.js';

/** Subclasses inherit all of this. Paths are relative to the file that holds the decorator. */
export interface MixinMetadata {
  /**
   * The client class, or several files to layer in order. By default the file named after the
   * class, if there is one: `user-list.client.ts` for `UserList` or `UserListComponent`.
   */
  client?: string | string[];
  /** Client properties and methods, written in place. A method can use nothing from its file. */
  clientMembers?: Record<string, unknown>;
  /** Scripts that run, as they are, before the client class is defined: paths or URLs. */
  libraries?: string[];
  /** Packages of Ext JS to load with the class, such as `charts` or `ux`. */
  packages?: string[];
  /** Stylesheets: paths or URLs. */
  styles?: string[];
  /** The options that apply unless the application, the parent or the page gives others. */
  defaults?: ExtConfig;
  /** Options that never leave the server. */
  serverOnly?: string[];
  /** The class-validator DTO of the values that the browser keeps in `context`. */
  context?: Type<object>;
  /** A folder of locale files such as `de.yaml`. */
  locales?: string;
  /** The keys of the translated strings that the client class uses. */
  translations?: string[];
  /** The file that paths are relative to. Give `import.meta.url` if you wrap the decorator. */
  source?: string;
  /** The name in locale files and, for a component, everywhere. The class's own by default. */
  name?: string;
}

/** What `@Component()` takes. */
export interface ComponentMetadata extends MixinMetadata {
  /** The Ext JS class to build on. `Ext.panel.Panel` by default. */
  extend?: string;
  /** The class is only a base for others: it cannot be embedded, nor be a child. */
  abstract?: boolean;
}

export interface Declaration extends ComponentMetadata {
  source: string;
  isMixin: boolean;
}

const DECLARATION = 'ext-components:declaration';

/**
 * Marks a provider that extends `ExtComponent` as a component.
 *
 * @example
 * @Component({ defaults: { title: 'Hello', bbar: [action('greet')] } })
 * export class HelloWorld extends ExtComponent {
 *   @Action() greet(): ActionOptions { return { endpoint: 'sayHello' }; }
 *   @Endpoint() sayHello() { this.client.setTitle('Hello from the server'); }
 * }
 */
export function Component(metadata: ComponentMetadata = {}): ClassDecorator {
  return declare({ ...metadata, source: metadata.source ?? callerOf(Component), isMixin: false });
}

/**
 * Marks the class inside a mixin function. What it declares joins the component that extends it.
 *
 * @example
 * export function Refreshable<Base extends ComponentClass>(base: Base) {
 *   @ComponentMixin({ client: './refreshable.client' })
 *   abstract class Refreshable extends base { @Action() refresh(): ActionOptions { return {}; } }
 *   return Refreshable;
 * }
 */
export function ComponentMixin(metadata: MixinMetadata = {}): ClassDecorator {
  return declare({
    ...metadata,
    source: metadata.source ?? callerOf(ComponentMixin),
    isMixin: true,
  });
}

export function declarationOf(type: object): Declaration | undefined {
  return Reflect.getOwnMetadata(DECLARATION, type) as Declaration | undefined;
}

function declare(declaration: Declaration): ClassDecorator {
  return (target) => {
    Reflect.defineMetadata(
      DECLARATION,
      { ...declaration, source: toPath(declaration.source) },
      target,
    );
    inheritMethodMetadata(target);
    // The scope keeps Nest from making a shared instance. It still checks the dependencies.
    Injectable({ scope: Scope.REQUEST })(target);
  };
}
