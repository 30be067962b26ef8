import { Ext } from '../extjs/ext.browser.js';
import { escapeHtml, Html } from './html.js';

/** `{name}`, `{name:format}` and `{name:format(arguments)}`, in the grammar of XTemplate. */
const PLACEHOLDER = /\{([\w.#$-]+)(?::(\w+)(?:\((.*?)\))?)?\}/g;

/**
 * The source of a template is markup by nature, but the values that it shows are text.
 * `{[ code ]}` and `{name:this.member}` are left as written, for when they are not.
 */
export function templateAsText(source: unknown): unknown {
  if (Array.isArray(source)) return source.map(templateAsText);
  if (typeof source !== 'string' && !(source instanceof Html)) return source;
  return source
    .toString()
    .replace(PLACEHOLDER, (_all, name: string, format?: string, args?: string) => {
      if (!format || format === 'htmlEncode') return `{${name}:asText}`;
      return `{${name}:asText("${format}"${args ? `,${args}` : ''})}`;
    });
}

/** The `asText` format, which applies another format first if it is named. */
export function formatAsText(value: unknown, format?: string, ...args: unknown[]): string {
  if (format === undefined) return escapeHtml(value);
  const formatter = Ext.util.Format[format];
  if (!formatter) throw new Error(`Ext.util.Format has no format "${format}".`);
  return escapeHtml(formatter.call(Ext.util.Format, value, ...args));
}
