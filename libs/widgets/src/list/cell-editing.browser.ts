import type { Editor } from '../editors/editor.browser.js';
import { type Entry, entryIn, isSame, isUnparsed } from '../editors/entry.browser.js';
import {
  cellAt,
  type Column,
  type Config,
  type DomEvent,
  type Field,
  halvesOf,
  prototypeOf,
  type RowRecord,
  type Table,
  VIRTUAL_KEY,
} from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Change, Failure, Row, Values } from '../model/protocol.js';

interface CellEditor {
  editingPlugin: { context: EditContext };
  startEdit(...args: unknown[]): void;
  onSpecialKey(field: Field, event: DomEvent, options: unknown): void;
}

interface EditContext {
  record: RowRecord;
  column: Column;
  value: unknown;
}

/** A cell has no room for these. */
const FORM_ONLY = ['file', 'tags', 'rows'];

/** The edits in the cells of a grid or a tree, from typing until they are saved. */
export class CellEditing {
  readonly plugin = { ptype: 'cellediting', clicksToEdit: 2 };
  private readonly editors = new Map<string | undefined, Editor>();
  private readonly edited = new Set<RowRecord>();
  private readonly refused = new WeakSet<RowRecord>();
  private readonly errors = new WeakMap<RowRecord, Failure['errors']>();
  private table!: Table;
  private active?: { record: RowRecord; editor: Editor };

  constructor(
    private readonly host: ModelClient,
    private readonly specs: AttributeSpec[],
    private readonly onEdit: () => void,
    private readonly within?: string,
  ) {}

  /** The new and the changed rows. */
  get records(): RowRecord[] {
    return [...this.edited].filter((record) => record.phantom || this.changedIn(record).length > 0);
  }

  /** Those that have not been refused since they were last edited. */
  get unrefused(): RowRecord[] {
    return this.records.filter((record) => !this.refused.has(record));
  }

  /** The row in which a cell is being edited. */
  get activeRecord(): RowRecord | undefined {
    return this.active && this.isOpen(this.active.editor) ? this.active.record : undefined;
  }

  get hasChanges(): boolean {
    return (
      this.records.length > 0 ||
      (this.activeRecord !== undefined && Boolean(this.active?.editor.isTouched))
    );
  }

  /** What an attribute's column needs in order to be edited. */
  optionsFor(spec: AttributeSpec): Config {
    if (
      FORM_ONLY.includes(spec.editorKind) ||
      (spec.members?.length && spec.kind === 'array') ||
      !(spec.canCreate || spec.canUpdate)
    )
      return {};
    const editor = this.host.createEditor(spec, {
      within: this.within,
      config: {
        selectOnFocus: true,
        enterIsSpecial: true,
        ...(spec.editorKind === 'datetime' && { minWidth: 230 }),
      },
    });
    this.editors.set(spec.name, editor);
    const inherited = prototypeOf<CellEditor>('Ext.grid.CellEditor');
    const open = (record: RowRecord): void => {
      this.active = { record, editor };
      editor.show(record.data);
      // The field may have got the focus before its text.
      editor.field.el.dom.querySelector<HTMLInputElement>('input:focus, textarea:focus')?.select();
    };
    return {
      editor: {
        field: editor.config,
        // Values pass through our editor alone, so Ext's never sees a change of its own to make.
        getValue: () => undefined,
        setValue: () => undefined,
        startEdit(this: CellEditor, ...args: unknown[]) {
          const { context } = this.editingPlugin;
          context.value = undefined;
          inherited.startEdit.apply(this, args);
          open(context.record);
        },
        onSpecialKey(this: CellEditor, field: Field, event: DomEvent, options: unknown) {
          const isNewLine =
            event.shiftKey && event.getKey() === event.ENTER && field.isXType('textarea');
          if (!isNewLine) inherited.onSpecialKey.call(this, field, event, options);
        },
      },
    };
  }

  attach(table: Table): void {
    this.table = table;
    let typed: [RowRecord, AttributeSpec, Entry] | undefined;
    const finish = (): void => {
      const entered = typed;
      typed = undefined;
      if (entered) this.enter(...entered);
      else this.onEdit();
    };
    table.on('beforeedit', (_plugin, { record, column }: EditContext) => {
      const editor = this.editors.get(column.dataIndex);
      return editor !== undefined && this.allows(record, editor.spec);
    });
    // Ext JS would drop what its field finds invalid, so it is taken before that.
    table.on('validateedit', (_plugin, { record, column }: EditContext) => {
      const editor = this.editors.get(column.dataIndex);
      typed = editor?.isTouched ? [record, editor.spec, editor.read()] : undefined;
    });
    table.on('edit', finish);
    table.on('canceledit', finish);
  }

  allows(record: RowRecord, spec: AttributeSpec): boolean {
    return record.getId() !== VIRTUAL_KEY && (record.phantom ? spec.canCreate : spec.canUpdate);
  }

  /** Opens the first cell of a row that takes typing. */
  start(record: RowRecord): void {
    const column = this.table.getVisibleColumns().find(({ dataIndex }) => {
      const spec = this.editors.get(dataIndex)?.spec;
      return spec && this.allows(record, spec);
    });
    this.table.getSelectionModel().select(record);
    if (!column) return;
    this.table.getNavigationModel().setPosition(cellAt(record, column));
    this.table.setActionableMode(true, cellAt(record, column));
  }

