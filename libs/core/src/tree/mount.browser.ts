import type { ClientApi } from '../component/client-component.browser.js';
import type { Ext } from '../extjs/ext.browser.js';
import { copyPlain, type PlainObject } from '../wire/plain.js';
import type { Address } from '../wire/protocol.js';
import type { RenderedComponent } from '../wire/references.js';

export type Instance = Ext.Panel &
  ClientApi<object> & { quiet?: boolean; floating?: boolean; isPlugin?: boolean };

// Not a property, because Ext JS clears those on destroy while replies may still be on their way.
const mounts = new WeakMap<object, Mount>();

export function mountOf(instance: object): Mount {
  return mounts.get(instance) as Mount;
}

/** A component's place in the server's tree, which need not be its place among Ext containers. */
export class Mount {
  readonly parent?: Mount;
  /** The Ext JS id: the item ids from the root down, joined by `__`. */
  readonly id: string;
  readonly children = new Map<string, Mount>();
  readonly actions = new Map<string, Ext.Action>();
  readonly cleanups: (() => void)[] = [];
  context: PlainObject;
  instance!: Instance;
  private readonly token: string;

  /** `above` is the parent or, for a root, the page token. */
  constructor(
    readonly rendered: RenderedComponent,
    above: Mount | string,
  ) {
    this.parent = typeof above === 'string' ? undefined : above;
    this.token = typeof above === 'string' ? above : above.token;
    this.id = this.parent ? `${this.parent.id}__${rendered.id}` : rendered.id;
    this.context = copyPlain(rendered.context);
  }

  get root(): Mount {
    return this.parent?.root ?? this;
  }

  get address(): Address {
    const { context, token } = this;
    if (!this.parent) return { token, context, path: [] };
    const { name, id } = this.rendered;
    const above = this.parent.address;
    return { ...above, path: [...above.path, { name, id, context }] };
  }

  /** Takes the place of any earlier instance with the same id, which is destroyed. */
  attach(instance: Instance): void {
    this.parent?.children.get(this.rendered.id)?.instance.destroy();
    this.parent?.children.set(this.rendered.id, this);
    this.instance = instance;
    mounts.set(instance, this);
  }

  detach(): void {
    if (this.parent?.children.get(this.rendered.id) === this)
      this.parent.children.delete(this.rendered.id);
    for (const cleanup of this.cleanups.splice(0)) cleanup();
    // Windows, and children loaded into other containers, have not gone with this one's items.
    for (const { instance } of [...this.children.values()]) {
      if (!instance.destroyed) instance.destroy();
    }
  }

  find(path: string): Mount | undefined {
    return path.split('/').reduce<Mount | undefined>((from, step) => from?.step(step), this);
  }

  get(path: string): Mount {
    const found = this.find(path);
    if (!found)
      throw new Error(`${this.rendered.type} (${this.id}) has no component at "${path}".`);
    return found;
  }

  hasMethod(name: string): boolean {
    return typeof Reflect.get(this.instance, name) === 'function';
  }

  invoke(name: string, args: unknown[]): unknown {
    if (!this.hasMethod(name))
      throw new Error(`${this.rendered.type} has no client method "${name}".`);
    return Reflect.apply(Reflect.get(this.instance, name) as () => unknown, this.instance, args);
  }

  private step(step: string): Mount | undefined {
    if (step === '..') return this.parent;
    if (step === '.' || step === '') return this;
    return (
      this.children.get(step) ??
      [...this.children.values()].find(({ rendered }) => rendered.name === step)
    );
  }
}
