import { Ext } from '../extjs/ext.browser.js';
import { escapeHtml } from '../text/html.js';
import type { Mount } from '../tree/mount.browser.js';
import { isPlainObject, mapValues } from '../wire/plain.js';
import { MethodReference } from '../wire/references.js';

type Method = (...args: unknown[]) => unknown;

/** Keys in `listeners` whose string is a setting, not a method's name. */
const LISTENER_SETTINGS = new Set(['element', 'delegate', 'order', 'scope', 'target']);

/** `show_report` and `showReport` both give `onShowReport`. */
export function handlerName(name: string): string {
  return `on${name.replace(/(?:^|[-_])(.)/g, (_match, letter: string) => letter.toUpperCase())}`;
}

/** A function that runs a method of the owner, with the owner as `this`. */
export function bindMethod(name: string, owner?: Mount): Method {
  return (...args) => {
    if (!owner)
      throw new Error(`A plain configuration has no client class, so no method "${name}".`);
    return owner.invoke(name, args);
  };
}

export function bindListeners(listeners: unknown, owner?: Mount): unknown {
  if (Array.isArray(listeners)) return listeners.map((each) => bindListeners(each, owner));
  if (!isPlainObject(listeners)) return listeners;
  return mapValues(listeners, (listener, key) => {
    const name = nameIn(listener);
    if (name !== undefined && !LISTENER_SETTINGS.has(key)) return bindMethod(name, owner);
    return bindListeners(listener, owner);
  });
}

/** A renderer is a client method or one of `Ext.util.Format`. It returns text, or `html`. */
export function bindRenderer(renderer: unknown, owner?: Mount): Method {
  const name = nameIn(renderer);
  const format = name === undefined || owner?.hasMethod(name) ? undefined : Ext.util.Format[name];
  if (format)
    return (value) =>
      escapeHtml(name === 'htmlEncode' ? value : format.call(Ext.util.Format, value));

  const render = name === undefined ? (renderer as Method) : bindMethod(name, owner);
  // With two parameters, Ext renders the cell again when any field of its row changes.
  return function (this: unknown, value, cell, ...rest) {
    return escapeHtml(render.call(this, value, cell, ...rest));
  };
}

function nameIn(value: unknown): string | undefined {
  if (value instanceof MethodReference) return value.name;
  return typeof value === 'string' ? value : undefined;
}
