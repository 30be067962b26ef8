import { entryOf, unparsed } from '../editors/entry.browser.js';
import { composite, type Widget, type WidgetSetting } from '../editors/widget.browser.js';
import {
  type Component,
  Ext,
  type Field,
  type RowRecord,
  type Store,
  type Table,
} from '../ext/ext.browser.js';
import { recordClass } from '../ext/proxy.browser.js';
import { CellEditing } from '../list/cell-editing.browser.js';
import { columnOf } from '../list/columns.browser.js';
import type { AttributeSpec, Failure, Row, RowsChange } from '../model/protocol.js';

interface RowsField extends Field {
  readOnly?: boolean;
}

/** A grid of the rows of a to-many relation. Its value is what has been done to them. */
export class RowsWidget implements Widget<RowsField> {
  readonly config: Widget['config'];
  private readonly cells: CellEditing;
  private readonly store = Ext.create<Store>('Ext.data.Store', {
    model: recordClass(),
    autoDestroy: true,
  });
  private destroyed: string[] = [];
  private grid?: Table;

  constructor({ host, spec }: WidgetSetting) {
    const { attributes, can } = spec.rows as NonNullable<AttributeSpec['rows']>;
    const cells = (this.cells = new CellEditing(host, attributes, () => this.changed(), spec.name));
    const columns = attributes
      .filter(({ readable, hidden, editorKind }) => readable && !hidden && editorKind !== 'file')
      .map((attribute) => ({
        ...columnOf(host, attribute, cells),
        sortable: false,
        menuDisabled: true,
      }));
    const attach = (grid: Table): void => {
      this.grid = grid;
      cells.attach(grid);
      grid.on('beforeedit', () => !grid.up<RowsField>('ec-composite')?.readOnly);
    };
    const buttons = [
      ...(can.create ? [{ text: host.t('addRow'), icon: 'plus', handler: () => this.add() }] : []),
      ...(can.create || can.destroy
        ? [{ text: host.t('removeRow'), icon: 'trash-o', handler: () => this.remove(can.destroy) }]
        : []),
    ];
    this.config = composite({
      labelAlign: 'top',
      layout: 'fit',
      listeners: {
        writeablechange: (field: Field, isReadOnly: boolean) =>
          field.down<Component>('toolbar')?.setDisabled(isReadOnly),
      },
      items: [
        {
          xtype: 'grid',
          height: 220,
          border: true,
          store: this.store,
          selModel: { mode: 'MULTI' },
          plugins: [cells.plugin, { init: attach, destroy() {} }],
          columns,
          bbar: buttons.length > 0 ? buttons : undefined,
        },
      ],
    });
  }

  show(_field: RowsField, { value }: { value: unknown }): void {
    this.cells.discard((record) => this.store.remove(record));
    this.destroyed = [];
    this.store.loadData(Array.isArray(value) ? value.map((row: Row) => ({ ...row })) : []);
  }

  read(): { value: unknown; label: unknown } {
    const { cells } = this;
    cells.finish();
    const [objection] = cells.records.flatMap((record) => cells.objections(record));
    if (objection) return entryOf(unparsed('', objection));
    const save = Object.fromEntries(
      cells.records.map((record) => [this.idOf(record), cells.changeOf(record)]),
    );
    return entryOf({ save, destroy: this.destroyed } satisfies RowsChange);
  }

  state(): string {
    return String(this.cells.hasChanges || this.destroyed.length > 0);
  }

  /** `errors` are by `<id>.<attribute>`. */
  mark(errors: Failure['errors']): void {
    for (const record of this.cells.records)
      this.cells.mark(record, errorsBelow(errors, this.idOf(record)));
  }

  async resolveConflict(id: string, errors: Failure['errors'], theirs: Row): Promise<boolean> {
    const record = this.cells.records.find((each) => this.idOf(each) === id);
    return (
      record !== undefined && this.cells.resolveConflict(record, errorsBelow(errors, id), theirs)
    );
  }

  /** Not a bare number, which an object would put in another order than the rows have. */
  private idOf(record: RowRecord): string {
    return `row${this.store.indexOf(record)}`;
  }

  private add(): void {
    this.cells.finish();
    const [record] = this.store.add(this.cells.initialValues()) as [RowRecord];
    this.cells.track(record);
    this.cells.start(record);
  }

  private remove(mayDestroy: boolean): void {
    const records = this.grid?.getSelection().filter(({ phantom }) => phantom || mayDestroy) ?? [];
    this.destroyed.push(
      ...records.filter(({ phantom }) => !phantom).map((record) => record.getId()),
    );
    this.cells.discard(() => undefined, records);
    this.store.remove(records);
  }

  private changed(): void {
    this.grid?.up<Field>('ec-composite')?.clearInvalid();
  }
}

export function errorsBelow(errors: Failure['errors'], prefix: string): Failure['errors'] {
  const below = Object.entries(errors).filter(([name]) => name.startsWith(`${prefix}.`));
  return Object.fromEntries(
    below.map(([name, messages]) => [name.slice(prefix.length + 1), messages]),
  );
}
