import { escapeHtml } from 'nestjs-ext-components/client';
import { type Config, Ext, type Field } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec, Values } from '../model/protocol.js';
import { type Entry, entryIn, entryOf, isUnparsed, unparsed } from './entry.browser.js';
import type { Widget, WidgetSetting } from './widget.browser.js';
import { widgetFor } from './widgets.browser.js';

export interface EditorOptions {
  /** Ext JS options, on top of the attribute's `editor`. */
  config?: Config;
  widget?: (setting: WidgetSetting) => Widget;
  within?: string;
}

/**
 * The field of one attribute, in a form, a cell or a search. A field may round or reformat what it
 * shows, so its value is read only after a person has changed it.
 */
export class Editor {
  /** What to create the field from. It is not converted for Ext JS yet. */
  readonly config: Config;
  private readonly id = Ext.id();
  private readonly widget: Widget;
  private key?: string;
  private shown = entryOf(null);
  private shownState?: string;

  constructor(
    host: ModelClient,
    readonly spec: AttributeSpec,
    { config, widget, within }: EditorOptions = {},
  ) {
    const own = { ...spec.editor, ...config };
    const setting = { host, spec, within, key: () => this.key };
    this.widget = widget?.(setting) ?? widgetFor(setting, own.xtype);
    const { listeners, ...usual } = this.widget.config;
    this.config = {
      name: escapeHtml(spec.valueName),
      // Or leaving a field would clear the mark of the server's refusal.
      validateOnBlur: false,
      ...usual,
      ...own,
      id: this.id,
      plugins: [
        ...[own.plugins ?? []].flat(),
        { init: (field: Field) => this.attach(field, listeners as Config), destroy() {} },
      ],
    };
  }

  get field(): Field {
    return Ext.getCmp<Field>(this.id) as Field;
  }

  get isTouched(): boolean {
    return this.shownState !== undefined && this.state !== this.shownState;
  }

  /** Without a row, it shows nothing. */
  show(row?: Values): void {
    this.key = row?._key as string | undefined;
    this.showEntry(entryIn(row, this.spec));
  }

  showEntry(entry: Entry): void {
    const { field } = this;
    this.shown = entry;
    this.widget.show(field, entry);
    this.shownState = this.state;
    field.resetOriginalValue();
    field.clearInvalid();
  }

  /** The value is `Unparsed` if what has been typed is none. */
  read(): Entry {
    if (!this.isTouched) return this.shown;
    const { field, spec } = this;
    const entry = this.widget.read(field);
    if (isUnparsed(entry.value)) return entry;
    // Such as that of a `minValue` or a `vtype` among its options.
    const [objection] = field.getErrors();
    if (objection) return entryOf(unparsed(field.getRawValue?.() ?? '', Ext.htmlDecode(objection)));
    return entry.value === null ? entryOf(spec.blank) : entry;
  }

  private get state(): string {
    return this.widget.state?.(this.field) ?? this.field.getRawValue();
  }

  private attach(field: Field, listeners: Config = {}): void {
    for (const [event, listener] of Object.entries(listeners))
      field.on(event, listener as () => void);
    // A browser alters line ends and the like as soon as the text is in the page.
    let isPristine = false;
    field.on(
      'beforerender',
      () => void (isPristine = this.shownState !== undefined && !this.isTouched),
    );
    field.on('afterrender', () => {
      if (isPristine && this.isTouched) this.showEntry(this.shown);
    });
  }
}
