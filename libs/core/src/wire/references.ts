import type { PlainObject } from './plain.js';

export class ActionReference {
  constructor(
    readonly name: string,
    readonly options?: PlainObject,
  ) {}
}

export class MethodReference {
  constructor(readonly name: string) {}
}

/** A component as the browser receives it. */
export class RenderedComponent {
  /** The name under which its parent declares it. */
  declare readonly name: string;
  /** Its item id, which tells instances of one child apart. */
  declare readonly id: string;
  /** The name of its class. */
  declare readonly type: string;
  /** Its configuration, in which each child in the layout is a `RenderedComponent` too. */
  declare readonly config: PlainObject;
  declare readonly context: PlainObject;
  /** The options of its actions; `null` for an excluded one. */
  declare readonly actions: Record<string, PlainObject | null>;
  /** Its eager children that are not in the layout. */
  declare readonly eager: RenderedComponent[];

  /** Of a live component: where its events start. */
  declare readonly cursor?: string;

  constructor(fields: RenderedComponent) {
    Object.assign(this, fields);
  }
}

/** Places an action in a toolbar or a menu. `options` apply to this one use of it. */
export function action(name: string, options?: PlainObject): object {
  return new ActionReference(name, options);
}

/**
 * Stands for a method of the client class. Among items the method is called, to build the item;
 * anywhere else it is passed as a function.
 */
export function clientMethod(name: string): object {
  return new MethodReference(name);
}