  /** Closes the open cell, keeping what was typed. */
  finish(): void {
    if (this.activeRecord) this.table.setActionableMode(false);
  }

  /** The values that a new row starts with. */
  initialValues(): Values {
    return Object.assign({}, ...this.specs.map(({ initial }) => initial)) as Values;
  }

  track(record: RowRecord): void {
    this.edited.add(record);
    this.onEdit();
  }

  enter(record: RowRecord, spec: AttributeSpec, entry: Entry): void {
    const { name, valueName } = spec;
    const original = entryIn({ ...record.data, ...record.modified }, spec);
    // The very same objects, by which Ext JS sees that the cell is unchanged again.
    const { value, label } =
      !record.phantom && isSame(entry.value, original.value) ? original : entry;
    delete this.errors.get(record)?.[valueName];
    this.refused.delete(record);
    record.set({ [name]: label, [valueName]: value });
    this.track(record);
  }

  errorsOf(record: RowRecord, { valueName }: AttributeSpec): string[] | undefined {
    const value = record.data[valueName];
    return isUnparsed(value) ? [value.message] : this.errors.get(record)?.[valueName];
  }

  /** What has been typed into a row but is no value, as messages. */
  objections(record: RowRecord): string[] {
    return this.specs.flatMap(({ valueName, label }) => {
      const value = record.data[valueName];
      return isUnparsed(value) ? [`${label}: ${value.message}`] : [];
    });
  }

  changeOf(record: RowRecord): Change {
    const { data, modified } = record;
    const valuesIn = (specs: AttributeSpec[], row: Values): Values =>
      Object.fromEntries(specs.map(({ valueName }) => [valueName, row[valueName]]));
    if (!record.phantom) {
      const changed = this.changedIn(record);
      return {
        key: record.getId(),
        values: valuesIn(changed, data),
        was: valuesIn(changed, modified ?? {}),
      };
    }
    const writable = this.specs.filter(({ canCreate }) => canCreate);
    const unticked = writable
      .filter(({ editorKind }) => editorKind === 'boolean')
      .map(({ valueName }) => [valueName, false] as const);
    return { values: valuesIn(writable, { ...Object.fromEntries(unticked), ...data }) };
  }

  /** Takes the saved row, but keeps what has been typed since `sent` left. */
  saved(record: RowRecord, sent: Change, row: Row = {}): void {
    const later = this.specs
      .filter(
        ({ valueName }) =>
          (record.modified && valueName in record.modified) || valueName in sent.values,
      )
      .filter(
        ({ valueName, editorKind }) =>
          !isSame(
            record.data[valueName] ?? (editorKind === 'boolean' ? false : null),
            sent.values[valueName],
          ),
      )
      .map((spec) => [spec, entryIn(record.data, spec)] as const);
    this.errors.delete(record);
    record.set(row);
    record.commit();
    this.edited.delete(record);
    for (const [spec, entry] of later) this.enter(record, spec, entry);
  }

  mark(record: RowRecord, errors: Failure['errors']): void {
    this.errors.set(record, { ...errors });
    this.refused.add(record);
    if (this.table.getStore().indexOf(record) === -1) return;
    for (const half of halvesOf(this.table)) half.getView().refreshNode(record);
  }

  /** Lets the user choose for each attribute. Resolves to whether the row is to be saved again. */
  async resolveConflict(
    record: RowRecord,
    errors: Failure['errors'],
    theirs: Row,
  ): Promise<boolean> {
    const specs = this.changedIn(record).filter(({ valueName }) => valueName in errors);
    const yielded = await this.host.askAboutConflicts(
      specs.map((spec) => ({ spec, theirs: theirs[spec.name], mine: record.data[spec.name] })),
    );
    if (!yielded) return false;
    for (const spec of specs) {
      const entry = entryIn(yielded.includes(spec) ? theirs : record.data, spec);
      const { value, label } = entryIn(theirs, spec);
      Object.assign(record.modified ?? {}, { [spec.name]: label, [spec.valueName]: value });
      this.enter(record, spec, entry);
    }
    this.mark(record, {});
    return true;
  }

  /** Takes back the edits of some rows. `remove` takes a new one out of its store. */
  discard(remove: (record: RowRecord) => void, records?: RowRecord[]): void {
    this.finish();
    for (const record of records ?? [...this.edited]) {
      this.edited.delete(record);
      this.errors.delete(record);
      if (record.phantom) remove(record);
      else record.reject();
    }
    this.onEdit();
  }

  private changedIn({ modified = {} }: RowRecord): AttributeSpec[] {
    const changed = this.specs.filter(
      ({ valueName, canUpdate }) => canUpdate && Object.hasOwn(modified ?? {}, valueName),
    );
    // Several columns may show one relation.
    return changed.filter(
      (spec) => changed.find(({ valueName }) => valueName === spec.valueName) === spec,
    );
  }

  private isOpen(editor: Editor): boolean {
    return Boolean(editor.field?.up<{ editing?: boolean }>()?.editing);
  }
}
