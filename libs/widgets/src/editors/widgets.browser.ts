import type { AttributeSpec, EditorKind } from '../model/protocol.js';
import {
  enumListWidget,
  enumWidget,
  referenceWidget,
  tagsWidget,
} from './choice-widgets.browser.js';
import { dateTimeWidget, dateWidget } from './date-widgets.browser.js';
import { entryOf } from './entry.browser.js';
import { dateOf, momentOf, momentOfDate, valueOfMoment } from './moments.browser.js';
import {
  areaWidget,
  hexWidget,
  jsonWidget,
  listWidget,
  numberWidget,
  textWidget,
  timeWidget,
} from './text-widgets.browser.js';
import type { Widget, WidgetSetting } from './widget.browser.js';

/** Files and nested rows are edited in forms only, which bring their widgets. */
const WIDGETS: Record<Exclude<EditorKind, 'file' | 'rows'>, (setting: WidgetSetting) => Widget> = {
  text: textWidget,
  area: areaWidget,
  number: numberWidget,
  boolean: checkboxWidget,
  date: dateWidget,
  datetime: dateTimeWidget,
  time: timeWidget,
  enum: enumWidget,
  json: jsonWidget,
  list: (setting) => (setting.spec.members ? enumListWidget(setting) : listWidget(setting)),
  hex: hexWidget,
  reference: referenceWidget,
  tags: tagsWidget,
};

export function widgetFor(setting: WidgetSetting, xtype?: unknown): Widget {
  const { spec } = setting;
  const usual = WIDGETS[spec.editorKind as keyof typeof WIDGETS](setting);
  return xtype === undefined || xtype === usual.config.xtype ? usual : ownWidget(spec);
}

function checkboxWidget(): Widget {
  return {
    config: { xtype: 'checkbox' },
    show: (field, { value }) => field.setValue(value === true),
    read: (field) => entryOf(field.getValue()),
    state: (field) => String(field.getValue()),
  };
}

/** A field of the application's choice, which gets the value as it is, or a date as a `Date`. */
function ownWidget({ kind, editorKind }: AttributeSpec): Widget {
  const isMoment = editorKind === 'date' || editorKind === 'datetime';
  return {
    config: {},
    show(field, { value }) {
      const moment = isMoment ? momentOf(value, kind) : undefined;
      field.setValue(moment ? dateOf(moment) : value);
    },
    read(field) {
      const value = field.getValue() ?? null;
      if (!(value instanceof Date)) return entryOf(value === '' ? null : value);
      const moment = momentOfDate(value);
      return entryOf(kind === 'time' ? moment.time : (valueOfMoment(moment, kind) ?? null));
    },
    state: (field) => JSON.stringify(field.getValue() ?? null),
  };
}
