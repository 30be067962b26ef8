import { type Config, Ext, type Field, prototypeOf } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec } from '../model/protocol.js';
import type { Entry } from './entry.browser.js';

/** One kind of Ext JS field, and the way into and out of it. */
export interface Widget<F extends Field = Field> {
  config: Config;
  show(field: F, entry: Entry): void;
  /** The value is `null` if the field is empty, and `Unparsed` if it holds something else. */
  read(field: F): Entry;
  /** Changes whenever a person changes the field. Its text by default. */
  state?(field: F): string;
}

export interface WidgetSetting {
  host: ModelClient;
  spec: AttributeSpec;
  /** The attribute whose nested rows this one belongs to. */
  within?: string;
  /** The key of the row that is shown. */
  key(): string | undefined;
}

interface Labelable {
  initComponent(this: Composite): void;
  setActiveErrors(this: Composite, markup: string[]): void;
  unsetActiveError(this: Composite): void;
}

interface Composite extends Field {
  readOnly: boolean;
  initField(): void;
}

/** The configuration of a field that is made of several components. They must not be form fields. */
export function composite(config: Config): Config {
  const name = 'ExtWidgets.CompositeField';
  const inherited = prototypeOf<Labelable>('Ext.form.FieldContainer');
  const parts = (field: Composite): Field[] => field.query<Field>('> field');
  if (!Ext.ClassManager.get(name)) {
    Ext.define(name, {
      extend: 'Ext.form.FieldContainer',
      mixins: ['Ext.form.field.Field'],
      alias: 'widget.ec-composite',
      initComponent() {
        inherited.initComponent.call(this);
        this.initField();
        for (const part of parts(this)) {
          part.on('specialkey', (_part, event) => this.fireEvent('specialkey', this, event));
          part.on('change', () => {
            this.clearInvalid();
            this.fireEvent('change', this);
          });
        }
        this.setReadOnly(this.readOnly);
      },
      focus() {
        parts(this)[0]?.focus();
      },
      checkChange() {
        for (const part of parts(this)) part.checkChange();
      },
      markInvalid(markup) {
        inherited.setActiveErrors.call(this, [markup].flat());
      },
      clearInvalid() {
        inherited.unsetActiveError.call(this);
      },
      setReadOnly(isReadOnly) {
        this.readOnly = isReadOnly;
        for (const part of parts(this)) part.setReadOnly(isReadOnly);
        this.fireEvent('writeablechange', this, isReadOnly);
      },
    } satisfies ThisType<Composite> & Partial<Composite> & Config);
  }
  return { xtype: 'ec-composite', ...config };
}
