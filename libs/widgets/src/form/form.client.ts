import { type EndpointError, type Endpoints, escapeHtml } from 'nestjs-ext-components/client';
import type { Component, Config } from '../ext/ext.browser.js';
import { messagesOf } from '../list/inline-saver.browser.js';
import { ModelClient } from '../model/model-component.client.js';
import type { Change, Failure, Outcome, Row, Values } from '../model/protocol.js';
import { FormFields } from './form-fields.browser.js';
import type { Form } from './form.component.js';

/**
 * The browser side of `Form`. Around a submit it fires `beforesubmit` (form, params), which can
 * stop it or add to `params`; then `submitsuccess` (form, row) or `submitfailure` (form, failure);
 * and `aftersubmit` (form, isSuccess).
 */
export class FormClient extends ModelClient {
  declare readonly server: Endpoints<Form>;
  declare private row?: Row;
  declare private copiedRow?: Row;
  declare private lockable?: boolean;
  declare private isReadOnly?: boolean;
  declare private bulk?: boolean;

  /** The rows that a `bulk` form writes to. */
  bulkKeys: string[] = [];

  #fields!: FormFields;
  #isLocked = false;
  #submitting?: Promise<boolean>;
  #loads = 0;

  /** The `_key` of the row that it shows; nothing while a new one is being entered. */
  get currentKey(): string | undefined {
    return this.#fields.currentKey;
  }

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    this.#fields = new FormFields(this, Boolean(config.bulk));
    config.items = this.#fields.build([config.items ?? []].flat());
    config.fieldDefaults = { labelWidth: 130, ...(config.fieldDefaults as object) };
    if (
      config.isReadOnly &&
      Array.isArray(config.bbar) &&
      config.bbar.every((item) => typeof item === 'string')
    )
      config.bbar = null;
  }

  override initComponent(): void {
    super.initComponent();
    this.addCls('ec-form');
    this.#fields.show(this.row, false, this.copiedRow);
    this.#lock(Boolean(this.lockable));
  }

  override afterRender(): void {
    super.afterRender();
    this.el.dom.addEventListener('keydown', (event) => this.#onKey(event), true);
  }

  override hasUnsavedChanges(): boolean {
    return !this.#isLocked && this.#fields.isDirty;
  }

  override discardChanges(): void {
    this.#fields.restore(this.#isLocked);
  }

  /** Shows another row or, without a key, starts a new one. It asks before it drops unsaved changes. */
  async loadRow(key?: string | number): Promise<void> {
    if (!(await this.confirmDiscarding())) return;
    const load = ++this.#loads;
    const row =
      key === undefined ? undefined : await this.#masked('loading', this.server.read(key));
    if (load === this.#loads && !this.destroyed) this.showRow(row);
  }

  /** Saves what has been typed, and resolves to whether that worked. A second click changes nothing. */
  submitForm(): Promise<boolean> {
    return (this.#submitting ??= this.#submit().finally(() => (this.#submitting = undefined)));
  }

  onApply(): Promise<boolean> {
    return this.submitForm();
  }

  onEdit(): void {
    this.#lock(false);
    this.down<Component>('field:not(hiddenfield):not(displayfield)[readOnly=false]')?.focus();
  }

  onCancel(): void {
    this.discardChanges();
    this.#lock(true);
  }

  protected showRow(row?: Row): void {
    this.#fields.show(row, this.#isLocked);
    this.#lock(Boolean(this.lockable));
    this.fireEvent('rowload', this, row);
  }

  async #submit(): Promise<boolean> {
    if (this.#isLocked) return false;
    const { change, params, objections } = this.#fields.collect();
    if (this.bulk && objections.length === 0 && Object.keys(change.values).length === 0)
      objections.push(this.t('bulk.nothing'));
    if (objections.length > 0) {
      this.#fields.mark({});
      this.notifyErrors(objections);
      return false;
    }
    if (!this.fireEvent('beforesubmit', this, params)) return false;

    const outcomes = await this.#masked('saving', this.#send(change, params));
    if (this.destroyed) return false;
    const failures = outcomes.flatMap(({ failure }) => failure ?? []);
    const [failure] = failures;
    const row = this.bulk || failure ? undefined : (outcomes[0] as { row?: Row }).row;
    if (failures.length < outcomes.length) this.fireEvent('datachange', this, row);
    if (
      failure?.theirs &&
      (await this.#fields.resolveConflict({ ...failure, theirs: failure.theirs }))
    )
      return this.#submit();

    if (failure) this.#reportFailures(failures);
    else this.#reportSuccess(row);
    if (!this.destroyed) this.fireEvent('aftersubmit', this, !failure);
    return !failure;
  }

  /** A call that fails as a whole counts as one refusal, so that what was typed stays. */
  async #send(change: Change, params: Values): Promise<Outcome[]> {
    const handled = (): false => false;
    try {
      if (this.bulk) return await this.server.saveAll(this.bulkKeys, change.values, handled);
      if (this.can) return [await this.server.save({ ...change, params }, handled)];
      return [{ row: (await this.server.submit(params, handled)) as Row }];
    } catch (error) {
      const { code, message, data } = error as EndpointError;
      return [
        {
          failure: { code, message, errors: (data?.errors as Failure['errors'] | undefined) ?? {} },
        },
      ];
    }
  }

  #reportFailures(failures: Failure[]): void {
    this.#fields.mark(
      Object.assign({}, ...failures.map(({ errors }) => errors)) as Failure['errors'],
    );
    this.notifyErrors(failures.flatMap(messagesOf));
    this.fireEvent('submitfailure', this, failures[0]);
  }

  #reportSuccess(row?: Row): void {
    this.#fields.settle();
    // Someone who may only add rows goes on to the next.
    if (this.can) this.#fields.show(this.can.read ? row : undefined, false);
    this.#lock(Boolean(this.lockable));
    this.fireEvent('submitsuccess', this, row);
  }

  #lock(isLocked: boolean): void {
    this.#isLocked = isLocked || Boolean(this.isReadOnly);
    this.#fields.lock(this.#isLocked);
    this.action('edit')?.setHidden(!isLocked);
    this.action('cancel')?.setHidden(isLocked);
    this.action('apply')?.setHidden(isLocked);
  }

  #onKey(event: KeyboardEvent): void {
    const target = event.target as HTMLInputElement;
    const isCommand = event.ctrlKey || event.metaKey;
    // An open list, a tag being typed and a cell take Enter for themselves.
    const isTaken =
      target.getAttribute('aria-expanded') === 'true' ||
      this.el.dom.contains(target.closest('.x-grid')) ||
      (target.closest('.x-tagfield') !== null && target.value !== '');
    const isEnter = event.key === 'Enter' && (isCommand || (target.matches('input') && !isTaken));
    if (!isEnter && !(isCommand && event.key.toLowerCase() === 's')) return;
    event.preventDefault();
    event.stopPropagation();
    void this.submitForm();
  }

  async #masked<Result>(text: string, work: Promise<Result>): Promise<Result> {
    this.setLoading(escapeHtml(this.t(text)));
    try {
      return await work;
    } finally {
      if (!this.destroyed) this.setLoading(false);
    }
  }
}
