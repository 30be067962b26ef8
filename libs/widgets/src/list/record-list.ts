import {
  Action,
  type ActionOptions,
  Child,
  Component,
  Endpoint,
  type ExtConfig,
  ExtError,
} from 'nestjs-ext-components';
import { Dataset, type Model } from 'nestjs-ext-components/data';
import type { FormSettings } from '../form/form-options.interface.js';
import { FormWindow } from '../form/form-window.component.js';
import { mergeAttributes } from '../model/attribute-names.js';
import { failureOf } from '../model/failures.js';
import { asChange, asKeys, check } from '../model/input.js';
import { AttributeLayout } from '../model/layout.js';
import { ModelComponent } from '../model/model-component.js';
import type { AnyRules, RowChange } from '../model/model-options.interface.js';
import { unversioned, versioned } from '../model/named-values.js';
import type { AttributeSpec, Change, Outcome, Permissions } from '../model/protocol.js';
import type { Usage } from '../model/records.js';
import {
  type FormWindowOptions,
  LIST_SERVER_ONLY,
  type ListOptions,
} from './list-options.interface.js';
import { ColumnLayout, WindowContext } from './list.dto.js';
import { placeLast } from './positions.js';

/** A batch is saved row by row. */
const BATCH = { timeout: 300_000 };

const COLUMNS_KEY = 'columns';

/** What grids and trees share: columns, editing inline and by form, and deleting. */
@Component({
  name: 'ExtWidgets.List',
  abstract: true,
  serverOnly: LIST_SERVER_ONLY,
  translations: [
    'confirmDelete.title',
    'confirmDelete.one',
    'confirmDelete.many',
    'empty',
    'denied',
  ],
  defaults: {
    editing: 'form',
    tools: [{ type: 'refresh', handler: 'onRefresh' }],
    contextMenu: ['edit', 'editInForm', 'duplicate', 'delete'],
  },
})
export abstract class RecordList<
  Entity,
  Options extends object,
  Client,
  Context extends object,
