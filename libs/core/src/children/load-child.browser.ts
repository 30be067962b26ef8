import { widgetConfig } from '../component/classes.browser.js';
import { Ext } from '../extjs/ext.browser.js';
import { runtimeString } from '../page/settings.browser.js';
import { escapeHtml } from '../text/html.js';
import type { Instance, Mount } from '../tree/mount.browser.js';
import type { PlainObject } from '../wire/plain.js';
import type { PathStep } from '../wire/protocol.js';
import { fetchChild, type FetchedChild, findEager } from './fetch-child.browser.js';

/** Where and how `loadChild` shows a child. */
export interface LoadOptions<Client = unknown> {
  /** Where it goes: a container, or the item id or id of one. The caller by default. */
  container?: Ext.Container | string;
  /** Adds it after the container's items instead of replacing them. */
  append?: boolean;
  /** Puts it in the place of this one component, given like `container`. */
  replace?: Ext.Component | string;
  /** Tells instances of one child apart. An earlier one with the same id is destroyed. */
  itemId?: string;
  /** The child's context: its `@Child()` method gets it too, now and with each later call. */
  context?: object;
  /** Gets the instance before it is placed. Returning `false` leaves placing it to you. */
  callback?(child: Client): unknown;
}

const masks = new WeakMap<Ext.Component, number>();

export async function loadChild(
  parent: Mount,
  name: string,
  options: LoadOptions<Instance> = {},
): Promise<Instance> {
  const replaced =
    options.replace === undefined ? undefined : lookUp<Ext.Component>(parent, options.replace);
  const container =
    replaced?.ownerCt ?? lookUp<Ext.Container>(parent, options.container ?? hostOf(parent));
  const step = stepTo(name, options);
  const fetched =
    findEager(parent, step) ?? (await masked(replaced ?? container, fetchChild(parent, step)));

  return create(fetched, () => {
    const put = replaced && !replaced.destroyed ? placeOf(replaced) : undefined;
    return (child) => {
      if (options.callback?.call(parent.instance, child) === false) return;
      if (child.floating) return child.show();
      if (container.destroyed) return child.destroy();
      if (put) return put(child);
      if (!options.append && !replaced) container.removeAll();
      container.add(child);
    };
  });
}

export async function loadChildConfig(
  parent: Mount,
  name: string,
  options: LoadOptions = {},
): Promise<PlainObject> {
  const step = stepTo(name, options);
  const fetched = findEager(parent, step) ?? (await fetchChild(parent, step));
  fetched.finish();
  return widgetConfig(fetched.mount);
}

export async function reload(mount: Mount, context?: object): Promise<Instance> {
  const { parent, rendered, instance } = mount;
  if (!parent) {
    location.reload();
    return instance;
  }
  if (instance.isPlugin) throw new Error(`The plugin ${rendered.type} is reloaded with its host.`);
  const step = { name: rendered.name, id: rendered.id, context: { ...mount.context, ...context } };
  const fetched = await masked(instance, fetchChild(parent, step));

  return create(fetched, () => {
    // An overlapping reload may have replaced the instance already, or the user closed it.
    const current = parent.children.get(rendered.id)?.instance;
    return current ? placeOf(current) : (child) => child.destroy();
  });
}

/** `prepare` looks at the page first, because creating a child destroys its namesake. */
function create(fetched: FetchedChild, prepare: () => (child: Instance) => void): Instance {
  let child: Instance;
  const place = prepare();
  Ext.suspendLayouts();
  try {
    child = Ext.create<Instance>(widgetConfig(fetched.mount));
    if (!child.floating) place(child);
  } finally {
    Ext.resumeLayouts(true);
  }
  // A window needs its layout in order to centre itself.
  if (child.floating) place(child);
  fetched.finish();
  return child;
}

/** Remembers where `old` stands, and returns what puts another component there instead. */
function placeOf(old: Ext.Component & { dock?: string }): (child: Instance) => void {
  const container = old.ownerCt as Ext.Panel | undefined;
  const docked = old.dock ? (container?.getDockedItems() ?? []) : [];
  const index = old.dock ? docked.indexOf(old) : (container?.items.indexOf(old) ?? -1);
  const wasActive = container?.getLayout().getActiveItem?.() === old;
  const { dock } = old;

  return (child) => {
    if (!old.destroyed) old.destroy();
    if (!container) return child.floating ? child.show() : undefined;
    if (dock) return container.addDocked(Object.assign(child, { dock }), index);
    container.insert(index, child);
    if (wasActive) container.setActiveItem(child);
  };
}

async function masked<Result>(target: Ext.Component, work: Promise<Result>): Promise<Result> {
  const count = (change: number): void => {
    const loads = (masks.get(target) ?? 0) + change;
    masks.set(target, loads);
    if (target.rendered && !target.destroyed)
      target.setLoading(loads > 0 && escapeHtml(runtimeString('loading')));
  };
  count(1);
  try {
    return await work;
  } finally {
    count(-1);
  }
}

function stepTo(name: string, { itemId, context }: LoadOptions<never>): PathStep {
  return { name, id: itemId, context: context as PlainObject | undefined };
}

function hostOf({ instance }: Mount): Ext.Container {
  return instance.isPlugin ? (instance as unknown as Ext.Plugin).getCmp() : instance;
}

function lookUp<T extends Ext.Component>(parent: Mount, target: T | string): T {
  if (typeof target !== 'string') return target;
  const host: Partial<Ext.Container> = hostOf(parent);
  const found = host.down?.<T>(`#${target}`) ?? Ext.getCmp<T>(target);
  if (!found)
    throw new Error(`${parent.rendered.type} finds no component with the id "${target}".`);
  return found;
}
