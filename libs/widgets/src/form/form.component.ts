import { UploadedFiles } from '@nestjs/common';
import {
  Action,
  type ActionOptions,
  Component,
  type DirectFile,
  Endpoint,
  type ExtConfig,
  ExtError,
  type Injected,
} from 'nestjs-ext-components';
import type { Model, Row, RowKey } from 'nestjs-ext-components/data';
import { asKeys, check, isObject } from '../model/input.js';
import { AttributeLayout } from '../model/layout.js';
import { ModelComponent } from '../model/model-component.js';
import type { AnyRules } from '../model/model-options.interface.js';
import { nestedRecords } from '../model/nested-records.js';
import type { AttributeSpec, Change, Outcome, Values } from '../model/protocol.js';
import type { Usage } from '../model/records.js';
import type { FormSettings } from './form-options.interface.js';
import type { FormClient } from './form.client.js';

/** An upload, or many rows. */
const SLOW = { timeout: 300_000 };

/**
 * A form on a model, which creates or updates one row. Without a model it is a form of your own
 * fields, whose values come to `submit`.
 *
 * @example @Child(() => Form) profile(): FormOptions<User> { return { model: User, recordId: this.user.id }; }
 */
@Component({
  name: 'ExtWidgets.Form',
  extend: 'Ext.form.Panel',
  serverOnly: ['record', 'recordId', 'copyOf'],
  translations: ['bulk.change', 'bulk.leave', 'bulk.nothing'],
  defaults: { bodyPadding: 12, scrollable: 'y', bbar: ['->', 'edit', 'cancel', 'apply'] },
})
export class Form<
  Entity = unknown,
  Computed extends string = never,
  Client = FormClient,
  Context extends object = object,
> extends ModelComponent<Entity, FormSettings<Entity, Computed>, Client, Context> {
  @Action() async apply(): Promise<ActionOptions> {
    return { icon: 'check', excluded: !(await this.isEditable()) };
  }

  @Action() async edit(): Promise<ActionOptions> {
    return { icon: 'pencil', excluded: !this.settings.lockable || !(await this.isEditable()) };
  }

  @Action() async cancel(): Promise<ActionOptions> {
    return { icon: 'undo', excluded: !this.settings.lockable || !(await this.isEditable()) };
  }

  /** A row as the form shows it, with the rows that are edited inside it. */
  @Endpoint({ readOnly: true }) async read(key: RowKey): Promise<Row> {
    return this.withNestedRows(await (await this.records()).get(key));
  }

  /** `change.params` has the values of unbound fields, and what `beforesubmit` has added. */
  @Endpoint(SLOW) async save(
    change: Change & { params?: Values },
    @UploadedFiles() files: Injected<DirectFile[]>,
  ): Promise<Outcome> {
    const outcome = await this.saveChange(change, files);
    const isReadable = (await this.records()).rows.can('read');
    return outcome.failure || !isReadable
      ? outcome
      : { row: await this.withNestedRows(outcome.row as Row) };
  }

  /** Of a `bulk` form: writes the same values to each row, which succeeds or fails by itself. */
  @Endpoint(SLOW) async saveAll(keys: string[], values: Values): Promise<Outcome[]> {
    if (!this.settings.bulk) throw new ExtError('FORBIDDEN', 'This form edits one row at a time.');
    check(isObject(values), 'The values must be an object.');
    return this.eachAlone(asKeys(keys), (key) => this.saveChange({ key, values }));
  }

  /* eslint-disable @typescript-eslint/no-unused-vars -- a hook, whose parameters are for overrides */
  /**
   * Gets the values of a form without a model. Override it, as an `@Endpoint()` with a DTO; that
   * DTO's errors mark the fields.
   */
  @Endpoint(SLOW) submit(values: object, @UploadedFiles() files?: Injected<DirectFile[]>): unknown {
    throw new ExtError('NOT_FOUND', 'This form has no "submit" endpoint of its own.');
  }
  /* eslint-enable @typescript-eslint/no-unused-vars */

  override async configureClient(config: ExtConfig): Promise<void> {
    if (!this.hasModel) return void (config.isReadOnly = this.settings.readOnly);
    await super.configureClient(config);
    const records = await this.records();
    const { items, record, recordId = record as RowKey | undefined, copyOf } = this.settings;
    const layout = new AttributeLayout('field', items, records.model, records.source.rules);
    config.items = layout.render(records, config.attributeSpecs as AttributeSpec[]);
    config.isReadOnly = !(await this.isEditable());
    if (recordId !== undefined && recordId !== null) config.row = await this.read(recordId);
    else if (copyOf !== undefined) config.copiedRow = await records.get(copyOf);
  }

  /** @internal */
  protected override usage(model: Model, rules: AnyRules): Usage {
    return new AttributeLayout('field', this.settings.items, model, rules).usage();
  }

  /** @internal */
  protected async withNestedRows(row: Row): Promise<Row> {
    const records = await this.records();
    const filled = { ...row };
    for (const attribute of records.carried.filter(({ role }) => role === 'rows')) {
      const nested = await nestedRecords(records, attribute, row._key);
      const page = nested.rows.can('read') ? await nested.list({}) : { rows: [], total: 0 };
      if (page.total > page.rows.length)
        throw ExtError.overLimit(
          `The length of ${attribute.name}`,
          'rowsPerPage',
          page.rows.length,
        );
      filled[records.valueNameOf(attribute)] = page.rows;
    }
    return filled;
  }

  private get hasModel(): boolean {
    return this.settings.model !== undefined || this.settings.table !== undefined;
  }

  private async isEditable(): Promise<boolean> {
    if (!this.hasModel) return !this.settings.readOnly;
    const { create, update } = (await this.records()).permissions;
    return create || update;
  }

  private get settings(): FormSettings {
    return this.config as FormSettings;
  }
}
