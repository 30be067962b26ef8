import { Ext } from '../extjs/ext.browser.js';
import { isPlainObject, type PlainObject } from '../wire/plain.js';
import { escapeHtml, Html } from './html.js';

// The widgets that show data as HTML, or whose options depart from the rule in `sinks.ts`.

interface Widget {
  xtypesMap?: Record<string, boolean | undefined>;
  defaultRenderer?: unknown;
  defaultType?: string;
  columns?: unknown;
  displayField?: string;
  getErrors?: (this: unknown, ...args: unknown[]) => string[];
}

/** `config` has been converted from `given`. It is completed in place. */
export function secureWidget(
  config: PlainObject,
  given: PlainObject,
  widget: Widget | undefined,
  isColumn: boolean,
): PlainObject {
  const is = (xtype: string): boolean => widget?.xtypesMap?.[xtype] === true;

  if (isColumn || is('gridcolumn')) secureColumn(config, is, widget);
  // A label escapes its own `text`.
  if (is('label') && typeof given.text === 'string') config.text = given.text;
  if (is('displayfield')) config.htmlEncode = !(config.value instanceof Html);
  if (is('combobox') && !is('timefield')) {
    const getInnerTpl = (field: string): string => `{${field}:asText}`;
    config.listConfig = { getInnerTpl, ...(config.listConfig as object) };
  }
  if (widget?.getErrors && (is('datefield') || is('numberfield') || is('timefield'))) {
    config.getErrors ??= errorsAsText(widget.getErrors);
  }
  if (is('treepanel') && !config.columns && !widget?.columns) {
    // The column that Ext JS would add, but with a renderer.
    const dataIndex = config.displayField ?? widget?.displayField;
    config.columns = [{ xtype: 'treecolumn', flex: 1, dataIndex, renderer: escapeHtml }];
    config.hideHeaders ??= true;
  }
  if (config.ftype === 'grouping' || config.ftype === 'groupingsummary') {
    config.groupHeaderTpl ??= '{columnName}: {groupValue:asText}';
  }
  return config;
}

/** Each column gets a renderer of its own, which would beat one that `defaults` hands out. */
export function columnsWithDefaults(columns: unknown): unknown {
  if (!isPlainObject(columns) || !Array.isArray(columns.items)) return columns;
  const { defaults, items, ...container } = columns;
  return {
    ...container,
    items: (items as object[]).map((item) => ({ ...(defaults as object), ...item })),
  };
}

function secureColumn(config: PlainObject, is: (xtype: string) => boolean, widget?: Widget): void {
  if (typeof config.formatter === 'string') {
    if (!config.formatter.endsWith('htmlEncode')) config.formatter += ':htmlEncode';
  } else if (is('treecolumn') || !widget?.defaultRenderer) {
    if (!is('widgetcolumn')) config.renderer ??= escapeHtml;
  }
  if (config.summaryType) config.summaryRenderer ??= escapeHtml;

  // These go into an attribute unescaped, and from there into a tip as HTML.
  const icons =
    is('actioncolumn') && Array.isArray(config.items) ? (config.items as PlainObject[]) : [];
  for (const owner of [config, ...icons]) {
    if (typeof owner.tooltip === 'string') owner.tooltip = escapeHtml(owner.tooltip);
  }
}

/** These fields quote what was typed in their messages. */
function errorsAsText(
  getErrors: NonNullable<Widget['getErrors']>,
): (this: { getRawValue(): string }, ...args: unknown[]) => string[] {
  return function (...args) {
    const typed = this.getRawValue();
    const errors = getErrors.apply(this, args);
    return typed ? errors.map((error) => error.replaceAll(typed, () => escapeHtml(typed))) : errors;
  };
}

export function prototypeFor(
  { xclass, xtype }: PlainObject,
  defaultType: unknown,
): Widget | undefined {
  if (typeof xclass === 'string') return Ext.ClassManager.get(xclass)?.prototype;
  const alias = xtype ?? defaultType;
  return typeof alias === 'string'
    ? Ext.ClassManager.getByAlias(`widget.${alias}`)?.prototype
    : undefined;
}

export function defaultTypeIn({ defaults, defaultType }: PlainObject, widget?: Widget): unknown {
  // Its items are icons, although it inherits the default type of a column group.
  if (widget?.xtypesMap?.actioncolumn) return undefined;
  return (
    (isPlainObject(defaults) ? defaults.xtype : undefined) ?? defaultType ?? widget?.defaultType
  );
}
