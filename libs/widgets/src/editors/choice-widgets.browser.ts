import { escapeHtml } from 'nestjs-ext-components/client';
import {
  type Component,
  type Config,
  Ext,
  type Field,
  type RowRecord,
  type Store,
} from '../ext/ext.browser.js';
import { createProxy } from '../ext/proxy.browser.js';
import { type Entry, entryOf, isUnparsed, unparsed } from './entry.browser.js';
import type { Widget, WidgetSetting } from './widget.browser.js';

interface Combo extends Field {
  lastQuery?: string;
  readonly inputEl?: { dom: HTMLInputElement };
  getStore(): Store;
  getPicker(): Component;
  getValueRecords(): RowRecord[];
  clearValue(): void;
}

/** An entry in a list. `id` is unique and never empty, whatever the value is. */
interface Choice {
  id: string;
  text: string;
  entry: Entry;
}

const LIST = { displayField: 'text', valueField: 'id' };

/** Stands out from a label that someone has typed, which Ext's tag field takes for an id. */
const ID_PREFIX = '\u0001';

function choiceOf({ host, spec }: WidgetSetting, entry: Entry): Choice {
  const text = host.format(entry.label, spec) || host.format(entry.value, { kind: 'text' });
  return { id: ID_PREFIX + JSON.stringify(entry.value), text, entry };
}

function blankChoice({ spec }: WidgetSetting): Choice[] {
  const { blankChoice: text = '---', required } = spec;
  return text === false || (required && !spec.blankChoice)
    ? []
    : [{ id: `${ID_PREFIX}null`, text, entry: entryOf(null) }];
}

function recordOf(combo: Combo, choice: Choice): RowRecord {
  const store = combo.getStore();
  return store.getById(choice.id) ?? new (store.getModel())({ ...choice });
}

/** Asks the server at each keystroke, and afresh each time that the list opens. */
function remoteList(setting: WidgetSetting, first: Choice[]): Config {
  const { host, spec, within } = setting;
  let latest = 0;
  let hasMore = false;
  const proxy = createProxy(async (operation) => {
    const mine = ++latest;
    const text = (operation.getParams()?.query as string | undefined) ?? '';
    const page = await host.server.choices([within ?? [], spec.name].flat(), text);
    hasMore = page.hasMore;
    return mine === latest
      ? { rows: [...(text ? [] : first), ...page.choices.map((entry) => choiceOf(setting, entry))] }
      : undefined;
  });
  const noteMore = (list: Component): void => {
    const { dom } = list.el;
    if (hasMore) dom.dataset.more = host.t('moreChoices');
    else delete dom.dataset.more;
  };
  return {
    ...LIST,
    queryMode: 'remote',
    queryCaching: false,
    queryDelay: 200,
    minChars: 0,
    store: Ext.create<Store>('Ext.data.Store', {
      fields: [],
      pageSize: 0,
      proxy,
      autoDestroy: true,
      loadCount: 1,
    }),
    listConfig: { loadMask: false, emptyText: '', listeners: { refresh: noteMore } },
  };
}

function single(setting: WidgetSetting, config: Config): Widget<Combo> {
  let chosen: Choice | undefined;
  const onSelect = (combo: Combo, record: RowRecord): void => {
    chosen = record.data as unknown as Choice;
    if (chosen.entry.value === null) combo.clearValue();
  };
  const read = (combo: Combo): Entry => {
    const text = combo.getRawValue();
    if (text === '') return entryOf(null);
    if (text === asOneLine(chosen?.text)) return (chosen as Choice).entry;
    const listed = combo
      .getStore()
      .getRange()
      .map(({ data }) => data as unknown as Choice);
    const [match, rival] = listed.filter(
      (choice) => choice.text.toLowerCase() === text.trim().toLowerCase(),
    );
    return match && !rival
      ? match.entry
      : entryOf(unparsed(text, setting.host.t('invalid.choice')));
  };
  return {
    config: { xtype: 'combobox', ...config, listeners: { select: onSelect } },
    read,
    state: (combo) => JSON.stringify(read(combo).value),
    show(combo, entry) {
      const { value } = entry;
      chosen = value === null || isUnparsed(value) ? undefined : choiceOf(setting, entry);
      if (chosen) combo.setValue(recordOf(combo, chosen));
      else combo.clearValue();
      if (isUnparsed(value)) combo.setRawValue(value.text);
    },
  };
}

function several(setting: WidgetSetting, config: Config): Widget<Combo> {
  const { createsTags = false } = setting.spec;
  const read = (field: Combo): Entry => {
    // What is still being typed counts, or saving would drop it.
    const typed = field.inputEl?.dom.value.trim() ?? '';
    if (typed && !createsTags) return entryOf(unparsed(typed, setting.host.t('invalid.choice')));
    const entries = [
      ...field.getValueRecords().map(({ data }) => data),
      ...(typed ? [{ text: typed }] : []),
    ].map(
      (data) =>
        (data as Partial<Choice>).entry ?? { value: { label: data.text }, label: data.text },
    );
    return { value: entries.map(({ value }) => value), label: entries.map(({ label }) => label) };
  };
  return {
    config: {
      xtype: 'tagfield',
      growMax: 160,
      ...config,
      forceSelection: false,
      createNewOnEnter: createsTags,
      createNewOnBlur: createsTags,
      // A comma is part of a label.
      delimiter: '\u0000',
      // Ext JS writes these into the page with the labels unescaped.
      applyAriaListMarkup: () => undefined,
      applyAriaSelectedText(this: Combo & { ariaSelectedItems?: { dom: HTMLElement } }) {
        const labels = this.getValueRecords().map(({ data }) => escapeHtml(data.text));
        if (this.ariaSelectedItems) this.ariaSelectedItems.dom.innerHTML = labels.join(', ');
      },
    },
    read,
    state: (field) => JSON.stringify(read(field).value),
    show(field, { value, label }) {
      const [values, labels] = [value, label].map((list) =>
        Array.isArray(list) ? (list as unknown[]) : [],
      );
      const choices =
        values?.map((each, index) => choiceOf(setting, { value: each, label: labels?.[index] })) ??
        [];
      field.setValue(choices.map((choice) => recordOf(field, choice)));
    },
  };
}

function localList(setting: WidgetSetting, first: Choice[]): Config {
  const members = setting.spec.members ?? [true, false];
  const data = [...first, ...members.map((member) => choiceOf(setting, entryOf(member)))];
  return { ...LIST, queryMode: 'local', anyMatch: true, store: { fields: [], data } };
}

/** An input drops line ends. */
function asOneLine(text?: string): string | undefined {
  return text?.replace(/[\r\n]/g, '');
}

export function referenceWidget(setting: WidgetSetting): Widget<Combo> {
  return single(
    setting,
    remoteList(setting, blankChoice({ ...setting, spec: { ...setting.spec, required: false } })),
  );
}

export function tagsWidget(setting: WidgetSetting): Widget<Combo> {
  return several(setting, remoteList(setting, []));
}

/** Also for yes and no, when the attribute has no members. */
export function enumWidget(setting: WidgetSetting): Widget<Combo> {
  return single(setting, localList(setting, blankChoice(setting)));
}

export function enumListWidget(setting: WidgetSetting): Widget<Combo> {
  return several(setting, localList(setting, []));
}