> extends ModelComponent<Entity, Options, Client, Context> {
  @Action() async add(): Promise<ActionOptions> {
    // Ext JS has an `onAdd` of its own.
    return { icon: 'plus', handler: 'onAddRow', excluded: !(await this.may('create')) };
  }

  @Action() async edit(): Promise<ActionOptions> {
    return { icon: 'pencil', needsSelection: 'any', excluded: !(await this.may('update')) };
  }

  @Action() async addInForm(): Promise<ActionOptions> {
    return {
      icon: 'plus-square-o',
      excluded: this.editing !== 'both' || !(await this.may('create')),
    };
  }

  @Action() async editInForm(): Promise<ActionOptions> {
    const excluded = this.editing !== 'both' || !(await this.may('update'));
    return { icon: 'pencil-square-o', needsSelection: 'any', excluded };
  }

  @Action() async duplicate(): Promise<ActionOptions> {
    const isAllowed = (await this.may('create')) && (await this.may('read'));
    return {
      icon: 'clone',
      needsSelection: 'one',
      excluded: this.editing === 'inline' || !isAllowed,
    };
  }

  @Action() async delete(): Promise<ActionOptions> {
    return { icon: 'trash-o', needsSelection: 'any', excluded: !(await this.may('destroy')) };
  }

  @Action() async apply(): Promise<ActionOptions> {
    return { icon: 'check', disabled: true, excluded: !(await this.editsInline()) };
  }

  @Action() async revert(): Promise<ActionOptions> {
    return { icon: 'undo', disabled: true, excluded: !(await this.editsInline()) };
  }

  @Child(() => FormWindow) addWindow({ key }: WindowContext): Promise<FormWindowOptions> {
    return this.formWindow('add', { copyOf: key });
  }

  @Child(() => FormWindow) editWindow({ key }: WindowContext): Promise<FormWindowOptions> {
    return this.formWindow('edit', { recordId: key });
  }

  @Child(() => FormWindow) multiEditWindow(): Promise<FormWindowOptions> {
    return this.formWindow('multiEdit', { bulk: true });
  }

  /** Saves inline edits. Each row succeeds or fails by itself. */
  @Endpoint(BATCH) async saveRows(changes: Change[]): Promise<Outcome[]> {
    if (this.editing === 'form')
      throw new ExtError('FORBIDDEN', 'These rows are edited in forms only.');
    check(changes, 'The changes must be a list.');
    changes.forEach(asChange);
    return this.eachAlone(changes, (change) => this.saveChange(change));
  }

  /** Each row is deleted or refused by itself. */
  @Endpoint(BATCH) async destroyRows(keys: string[]): Promise<Outcome[]> {
    const { rows } = await this.records();
    return this.eachAlone(asKeys(keys), async (key) => {
      const failure = await rows.destroy(key).catch(failureOf);
      if (!failure) await this.changed({ operation: 'destroy', key });
      return failure ? { failure } : {};
    });
  }

  @Endpoint() async saveColumns({ columns }: ColumnLayout): Promise<void> {
    if (!this.listOptions.persistent)
      throw new ExtError('FORBIDDEN', 'These columns are not persistent.');
    await this.widgetState.set(COLUMNS_KEY, versioned({ columns }));
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    await super.configureClient(config);
    const records = await this.records();
    const { columns, contextMenu, persistent, position } = this.listOptions;
    const layout = new AttributeLayout('column', columns, records.model, records.source.rules);
    config.title ??= this.labels.plural(records.model);
    config.columnLayout = layout.render(records, config.attributeSpecs as AttributeSpec[]);
    // Under this name, actions are found in it as in any toolbar.
    if (contextMenu) config.menu = contextMenu;
    if (persistent)
      config.savedColumns = unversioned<ColumnLayout>(
        await this.widgetState.get(COLUMNS_KEY),
      )?.columns;
    config.isOrdered = position !== undefined && records.rows.canWrite(position, 'update');
  }

  /** @internal */
  protected override usage(model: Model, rules: AnyRules): Usage {
    const { columns, position } = this.listOptions;
    const usage = new AttributeLayout('column', columns, model, rules).usage();
    usage.internal = position === undefined ? [] : [position];
    return usage;
  }

  /** @internal */
  protected override async settleRules(): Promise<AnyRules> {
    const rules = await super.settleRules();
    const { position } = this.listOptions;
    if (position === undefined) return rules;
    const model = await this.findModel();
    return {
      order: [{ property: position }],
      ...rules,
      attributes: mergeAttributes({ [position]: { dataOnly: true } }, rules.attributes),
      async beforeWrite(event) {
        await placeLast(await new Dataset(model, { fields: [position] }).for(), position, event);
        await rules.beforeWrite?.(event);
      },
    };
  }

  protected get editing(): NonNullable<ListOptions['editing']> {
    return this.listOptions.editing ?? 'form';
  }

  protected async may(operation: keyof Permissions): Promise<boolean> {
    return (await this.records()).rows.can(operation);
  }

  /** A form has the rules of its list, and does only what its window is for. @internal */
  protected async formWindow(
    kind: 'add' | 'edit' | 'multiEdit',
    own: Pick<FormSettings, 'recordId' | 'copyOf' | 'bulk' | 'forced'>,
  ): Promise<FormWindowOptions> {
    const [allowed, denied] =
      kind === 'add' ? (['create', 'update'] as const) : (['update', 'create'] as const);
    if (this.editing === 'inline' || !(await this.may(allowed))) return { excluded: true };

    const { model, rules } = (await this.records()).source;
    const { form: common, windows } = this.listOptions;
    const { form: particular, ...window } = windows?.[kind] ?? {};
    const form = { ...rules, ...common, ...particular };
    const names = { name: this.labels.singular(model), plural: this.labels.plural(model) };
    return {
      title: this.t(`windows.${kind}`, names),
      ...window,
      form: {
        ...form,
        ...own,
        model,
        attributes: mergeAttributes(rules.attributes, common?.attributes, particular?.attributes),
        permissions: { ...form.permissions, [denied]: false },
        onChange: (change: RowChange) => this.afterChange(change),
      },
    };
  }

  private async editsInline(): Promise<boolean> {
    return this.editing !== 'form' && ((await this.may('create')) || (await this.may('update')));
  }

  private get listOptions(): ListOptions {
    return this.config as ListOptions;
  }
}
