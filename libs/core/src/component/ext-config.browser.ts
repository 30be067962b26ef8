import { placeAction } from '../actions/actions.browser.js';
import { iconOptions } from '../actions/icons.browser.js';
import { escapeHtml, Html } from '../text/html.js';
import { isTemplateOption, ITEM_LISTS, NESTED_OPTIONS, TEXT_OPTIONS } from '../text/sinks.js';
import { templateAsText } from '../text/templates.browser.js';
import {
  columnsWithDefaults,
  defaultTypeIn,
  prototypeFor,
  secureWidget,
} from '../text/widgets.browser.js';
import { Mount } from '../tree/mount.browser.js';
import { copyPlain, isPlainObject, mapValues, type PlainObject } from '../wire/plain.js';
import { ActionReference, MethodReference, RenderedComponent } from '../wire/references.js';
import { widgetConfig } from './classes.browser.js';
import { bindListeners, bindMethod, bindRenderer, handlerName } from './methods.browser.js';

const TOOLBAR_SHORTCUTS = new Set(['-', '->', ' ']);

/**
 * Turns our configuration into Ext's: text is escaped wherever Ext would render it, and names of
 * actions, children and methods are resolved against `owner`. `widget` is the instance that the
 * configuration is for, if that exists.
 */
export function toExtConfig(config: PlainObject, owner?: Mount, widget?: object): PlainObject {
  return convertOptions(config, { owner, isColumn: false }, widget);
}

/** The same for the value of one option. */
export function toExtOption(key: string, value: unknown, owner?: Mount): unknown {
  return convertOption(key, value, { owner, isColumn: false });
}

interface Scope {
  owner?: Mount;
  isColumn: boolean;
  /** The xtype of an item that names none. */
  defaultType?: unknown;
}

function convertOptions(config: PlainObject, scope: Scope, instance?: object): PlainObject {
  // A component that is about to be created converts its own configuration.
  if (config.$mount) return config;
  const given =
    typeof config.icon === 'string' ? { ...config, ...iconOptions(config.icon) } : config;
  const widget = instance ?? prototypeFor(given, scope.defaultType);
  const defaultType = defaultTypeIn(given, widget);
  const converted = mapValues(given, (value, key) =>
    convertOption(key, value, { ...scope, defaultType }),
  );
  return secureWidget(converted, given, widget, scope.isColumn);
}

function convertOption(key: string, value: unknown, scope: Scope): unknown {
  const { owner } = scope;
  if (key === 'listeners') return bindListeners(value, owner);
  if (key === 'store' && isPlainObject(value) && value.listeners) {
    return { ...bindReferences(value, owner), listeners: bindListeners(value.listeners, owner) };
  }
  if (/handler$/i.test(key) && typeof value === 'string') return bindMethod(value, owner);
  if (/renderer$/i.test(key) && value) return bindRenderer(value, owner);
  if (isTemplateOption(key)) return templateAsText(value);

  if (NESTED_OPTIONS.has(key) && typeof value === 'object' && !(value instanceof Html)) {
    if (key === 'columns')
      return convertItem(columnsWithDefaults(value), key, { owner, isColumn: true });
    if (!(TEXT_OPTIONS.has(key) && Array.isArray(value))) {
      const defaultType = key === 'items' ? scope.defaultType : undefined;
      return convertItem(value, key, { owner, isColumn: false, defaultType });
    }
  }
  if (key === 'loadMask' && typeof value === 'string') return escapeHtml(value);
  return TEXT_OPTIONS.has(key) ? convertText(value) : bindReferences(value, owner);
}

function convertText(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(convertText);
  if (isPlainObject(value)) return escapeHtml(JSON.stringify(value));
  return typeof value === 'string' || value instanceof Html ? escapeHtml(value) : value;
}

function convertItem(item: unknown, key: string, scope: Scope): unknown {
  const { owner } = scope;
  if (Array.isArray(item)) {
    return item.map((each) => convertItem(each, key, scope)).filter((each) => each !== undefined);
  }
  if (item instanceof RenderedComponent) return widgetConfig(new Mount(item, owner as Mount));
  if (item instanceof ActionReference) return placeAction(item, owner);
  if (item instanceof MethodReference)
    return convertItem(bindMethod(item.name, owner)(), key, scope);
  if (item instanceof Html) return item.toString();

  if (typeof item === 'string' && ITEM_LISTS.has(key)) {
    if (key === 'tools')
      return { type: escapeHtml(item), handler: bindMethod(handlerName(item), owner) };
    return TOOLBAR_SHORTCUTS.has(item) ? item : escapeHtml(item);
  }
  if (!isPlainObject(item)) return item;
  // The `columns` option may also be a header container's configuration.
  if (key === 'columns' && Array.isArray(item.items) && !item.xtype) {
    const { items, ...container } = item;
    return { ...toExtConfig(container, owner), items: convertItem(items, key, scope) };
  }
  return convertOptions(item, scope);
}

/** In data only an explicit `clientMethod()` is touched. */
export function bindReferences<T>(value: T, owner?: Mount): T {
  return copyPlain(value, (leaf) =>
    leaf instanceof MethodReference ? bindMethod(leaf.name, owner) : leaf,
  );
}
