import { type Config, Ext, type Field } from '../ext/ext.browser.js';
import { entryOf, isUnparsed, unparsed } from './entry.browser.js';
import { localNumber, toHex } from './formats.browser.js';
import { parseTime } from './moments.browser.js';
import type { Widget, WidgetSetting } from './widget.browser.js';

const AREA = { xtype: 'textarea', grow: true, growMin: 60, growMax: 260 };

interface Codec {
  format(value: unknown): string;
  /** Nothing if the text is no value. */
  parse(text: string): unknown;
  invalid?: string;
}

function textual(config: Config, codec: Codec): Widget {
  return {
    config,
    show(field, { value }) {
      const text = isUnparsed(value) ? value.text : value === null ? '' : codec.format(value);
      field.setValue(text);
    },
    read(field) {
      const text = field.getRawValue();
      if (text === '') return entryOf(null);
      const value = codec.parse(text);
      return entryOf(value === undefined ? unparsed(text, codec.invalid ?? '') : value);
    },
  };
}

export function textWidget(): Widget {
  return textual({ xtype: 'textfield' }, { format: String, parse: (text) => text });
}

/** Browsers turn each line end into LF, so a text that had CRLF gets it back. */
export function areaWidget(): Widget {
  let hadCrLf = false;
  return textual(AREA, {
    format(value) {
      hadCrLf = String(value).includes('\r\n');
      return String(value);
    },
    parse: (text) => (hadCrLf ? text.replace(/\r?\n/g, '\r\n') : text),
  });
}

/** Ext's number field, without its rounding: the digits stay text all the way. */
export function numberWidget({ host, spec: { kind } }: WidgetSetting): Widget {
  const separator = Ext.util.Format.decimalSeparator;
  const pattern = new RegExp(
    `^[+-]?(?=[${separator}]?\\d)\\d*([${separator}]\\d*)?(e[+-]?\\d+)?$`,
    'i',
  );
  const isWhole = kind === 'integer';
  const asNumber = (text: string): number | string =>
    /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : text;
  const parse = (typed: string): unknown => {
    if (!pattern.test(typed.trim())) return undefined;
    const digits = typed.trim().replace(separator, '.');
    return kind === 'float' ? Number(digits) : isWhole ? asNumber(digits) : digits;
  };
  const config = {
    xtype: 'numberfield',
    hideTrigger: !isWhole,
    keyNavEnabled: isWhole,
    mouseWheelEnabled: false,
    // Swallowing the other separator would turn 1.5 into 15.
    baseChars: '0123456789.,',
    minValue: -Infinity,
    rawToValue: (text: string) => (text === '' ? null : isWhole ? asNumber(text) : text),
    valueToRaw: (value: string | number | null) => value?.toString() ?? '',
    setSpinValue(this: Field, value: number) {
      if (typeof this.getValue() !== 'string') this.setValue(value);
    },
  };
  return textual(config, {
    format: (value) => localNumber(String(value)),
    parse,
    invalid: host.t('invalid.number'),
  });
}

export function timeWidget({ host }: WidgetSetting): Widget {
  return textual(
    { xtype: 'textfield', emptyText: 'hh:mm:ss' },
    { format: String, parse: parseTime, invalid: host.t('invalid.time') },
  );
}

export function hexWidget({ host }: WidgetSetting): Widget {
  const parse = (text: string): string | undefined => {
    const digits = text.replace(/[\s-]/g, '');
    if (!/^([\da-f]{2})*$/i.test(digits)) return undefined;
    return btoa(digits.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16))));
  };
  return textual(
    { xtype: 'textfield', cls: 'ec-code' },
    { format: (value) => toHex(String(value)), parse, invalid: host.t('invalid.hex') },
  );
}

export function jsonWidget({ host }: WidgetSetting): Widget {
  return textual(
    { ...AREA, cls: 'ec-code' },
    {
      format: (value) => JSON.stringify(value, null, 2),
      parse: parseJson,
      invalid: host.t('invalid.json'),
    },
  );
}

/** One item on each line or, if that would lose something, JSON. */
export function listWidget({ host }: WidgetSetting): Widget {
  const fitsLine = (item: unknown): boolean =>
    item !== null && typeof item !== 'object' && /^[^\r\n]+$/.test((item as string).toString());
  let isJson = false;
  const widget = textual(
    { ...AREA, emptyText: host.t('onePerLine') },
    {
      format: (value) => (isJson ? JSON.stringify(value) : (value as unknown[]).join('\n')),
      parse: (text) =>
        isJson ? parseJson(text) : text.split(/\r?\n/).filter((line) => line !== ''),
      invalid: host.t('invalid.json'),
    },
  );
  return {
    ...widget,
    show(field, entry) {
      const { value } = entry;
      isJson = value !== null && !(Array.isArray(value) && value.every(fitsLine));
      widget.show(field, entry);
    },
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
