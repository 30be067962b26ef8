import { loadPackage, loadScript, loadStyle } from '../assets/files.browser.js';
import { Ext } from '../extjs/ext.browser.js';
import type { Mount } from '../tree/mount.browser.js';
import type { PlainObject } from '../wire/plain.js';
import type { ClassDescription } from '../wire/protocol.js';
import { addLayer } from './layers.browser.js';
import { withRuntime } from './runtime-layer.browser.js';

const described = new Map<string, ClassDescription>();
const defined = new Map<string, Ext.Class>();

/** The classes whose files have all arrived, which the server need not describe again. */
export function loadedClasses(): string[] {
  return [...described.keys()];
}

export async function loadClasses(descriptions: ClassDescription[]): Promise<void> {
  await Promise.all(
    descriptions.flatMap(({ scripts, styles, packages }) => [
      ...packages.flatMap(loadPackage),
      ...scripts.map(loadScript),
      ...styles.map(loadStyle),
    ]),
  );
  for (const description of descriptions) described.set(description.name, description);
  for (const { name } of descriptions) classNamed(name);
}

export function descriptionOf(name: string): ClassDescription {
  const description = described.get(name);
  if (!description) throw new Error(`The class ${name} is not loaded.`);
  return description;
}

/** The configuration from which Ext JS creates the component of `mount`, or its plugin. */
export function widgetConfig(mount: Mount): PlainObject {
  const { type, config, id: itemId } = mount.rendered;
  const { xtype } = descriptionOf(type);
  const alias = classNamed(type).prototype.isPlugin
    ? { ptype: xtype, pluginId: itemId }
    : { xtype, itemId };
  return { ...config, ...alias, id: mount.id, $mount: mount };
}

function classNamed(name: string): Ext.Class {
  const known = defined.get(name);
  if (known) return known;

  const { extends: base, layers, className, xtype } = descriptionOf(name);
  const parent =
    'component' in base ? classNamed(base.component) : withRuntime(extClass(base.ext, name));
  const extend = layers.reduce(addLayer, parent);
  const alias = `${extend.prototype.isPlugin ? 'plugin' : 'widget'}.${xtype}`;
  // Ext JS keeps classes in nested namespaces, so defining `Admin` would drop `Admin.Users`.
  const namespace = { ...Ext.ClassManager.get(className) };
  const created = Object.assign(Ext.define(className, { extend, alias }), namespace);
  defined.set(name, created);
  return created;
}

function extClass(className: string, component: string): Ext.Class {
  const found = Ext.ClassManager.get(className);
  if (!found) throw new Error(`${component} extends ${className}, which Ext JS has not loaded.`);
  return found;
}
