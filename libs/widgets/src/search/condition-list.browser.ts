import type { Editor } from '../editors/editor.browser.js';
import { entryOf, isUnparsed } from '../editors/entry.browser.js';
import { type Component, Ext, type Field, type Store } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Condition, Operator } from '../model/protocol.js';
import { asCriterion, operatorsOf, takesValue } from './criteria.browser.js';
import { escapeHtml } from 'nestjs-ext-components/client';

const PICKER = {
  xtype: 'combobox',
  queryMode: 'local',
  forceSelection: true,
  valueField: 'id',
  displayField: 'text',
  margin: '0 6 0 0',
};

/** Rows of attribute, operator and value, which always end in an empty one. */
export class ConditionList {
  readonly container: Component;
  private readonly rows = new Set<ConditionRow>();

  constructor(
    private readonly host: ModelClient,
    conditions: Condition[] = [],
  ) {
    this.container = Ext.create<Component>({
      xtype: 'container',
      scrollable: 'y',
      padding: 10,
      layout: 'anchor',
      cls: 'ec-conditions',
    });
    this.set(conditions);
  }

  set(conditions: Condition[]): void {
    this.container.removeAll();
    this.rows.clear();
    for (const condition of conditions.filter(
      ({ property }) => this.host.specOf(property)?.filterable,
    ))
      this.add().show(condition);
    if (this.rows.size === 0) this.add();
  }

  /** Those that are complete. Nothing if a value is invalid, which is then marked. */
  read(): Condition[] | undefined {
    const conditions = [...this.rows].flatMap((row) => row.read() ?? []);
    return conditions.some(({ value }) => isUnparsed(value)) ? undefined : conditions;
  }

  emptyValues(): void {
    for (const row of this.rows) row.emptyValue();
  }

  private add(): ConditionRow {
    const empty = [...this.rows].find(({ isEmpty }) => isEmpty);
    if (empty) return empty;
    const row: ConditionRow = new ConditionRow(this.host, {
      onChosen: () => this.add(),
      onRemove: () => {
        this.rows.delete(row);
        row.container.destroy();
      },
    });
    this.rows.add(row);
    this.container.add(row.container);
    return row;
  }
}

class ConditionRow {
  readonly container: Component;
  private spec?: AttributeSpec;
  private editor?: Editor;

  constructor(
    private readonly host: ModelClient,
    private readonly events: { onChosen(): void; onRemove(): void },
  ) {
    const attributes = host.attributeSpecs
      .filter(({ filterable }) => filterable)
      .map(({ name, label }) => ({ id: name, text: label }));
    const [chooseText, removeText] = [host.t('search.attribute'), host.t('search.remove')];
    const items = [
      {
        ...PICKER,
        itemId: 'attribute',
        name: 'attribute',
        width: 200,
        anyMatch: true,
        emptyText: chooseText,
        store: { fields: [], data: attributes },
        listeners: { select: () => this.choose() },
      },
      {
        ...PICKER,
        itemId: 'operator',
        name: 'operator',
        width: 170,
        editable: false,
        hidden: true,
        store: { fields: [] },
        listeners: { change: () => this.toggleValue() },
      },
      { xtype: 'container', itemId: 'value', flex: 1, layout: 'anchor', margin: '0 6 0 0' },
      {
        xtype: 'button',
        itemId: 'remove',
        ui: 'default-toolbar',
        icon: 'times',
        tooltip: removeText,
        ariaLabel: removeText,
        hidden: true,
        handler: () => events.onRemove(),
      },
    ];
    this.container = Ext.create<Component>(
      host.toExtConfig({
        xtype: 'container',
        layout: 'hbox',
        margin: '0 0 6 0',
        anchor: '100%',
        cls: 'ec-condition',
        items,
      }),
    );
  }

  get isEmpty(): boolean {
    return !this.spec;
  }

  show({ property, operator, value = null }: Condition): void {
    this.part('attribute').setValue(property);
    this.choose();
    this.part('operator').setValue(operator);
    this.editor?.showEntry(entryOf(value));
  }

  read(): Condition | undefined {
    const operator = this.part('operator').getValue() as Operator | null;
    if (!this.spec || !operator) return undefined;
    const { name: property } = this.spec;
    if (!takesValue(operator)) return { property, operator };
    const value = this.editor?.read().value ?? null;
    if (isUnparsed(value)) this.editor?.field.markInvalid(escapeHtml(value.message));
    return value === null ? undefined : { property, operator, value };
  }

  emptyValue(): void {
    this.editor?.show();
  }

  private choose(): void {
    const { host } = this;
    const spec = host.specOf(this.part('attribute').getValue() as string);
    if (!spec || spec === this.spec) return;
    this.spec = spec;

    const criterion = asCriterion(spec);
    this.part('value').removeAll();
    this.editor =
      criterion.editorKind === 'file'
        ? undefined
        : host.createEditor(criterion, { config: { name: 'value', anchor: '100%', margin: 0 } });
    if (this.editor) this.part('value').add(host.toExtConfig(this.editor.config));
    this.editor?.show();

    const operators = operatorsOf(spec).map(([id, key]) => ({
      id,
      text: host.t(`operators.${key}`),
    }));
    const picker = this.part('operator') as Field & { getStore(): Store };
    picker.getStore().loadData(operators);
    picker.setValue(operators[0]?.id);
    picker.show();
    this.part('remove').show();
    this.toggleValue();
    this.events.onChosen();
  }

  private toggleValue(): void {
    const operator = this.part('operator').getValue() as Operator | null;
    this.editor?.field.setHidden(operator !== null && !takesValue(operator));
  }

  private part(itemId: string): Field {
    return this.container.child<Field>(`#${itemId}`) as Field;
  }
}
