import { escapeHtml, html } from 'nestjs-ext-components/client';
import type { Editor } from '../editors/editor.browser.js';
import type { Entry } from '../editors/entry.browser.js';
import { fileWidget } from '../editors/file-widget.browser.js';
import type { WidgetSetting } from '../editors/widget.browser.js';
import { type Config, Ext, type Field } from '../ext/ext.browser.js';
import { displayOf } from '../list/columns.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Values } from '../model/protocol.js';
import { RowsWidget } from './rows-widget.browser.js';

export type Operation = 'create' | 'update';

/** The field of one attribute in a form: an editor or, if it cannot be written, just its value. */
export class BoundField {
  /** Not converted for Ext JS yet. */
  readonly config: Config;
  readonly editor?: Editor;
  rows?: RowsWidget;
  private readonly id: string;

  /** `isBulk` puts a box before it, which says whether it is to be written. */
  constructor(
    private readonly host: ModelClient,
    readonly spec: AttributeSpec,
    private readonly isBulk: boolean,
  ) {
    const { label, editorKind, required, field: own } = spec;
    const isWritable = spec.canCreate || spec.canUpdate;
    const common = {
      fieldLabel: label,
      anchor: '100%',
      msgTarget: 'under',
      ...(required &&
        isWritable &&
        editorKind !== 'boolean' &&
        !isBulk && { labelClsExtra: 'ec-required' }),
      ...own,
    };
    if (isWritable || editorKind === 'file' || editorKind === 'rows')
      this.editor = this.createEditor(common);
    const field = this.editor?.config ?? {
      ...common,
      xtype: 'displayfield',
      // It takes markup, since a renderer may return some.
      value: html``,
      cls: 'ec-display',
      id: Ext.id(),
    };
    this.id = field.id as string;
    this.config = isBulk ? this.withTickBox(field) : field;
  }

  get field(): Field {
    return Ext.getCmp<Field>(this.id) as Field;
  }

  /** Of a bulk form: the user has ticked it or, for yes and no, picked one. */
  get isChosen(): boolean {
    return this.spec.editorKind === 'boolean'
      ? this.editor?.read().value !== null
      : this.tickBox()?.getValue() === true;
  }

  mayWrite(operation: Operation): boolean {
    return (
      (operation === 'create' ? this.spec.canCreate : this.spec.canUpdate) &&
      !this.field.isDisabled()
    );
  }

  show(row: Values | undefined, operation: Operation, isLocked: boolean): void {
    const { editor, field, spec } = this;
    if (editor) editor.show(row);
    else
      field.setValue(
        escapeHtml(displayOf(this.host, spec)(row?.[spec.name], undefined, undefined)),
      );
    this.tickBox()?.setValue(false);
    // What a new row cannot be given, such as a generated value, is not asked for.
    if (!spec.canCreate && !spec.field?.hidden) field.setHidden(operation === 'create');
    this.lock(operation, isLocked);
  }

  lock(operation: Operation, isLocked: boolean): void {
    const isWritable = operation === 'create' ? this.spec.canCreate : this.spec.canUpdate;
    if (this.editor) this.field.setReadOnly(isLocked || !isWritable);
  }

  read(): Entry | undefined {
    const entry = this.editor?.read();
    return entry && entry.value === null && this.isBulk
      ? { ...entry, value: this.spec.blank }
      : entry;
  }

  mark(messages: string[]): void {
    this.field.markInvalid(messages.map(escapeHtml));
  }

  private createEditor(config: Config): Editor {
    const { host, spec, isBulk } = this;
    if (spec.editorKind === 'file') return host.createEditor(spec, { config, widget: fileWidget });
    if (spec.editorKind === 'rows')
      return host.createEditor(spec, {
        config,
        widget: (setting: WidgetSetting) => (this.rows = new RowsWidget(setting)),
      });
    if (!isBulk || spec.editorKind !== 'boolean') return host.createEditor(spec, { config });
    const leave = host.t('bulk.leave');
    return host.createEditor(
      { ...spec, editorKind: 'enum', blankChoice: leave },
      { config: { ...config, emptyText: leave, editable: false } },
    );
  }

  private withTickBox(field: Config): Config {
    const label = this.host.t('bulk.change', { name: this.spec.label });
    const tick = (): void => void (this.editor?.isTouched && this.tickBox()?.setValue(true));
    const box = {
      xtype: 'checkbox',
      itemId: 'tick',
      name: `change-${escapeHtml(this.spec.valueName)}`,
      submitValue: false,
      ariaLabel: escapeHtml(label),
      width: 30,
      tabIndex: -1,
    };
    const first = this.spec.editorKind === 'boolean' ? { xtype: 'component', width: 30 } : box;
    const listeners = { afterrender: (): void => this.field.on('change', tick) };
    return {
      xtype: 'container',
      layout: 'hbox',
      anchor: '100%',
      margin: '0 0 10 0',
      listeners,
      items: [first, { ...field, flex: 1 }],
    };
  }

  private tickBox(): Field | null | undefined {
    return this.isBulk ? this.field.ownerCt?.down<Field>('#tick') : undefined;
  }
}
