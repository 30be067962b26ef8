import { escapeHtml } from 'nestjs-ext-components/client';
import { entryIn, isSame, isUnparsed } from '../editors/entry.browser.js';
import type { Component, Config, Field } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { Change, Failure, Row, Values } from '../model/protocol.js';
import { BoundField, type Operation } from './bound-field.browser.js';
import { errorsBelow } from './rows-widget.browser.js';

interface OwnField extends Field {
  readonly fileInputEl?: { dom: HTMLInputElement };
  readonly readOnly?: boolean;
  readonly initialConfig: Config;
  getModelData(): Values | null;
  hasActiveError?(): boolean;
}

/** Not those of its toolbars, nor those inside a field or a child, which are theirs. */
function fieldsIn(container: Component): OwnField[] {
  return ((container.items?.getRange?.() ?? []) as OwnField[]).flatMap((item) =>
    item.isFormField ? [item] : 'server' in item ? [] : fieldsIn(item),
  );
}

/** All the fields of a form: those of attributes, and any of the application's own. */
export class FormFields {
  private readonly bound: BoundField[] = [];
  /** The row as it was shown; for a new one, what it started with. */
  private row: Values = {};
  private key?: string;

  constructor(
    private readonly form: ModelClient,
    private readonly isBulk: boolean,
  ) {}

  get currentKey(): string | undefined {
    return this.key;
  }

  get isDirty(): boolean {
    const isChanged = (field: BoundField): boolean =>
      this.isBulk ? field.isChosen : Boolean(field.editor?.isTouched);
    return this.bound.some(isChanged) || this.own.some((field) => field.isDirty());
  }

  /** Replaces the placeholders among some items with fields, and adds a hidden one for the key. */
  build(items: unknown[]): unknown[] {
    const built = this.replace(items);
    const keys = this.form.attributeSpecs.filter(
      (spec) => spec.isKey && !this.bound.some((field) => field.spec === spec),
    );
    return [
      ...built,
      ...keys.map(({ name }) => ({
        xtype: 'hiddenfield',
        name: escapeHtml(name),
        keyAttribute: name,
      })),
    ];
  }

  /** Shows a row or, without one, starts a new one, which may be a copy. */
  show(row: Row | undefined, isLocked: boolean, copied?: Row): void {
    const { bound, form, isBulk } = this;
    this.key = row?._key;
    const starting = bound.map(({ spec }) => {
      const isCopied =
        copied &&
        spec.readable &&
        !spec.isKey &&
        spec.editorKind !== 'file' &&
        spec.editorKind !== 'rows';
      return isCopied
        ? { [spec.name]: copied[spec.name], [spec.valueName]: copied[spec.valueName] }
        : spec.initial;
    });
    this.row = row ? { ...row } : isBulk ? {} : (Object.assign({}, ...starting) as Values);
    for (const field of bound) field.show(this.row, row ? 'update' : this.operation, isLocked);
    for (const field of form.query<Field & { keyAttribute: string }>('[keyAttribute]'))
      field.setValue(row?.[field.keyAttribute] ?? '');
  }

  /** Takes back what has been typed. */
  restore(isLocked: boolean): void {
    for (const field of this.bound) field.show(this.row, this.operation, isLocked);
    for (const field of this.own) field.reset();
  }

  /** What has been typed into the application's own fields counts as saved. */
  settle(): void {
    for (const field of this.own) field.resetOriginalValue();
  }

  lock(isLocked: boolean): void {
    for (const field of this.bound) field.lock(this.operation, isLocked);
    for (const field of this.own)
      field.setReadOnly(isLocked || field.initialConfig.readOnly === true);
  }

