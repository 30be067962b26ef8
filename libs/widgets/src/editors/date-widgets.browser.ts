import { type Config, Ext, type Field } from '../ext/ext.browser.js';
import { entryOf, isUnparsed, unparsed } from './entry.browser.js';
import { dateOf, dayOf, momentOf, parseTime, valueOfMoment } from './moments.browser.js';
import { composite, type Widget, type WidgetSetting } from './widget.browser.js';

interface DateField extends Field {
  parseDate(text: string): Date | null | undefined;
}

/** Only the language's format and ISO: Ext's other guesses take 01/02 for January anywhere. */
function dateConfig({ host }: WidgetSetting): Config {
  const format = host.t('dateFormat');
  const unpadded = format.replace('d', 'j').replace('m', 'n');
  return {
    xtype: 'datefield',
    format,
    altFormats: `${unpadded}|Y-m-d`,
    useStrict: true,
    formatText: '',
    invalidText: invalidDate(host),
  };
}

function invalidDate(host: WidgetSetting['host']): string {
  return host.t('invalid.date', {
    example: Ext.Date.format(new Date(2025, 11, 31), host.t('dateFormat')),
  });
}

function showDay(field: Field, day: string | undefined, stored: unknown): void {
  field.setValue(day ? dateOf({ day, time: '12:00:00' }) : null);
  if (!day && stored !== null)
    field.setRawValue(isUnparsed(stored) ? stored.text : (stored as string | number).toString());
}

function readDay(field: DateField): string | undefined {
  const date = field.parseDate(field.getRawValue().trim());
  return date ? dayOf(date) : undefined;
}

export function dateWidget(setting: WidgetSetting): Widget<DateField> {
  return {
    config: dateConfig(setting),
    show: (field, { value }) => showDay(field, momentOf(value, 'date')?.day, value),
    read(field) {
      const text = field.getRawValue();
      return entryOf(
        text === '' ? null : (readDay(field) ?? unparsed(text, invalidDate(setting.host))),
      );
    },
  };
}

export function dateTimeWidget(setting: WidgetSetting): Widget {
  const { host, spec } = setting;
  const partsOf = (field: Field): [DateField, Field] =>
    field.query<Field>('> field') as [DateField, Field];
  const state = (field: Field): string =>
    partsOf(field)
      .map((part) => part.getRawValue().trim())
      .join(' ')
      .trim();
  const part = {
    isFormField: false,
    selectOnFocus: true,
    validateOnBlur: false,
    msgTarget: 'qtip',
  };
  return {
    config: composite({
      layout: 'hbox',
      items: [
        { ...dateConfig(setting), ...part, flex: 3, ariaLabel: spec.label },
        { xtype: 'textfield', ...part, flex: 2, margin: '0 0 0 4', emptyText: 'hh:mm:ss' },
      ],
    }),
    state,
    show(field, { value }) {
      const [date, time] = partsOf(field);
      const moment = momentOf(value, spec.kind);
      const [typedDay = '', ...typedTime] = isUnparsed(value) ? value.text.split(' ') : [];
      showDay(date, moment?.day, isUnparsed(value) ? typedDay : value);
      time.setValue(moment?.time ?? typedTime.join(' '));
    },
    read(field) {
      const [date, clock] = partsOf(field);
      const text = state(field);
      if (text === '') return entryOf(null);
      const day = readDay(date);
      if (!day) return entryOf(unparsed(text, invalidDate(host)));
      const time = parseTime(clock.getRawValue().trim() || '0');
      const value =
        time && /^([01]\d|2[0-3]):/.test(time) && valueOfMoment({ day, time }, spec.kind);
      return entryOf(value || unparsed(text, host.t('invalid.time')));
    },
  };
}
