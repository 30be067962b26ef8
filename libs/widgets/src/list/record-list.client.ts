import { type EndpointError, type Endpoints, escapeHtml } from 'nestjs-ext-components/client';
import {
  type Component,
  type Config,
  type DomEvent,
  Ext,
  halvesOf,
  type Menu,
  type RowRecord,
  type Table,
} from '../ext/ext.browser.js';
import type { FormWindowClient } from '../form/form-window.client.js';
import { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Change, Outcome, Values } from '../model/protocol.js';
import { CellEditing } from './cell-editing.browser.js';
import {
  captureColumns,
  hasSameColumns,
  restoreColumns,
  watchColumns,
} from './column-layout.browser.js';
import { columnOf } from './columns.browser.js';
import { InlineSaver } from './inline-saver.browser.js';
import { actionForKey, restoreFocus } from './keyboard.browser.js';
import type { ListOptions } from './list-options.interface.js';
import type { ColumnState, WindowContext } from './list.dto.js';
import type { RecordList } from './record-list.js';
import { enableForSelection } from './selection-controls.browser.js';
import { buildColumns, errorBar, listOf } from './table-config.browser.js';

type Settings = Pick<ListOptions, 'editing' | 'autoSave' | 'confirmDiscard' | 'persistent'>;

/** What grids and trees share in the browser: columns, selection, editing and deleting. */
export abstract class RecordListClient extends (ModelClient as new () => ModelClient &
  Table &
  Settings) {
  declare readonly server: Endpoints<RecordList<unknown, object, unknown, object>>;
  declare private savedColumns?: ColumnState[];

  /** The columns as configured, before any that the user has saved. */
  protected standardColumns: ColumnState[] = [];
  #cells?: CellEditing;
  #saver?: InlineSaver;
  #menu?: Menu;
  #menuItems: unknown[] = [];
  #isOpening = false;

  /** Reads the rows anew. */
  abstract reload(): void;

  /** Puts a row that is not saved yet where the user expects it. */
  protected abstract insertRecord(values: Values): RowRecord | Promise<RowRecord>;

  protected abstract removeRecord(record: RowRecord): void;

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    if (config.editing !== 'form') {
      const cells = (this.#cells = new CellEditing(this, this.attributeSpecs, () =>
        this.#onCellEdit(),
      ));
      this.#saver = new InlineSaver(this, cells, (changes, records) =>
        this.sendChanges(changes, records),
      );
      config.plugins = [...listOf(config.plugins), cells.plugin];
    }
    const columns = buildColumns(this, config, (spec) => this.columnFor(spec));
    const own = this.toExtConfig({
      columns,
      dockedItems: [errorBar(this, () => this.reload())],
      emptyText: this.t(this.can.read ? 'empty' : 'denied'),
    });
    config.columns = own.columns;
    config.dockedItems = [...listOf(config.dockedItems), ...listOf(own.dockedItems)];
    config.emptyText = (this.can.read && config.emptyText) || own.emptyText;
    config.selModel ??= { mode: 'MULTI', pruneRemoved: config.paging !== 'scroll' };
    config.viewConfig = {
      deferEmptyText: this.can.read,
      preserveScrollOnReload: true,
      loadingText: escapeHtml(this.t('loading')),
      ...(config.viewConfig as object),
    };
    if (config.isOrdered) config.sortableColumns ??= false;
    if (Array.isArray(config.bbar))
      config.bbar = config.bbar.length > 0 && { items: config.bbar, overflowHandler: 'menu' };
    this.#menuItems = listOf(config.menu);
    delete config.menu;
  }

  override initComponent(): void {
    super.initComponent();
    this.#cells?.attach(this);
    if (this.#menuItems.length > 0)
      this.#menu = Ext.create<Menu>({ xtype: 'menu', items: this.#menuItems });
    this.on('destroy', () => this.#menu?.destroy());
    this.on('selectionchange', () => this.refreshActions());
    this.on('itemcontextmenu', (_view, record: RowRecord, _row, _index, event: DomEvent) =>
      this.#showMenu(record, event),
    );
    this.on('itemdblclick', (_view, _record, _row, _index, event: DomEvent) => {
      if (!this.#cells && !event.target.closest('a, .x-action-col-icon, .x-tree-expander'))
        this.#execute('edit');
    });
    this.#keepColumns();
    this.refreshActions();
  }

  override afterRender(): void {
    super.afterRender();
    // Before Ext's navigation, which takes Enter for itself.
    this.el.dom.addEventListener('keydown', (event) => this.#onKey(event), true);
  }

  /** The keys of the selected rows that have been saved. */
  selectedKeys(): string[] {
    return this.selectedRecords()
      .filter(({ phantom }) => !phantom)
      .map((record) => record.getId());
  }

  override hasUnsavedChanges(): boolean {
    return this.#cells?.hasChanges ?? false;
  }

  override discardChanges(): void {
    this.#cells?.discard((record) => this.removeRecord(record));
  }

  /** A listener of `beforerefresh` can stop it. */
  onRefresh(): void {
    if (this.fireEvent('beforerefresh', this)) this.reload();
  }

  async onAddRow(): Promise<void> {
    if (!this.#cells) return this.onAddInForm();
    this.#cells.finish();
    const record = await this.insertRecord(this.#cells.initialValues());
    this.#cells.track(record);
    this.#cells.start(record);
  }

  async onEdit(): Promise<void> {
    const [record] = this.selectedRecords();
    if (!this.#cells) await this.onEditInForm();
    else if (record) this.#cells.start(record);
  }

  onAddInForm(): Promise<void> {
    return this.openForm('addWindow', {});
  }

  onEditInForm(): Promise<void> {
    const keys = this.selectedKeys();
    return keys.length > 1
      ? this.openForm('multiEditWindow', undefined, keys)
      : this.openForm('editWindow', { key: keys[0] });
  }

  onDuplicate(): Promise<void> {
    return this.openForm('addWindow', { key: this.selectedKeys()[0] });
  }

  async onDelete(): Promise<void> {
    const [records, keys] = [this.selectedRecords(), this.selectedKeys()];
    const question = this.t(`confirmDelete.${records.length === 1 ? 'one' : 'many'}`, {
      count: records.length,
    });
    if (!(await this.confirmDeleting(keys, question))) return;

    const outcomes = keys.length > 0 ? await this.server.destroyRows(keys) : [];
    if (this.destroyed) return;
    const gone = records.filter(
      (record) => record.phantom || !outcomes[keys.indexOf(record.getId())]?.failure,
    );
    this.notifyErrors(outcomes.flatMap(({ failure }) => failure?.message ?? []));
    this.getSelectionModel().select(records.filter((record) => !gone.includes(record)));
    if (gone.length === records.length) this.getSelectionModel().deselectAll();
    const saved = gone.filter(({ phantom }) => !phantom);
    this.#cells?.discard((record) => this.removeRecord(record), gone);
    if (this.hasUnsavedChanges()) for (const record of saved) this.removeRecord(record);
    if (saved.length > 0) this.afterChange();
  }

  async onApply(): Promise<void> {
    const cells = this.#cells;
    cells?.finish();
    if (cells && (await this.#saver?.save(() => cells.records))) this.afterChange();
  }

  async onRevert(): Promise<void> {
    await this.confirmDiscarding();
  }

  /** Resolves to whether to delete the selected rows. `keys` are those of the saved ones. */
  protected confirmDeleting(keys: string[], question: string): Promise<boolean> {
    return this.confirm(this.t('confirmDelete.title'), question);
  }

  /** Fires `datachange`, and reloads unless that would cost the user an edit. */
  protected afterChange(): void {
    this.refreshActions();
    this.fireEvent('datachange', this);
    if (this.hasUnsavedChanges() || this.#cells?.activeRecord) return;
    this.getStore().on('load', () => restoreFocus(this), undefined, { single: true });
    this.reload();
  }

  /** Those with unsaved edits, and the one with an open editor. */
  protected editedRecords(): RowRecord[] {
    return [...(this.#cells?.records ?? []), this.#cells?.activeRecord ?? []].flat();
  }

  protected selectedRecords(): RowRecord[] {
    return this.getSelection();
  }

  protected columnFor(spec: AttributeSpec): Config {
    return columnOf(this, spec, this.#cells);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for overrides
  protected sendChanges(changes: Change[], _records: RowRecord[]): Promise<Outcome[]> {
    return this.server.saveRows(changes);
  }

  protected async openForm(name: string, context?: WindowContext, keys?: string[]): Promise<void> {
    if (this.#isOpening) return;
    this.#isOpening = true;

    const window = await this.loadChild<FormWindowClient>(name, { context }).finally(
      () => (this.#isOpening = false),
    );
    if (keys) window.form.bulkKeys = keys;
    window.form.on('datachange', (_form, row?: Values) => this.afterFormSave(row));
    window.on('destroy', () => restoreFocus(this));
  }

  protected afterFormSave(row?: Values): void {
    // Unsaved edits in other rows keep the grid from reloading.
    const record = row && this.hasUnsavedChanges() && this.getStore().getById(row._key as string);
    if (record && !this.#cells?.records.includes(record)) record.set(row, { commit: true });
    this.afterChange();
  }

  /** Enables the actions that fit the selection and the edits. */
  protected refreshActions(): void {
    const selected = this.selectedRecords();
    enableForSelection(
      [...this.getDockedItems(), this.#menu ?? []].flat() as Component[],
      selected.length,
    );
    const isUnsaved = selected.some(({ phantom }) => phantom);
    for (const name of ['edit', 'editInForm'])
      this.action(name)?.setDisabled(selected.length === 0 || isUnsaved);
    this.action('duplicate')?.setDisabled(selected.length !== 1 || isUnsaved);
    this.action('delete')?.setDisabled(selected.length === 0);
    for (const name of ['apply', 'revert'])
      this.action(name)?.setDisabled(!this.hasUnsavedChanges() && !this.#cells?.activeRecord);
  }

  /** Shows why the rows could not be read or, without an error, stops showing it. */
  protected showLoadError(error?: EndpointError): void {
    const bar = this.down<Component>('#errorBar');
    if (!bar || (!error && !bar.isVisible())) return;
    bar.child('component')?.setHtml(escapeHtml(error?.message));
    bar.setHidden(!error);
    this.toggleCls('ec-failed', error !== undefined);
    if (error) for (const half of [this, ...halvesOf(this)]) half.getView().loadMask?.hide?.();
  }

  /** For `beforeload`: lets a load go on, or asks about unsaved edits and then calls `answer`. */
  protected mayLoad(answer: (isConfirmed: boolean) => void): boolean {
    if (!this.can.read) return false;
    if (this.confirmDiscard === false) this.discardChanges();
    if (!this.hasUnsavedChanges()) return true;
    void this.confirmDiscarding().then((isConfirmed) => this.destroyed || answer(isConfirmed));
    return false;
  }

  #onCellEdit(): void {
    const cells = this.#cells as CellEditing;
    // By then the next cell is open, if the user went on with Tab.
    setTimeout(() => {
      if (this.destroyed) return;
      this.refreshActions();
      const ready = (): RowRecord[] =>
        cells.unrefused.filter((record) => !record.phantom || record !== cells.activeRecord);
      if (this.autoSave && ready().length > 0)
        void this.#saver?.save(ready).then((hasSaved) => hasSaved && this.afterChange());
    });
  }

  #execute(name: string): boolean {
    const action = this.action(name);
    if (!action || action.isDisabled()) return false;
    action.execute();
    return true;
  }

  #onKey(event: KeyboardEvent): void {
    const name = actionForKey(event);
    // In a cell that can be edited, Ext JS opens that very cell.
    if (!name || (name === 'edit' && this.#cells)) return;
    if (name === 'apply') this.refreshActions();
    if (!this.#execute(name) && !(name === 'apply' && this.#cells)) return;
    event.preventDefault();
    event.stopPropagation();
  }

  #showMenu(record: RowRecord, event: DomEvent): void {
    if (!this.#menu) return;
    event.stopEvent();
    if (!this.getSelectionModel().isSelected(record)) this.getSelectionModel().select(record);
    this.#menu.showAt(event.getXY());
  }

  #keepColumns(): void {
    this.standardColumns = captureColumns(this);
    if (!this.persistent) return;
    if (this.savedColumns && hasSameColumns(this, this.savedColumns))
      restoreColumns(this, this.savedColumns);
    watchColumns(this, (columns) => void this.server.saveColumns({ columns }));
  }
}