  /** What to send, or else the objections to what has been typed, which are then marked. */
  collect(): { change: Change; params: Values; objections: string[] } {
    const { operation, isBulk } = this;
    const change = { key: this.key, values: {} as Values, was: {} as Values };
    const objections: string[] = [];
    for (const field of this.bound.filter((each) => each.editor && each.mayWrite(operation))) {
      const { valueName, label, editorKind } = field.spec;
      // Ext JS notices typing after a delay, and would then clear the mark of a quick refusal.
      field.field.checkChange();
      field.field.clearInvalid();
      const isTouched = field.editor?.isTouched;
      const value = field.read()?.value;
      const was = entryIn(this.row, field.spec).value;
      if (isUnparsed(value)) {
        field.mark([value.message]);
        objections.push(`${label}: ${value.message}`);
      } else if (operation === 'create') {
        if (isTouched || valueName in this.row) change.values[valueName] = value;
        if (editorKind === 'boolean') change.values[valueName] = value === true;
      } else if (
        isBulk ? field.isChosen : isTouched && (editorKind === 'file' || !isSame(value, was))
      ) {
        change.values[valueName] = value;
        if (editorKind !== 'rows' && field.spec.readable) change.was[valueName] = was;
      }
    }

    const params: Values = {};
    for (const field of this.own.filter(
      (each) => (!each.isDisabled() && each.submitValue !== false) || each.fileInputEl,
    )) {
      field.checkChange();
      if (!field.isValid())
        objections.push(
          ...field.getErrors().map((error) => `${field.getFieldLabel() || field.name}: ${error}`),
        );
      const files = Array.from(field.fileInputEl?.dom.files ?? []);
      Object.assign(
        params,
        field.fileInputEl
          ? { [field.name ?? '']: files.length > 0 ? files : undefined }
          : field.getModelData(),
      );
    }
    return { change, params, objections };
  }

  mark(errors: Failure['errors']): void {
    for (const field of this.bound) {
      const { valueName } = field.spec;
      if (Object.hasOwn(errors, valueName)) field.mark(errors[valueName] ?? []);
      field.rows?.mark(errorsBelow(errors, valueName));
    }
    for (const field of this.own) {
      if (Object.hasOwn(errors, field.name ?? ''))
        field.markInvalid([errors[field.name ?? ''] ?? []].flat().map(escapeHtml));
    }
    this.reveal(fieldsIn(this.form).find((field) => field.hasActiveError?.()));
  }

  /** Lets the user choose for each attribute. Resolves to whether the row is to be saved again. */
  async resolveConflict({ errors, theirs, within }: Failure & { theirs: Row }): Promise<boolean> {
    if (within) {
      const [valueName, id] = within;
      const rows = this.bound.find(({ spec }) => spec.valueName === valueName)?.rows;
      return rows?.resolveConflict(id, errorsBelow(errors, valueName), theirs) ?? false;
    }
    const fields = this.bound.filter(
      ({ spec, editor }) => editor?.isTouched && Object.hasOwn(errors, spec.valueName),
    );
    const yielded = await this.form.askAboutConflicts(
      fields.map((field) => ({
        spec: field.spec,
        theirs: theirs[field.spec.name],
        mine: field.read()?.label,
      })),
    );
    for (const { spec, editor } of yielded ? fields : []) {
      Object.assign(this.row, {
        [spec.name]: theirs[spec.name],
        [spec.valueName]: theirs[spec.valueName],
      });
      if (yielded?.includes(spec)) editor?.show(this.row);
    }
    return yielded !== undefined;
  }

  private get operation(): Operation {
    return this.key === undefined && !this.isBulk ? 'create' : 'update';
  }

  private get own(): OwnField[] {
    const isOurs = (field: Field): boolean =>
      this.bound.some((each) => each.field === field) ||
      'keyAttribute' in field ||
      field.getItemId() === 'tick';
    return fieldsIn(this.form).filter((field) => !isOurs(field));
  }

  private replace(items: unknown[]): unknown[] {
    return items.flatMap((item) => {
      const { attribute, items: inner, $mount } = item as Config;
      if (typeof attribute !== 'string')
        return [
          Array.isArray(inner) && !$mount
            ? { ...(item as Config), items: this.replace(inner) }
            : item,
        ];
      const spec = this.form.specOf(attribute);
      const fitsBulk = spec?.canUpdate && spec.editorKind !== 'file' && spec.editorKind !== 'rows';
      if (!spec || (this.isBulk && !fitsBulk)) return [];
      const field = new BoundField(this.form, spec, this.isBulk);
      this.bound.push(field);
      return [this.form.toExtConfig(field.config)];
    });
  }

  /** Brings a field into view, although it may be on another tab or in a collapsed fieldset. */
  private reveal(field?: Field): void {
    for (
      let inner: Component | undefined = field;
      inner && inner !== this.form;
      inner = inner.ownerCt as Component | undefined
    ) {
      if (inner.ownerCt?.isXType('tabpanel')) inner.ownerCt.setActiveItem(inner);
      if (inner.isXType('fieldset')) (inner as Component & { expand(): void }).expand();
    }
    field?.focus();
  }
}
