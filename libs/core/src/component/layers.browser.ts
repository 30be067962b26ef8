import { moduleOf, takeLayer } from '../assets/modules.browser.js';
import { Ext } from '../extjs/ext.browser.js';
import { ClientComponent } from './client-component.browser.js';

// Ext JS has a class system of its own, whose `callParent` fails in strict code. So a client
// class only carries members: they are copied into an Ext class, and the carrier is hung below
// the Ext parent, which is where `super` then looks.

type Carrier = (new () => object) & { prototype: object; config?: object; mixins?: unknown };

interface Layered {
  /** The modules in an Ext class, and their native classes, from the bottom up. */
  $modules?: string[];
  $carriers?: Carrier[];
}

let underConstruction: object | undefined;

/** A base constructor that returns an object makes it `this`, so the fields are set on it. */
function Adopter(): object | undefined {
  return underConstruction;
}

export function addLayer(parent: Ext.Class, id: string): Ext.Class {
  const layer = takeLayer(id);
  const added =
    typeof layer === 'function' ? addClass(parent, layer as Carrier) : addObject(parent, layer);
  added.prototype.$modules = [...((added.prototype as Layered).$modules ?? []), id];
  return added;
}

/** Runs the field initialisers and constructors of a component's native classes on it. */
export function initialiseFields(component: object): void {
  for (const carrier of (component as Layered).$carriers ?? []) {
    underConstruction = component;
    new carrier();
  }
  underConstruction = undefined;
}

export function addObject(parent: Ext.Class, carrier: object, directives: object = {}): Ext.Class {
  Object.setPrototypeOf(carrier, parent.prototype);
  const members: Record<string, unknown> = {};
  const accessors: PropertyDescriptorMap = {};
  for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(carrier))) {
    const isNativeConstructor = name === 'constructor' && !descriptor.enumerable;
    if (!('value' in descriptor)) accessors[name] = descriptor;
    else if (!isNativeConstructor) members[name] = descriptor.value;
  }
  const added = Ext.define(null, { ...directives, ...members, extend: parent });
  Object.defineProperties(added.prototype, accessors);
  return added;
}

function addClass(below: Ext.Class, carrier: Carrier): Ext.Class {
  const parent = withNativeBase(below, carrier);
  // Own statics only: a base class has given its own to Ext already.
  const { config, mixins } = { ...carrier };
  Object.setPrototypeOf(carrier, Adopter);

  const added = addObject(parent, carrier.prototype, {
    ...(config && { config }),
    ...(mixins ? { mixins } : {}),
  });
  added.prototype.$carriers = [...((parent.prototype as Layered).$carriers ?? []), carrier];
  return added;
}

/** Adds the class that `carrier` extends, unless the server's inheritance has brought it in. */
function withNativeBase(parent: Ext.Class, carrier: Carrier): Ext.Class {
  const base = Object.getPrototypeOf(carrier) as Carrier;
  if (base === ClientComponent) return parent;
  if ((base as unknown) === Function.prototype) {
    throw new Error(`The client class ${carrier.name} must extend ClientComponent.`);
  }
  const id = moduleOf(base);
  if (id === undefined) return addClass(parent, base);
  return (parent.prototype as Layered).$modules?.includes(id) ? parent : addLayer(parent, id);
}
