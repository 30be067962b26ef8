import {
  Ext,
  type ExtRecord,
  type FormField,
  type FormPanel,
  type Operation,
  type Store,
  type Values,
} from './ext.browser.js';
import { failureOf, type SaveFailure } from './failure.browser.js';

/**
 * The plugin `storeform`, which binds a form panel to a store. It fires `loadrecord`, `reset`,
 * `beforesave`, `save`, `savefailure` and `cancel` on the form.
 */
export interface StoreForm {
  /** The record being edited; nothing while a new one is being entered. */
  getRecord(): object | undefined;
  /** Shows a record or, without one, starts a new one. */
  loadRecord(record?: object): void;
  /** Takes back what has been typed. */
  reset(): void;
  /** Takes back what has been typed, and lets go of the record. */
  cancel(): void;
  /** Resolves to the saved record, or to nothing if it was not saved. */
  save(): Promise<object | undefined>;
}

interface Plugin extends StoreForm {
  store: unknown;
  maskText: string;
  form: FormPanel;
  record?: ExtRecord;
  saving?: Promise<object | undefined>;
}

export function defineStoreForm(): void {
  Ext.define<ThisType<Plugin> & StoreForm & Values>('ExtData.StoreForm', {
    extend: 'Ext.plugin.Abstract',
    alias: 'plugin.storeform',
    maskText: 'Saving…',

    init(form: FormPanel): void {
      this.form = form;
    },
    getRecord() {
      return this.record;
    },
    loadRecord(record) {
      show(this, record as ExtRecord | undefined);
      this.form.fireEvent('loadrecord', this.form, record);
    },
    reset() {
      show(this, this.record);
      this.form.fireEvent('reset', this.form, this.record);
    },
    cancel() {
      const { record } = this;
      show(this, undefined);
      this.form.fireEvent('cancel', this.form, record);
    },
    // A second click must not create the record a second time.
    save() {
      return (this.saving ??= save(this).finally(() => (this.saving = undefined)));
    },
  });
}

function storeOf({ store }: Plugin): Store {
  const found = Ext.StoreManager.lookup(store);
  if (!found) throw new Error('The storeform plugin needs a "store": an instance, or a storeId.');
  return found;
}

function fieldsOf(form: FormPanel, record: ExtRecord): FormField[] {
  return form
    .getForm()
    .getFields()
    .getRange()
    .filter(({ name }) => record.getField(name));
}

function show(plugin: Plugin, record: ExtRecord | undefined): void {
  plugin.record = record;
  const shown = record ?? new (storeOf(plugin).getModel())();
  for (const field of fieldsOf(plugin.form, shown)) {
    field.setValue(shown.data[field.name] ?? null);
    field.resetOriginalValue();
    field.clearInvalid();
  }
}

/** Works on a copy, so that the store holds only what the server has taken. */
async function save(plugin: Plugin): Promise<ExtRecord | undefined> {
  const { form, record } = plugin;
  const store = storeOf(plugin);
  const draft = record?.clone() ?? new (store.getModel())();
  // Ext JS notices typing after a delay, and would then clear the marks of a quick refusal.
  for (const field of fieldsOf(form, draft)) field.checkChange();
  // Only these, because an editor may round a value, or turn null into '', just by showing it.
  const edited = fieldsOf(form, draft).filter((field) => field.isDirty());
  draft.set(Object.fromEntries(edited.map((field) => [field.name, field.getValue()])));
  if (!form.getForm().isValid() || !form.fireEvent('beforesave', form, draft)) return undefined;

  const failure = invalidity(draft, edited) ?? (await masked(plugin, send(store, draft)));
  if (failure) {
    if (!form.destroyed) report(form, draft, failure);
    return undefined;
  }

  // The store may have been reloaded meanwhile, and then holds another record for the same row.
  const saved = record ? (store.getById(record.id) ?? record) : draft;
  if (record) saved.set(draft.data, { commit: true });
  else store.add(draft);
  if (form.destroyed) return saved;
  if (plugin.record === record) show(plugin, saved);
  form.fireEvent('save', form, saved, !record);
  return saved;
}

/** What was wrong with a record before, and has not been touched, does not hold up its save. */
function invalidity(draft: ExtRecord, edited: FormField[]): SaveFailure | undefined {
  const failures = Object.entries(draft.getValidation().data).filter(
    ([name, result]) =>
      typeof result === 'string' &&
      draft.getField(name)?.kind &&
      (draft.phantom || edited.some((field) => field.name === name)),
  ) as [string, string][];
  if (failures.length === 0) return undefined;
  return {
    code: 'INVALID_INPUT',
    message: failures.map(([name, message]) => `${name}: ${message}`).join('; '),
    errors: Object.fromEntries(failures.map(([name, message]) => [name, [message]])),
  };
}

function send(store: Store, draft: ExtRecord): Promise<SaveFailure | undefined> {
  const proxy = store.getProxy();
  return new Promise((resolve) => {
    const callback = (_records: unknown, operation: Operation): void =>
      resolve(operation.wasSuccessful() ? undefined : failureOf(operation));
    proxy
      .createOperation(draft.phantom ? 'create' : 'update', { records: [draft], callback })
      .execute();
  });
}

function report(form: FormPanel, draft: ExtRecord, failure: SaveFailure): void {
  for (const field of fieldsOf(form, draft)) {
    const messages = Object.hasOwn(failure.errors, field.name)
      ? [failure.errors[field.name] ?? []].flat()
      : [];
    if (messages.length > 0) field.markInvalid(messages.map((message) => Ext.htmlEncode(message)));
  }
  form.fireEvent('savefailure', form, failure);
}

async function masked<Result>({ form, maskText }: Plugin, work: Promise<Result>): Promise<Result> {
  form.setLoading(Ext.htmlEncode(maskText));
  try {
    return await work;
  } finally {
    if (!form.destroyed) form.setLoading(false);
  }
}
