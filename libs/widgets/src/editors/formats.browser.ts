import { Ext } from '../ext/ext.browser.js';
import type { AttributeSpec } from '../model/protocol.js';
import { isUnparsed } from './entry.browser.js';
import { dateOf, momentOf } from './moments.browser.js';

export type Translate = (key: string, values?: Record<string, unknown>) => string;

export type Formatted = Pick<AttributeSpec, 'kind' | 'format' | 'template'>;

/** A value as text, in the page's language. */
export function formatValue(value: unknown, spec: Formatted, t: Translate): string {
  const { kind, format, template } = spec;
  if (value === null || value === undefined) return '';
  if (isUnparsed(value)) return value.text;
  if (kind === 'json') return JSON.stringify(value);
  if (Array.isArray(value)) return value.map((item) => formatValue(item, spec, t)).join(', ');
  if (template) return template.replace('{value}', () => formatValue(value, { kind, format }, t));
  if (typeof value === 'boolean') return t(value ? 'yes' : 'no');
  if (typeof value === 'object') return JSON.stringify(value);

  const text = (value as string | number).toString();
  switch (kind) {
    case 'date':
    case 'datetime':
    case 'instant': {
      const moment = momentOf(value, kind);
      const usual = kind === 'date' ? t('dateFormat') : `${t('dateFormat')} H:i:s`;
      return moment ? Ext.Date.format(dateOf(moment), format ?? usual) : text;
    }
    case 'integer':
    case 'bigint':
    case 'decimal':
    case 'float':
      return format && Number.isFinite(Number(text))
        ? Ext.util.Format.number(Number(text), format)
        : localNumber(text);
    case 'binary':
      return toHex(text);
    default:
      return text;
  }
}

/** Digit for digit, with the language's decimal separator. */
export function localNumber(digits: string): string {
  return digits.replace('.', Ext.util.Format.decimalSeparator);
}

export function toHex(base64: string): string {
  return Array.from(atob(base64), (byte) => byte.charCodeAt(0).toString(16).padStart(2, '0')).join(
    '',
  );
}
