import { escapeHtml, Html, html } from 'nestjs-ext-components/client';
import { dateOf, momentOf } from '../editors/moments.browser.js';
import { type Config, type DomEvent, Ext, type RowRecord } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec } from '../model/protocol.js';
import type { CellEditing } from './cell-editing.browser.js';

interface CellMeta {
  tdCls?: string;
  tdAttr?: string;
}

type Renderer = (
  value: unknown,
  cell: CellMeta | undefined,
  record: RowRecord | undefined,
  ...rest: unknown[]
) => unknown;

/** A cell shows one line, so the rest of a long text would only weigh on the page. */
const CELL_CHARACTERS = 500;

const NUMBER = { align: 'right', width: 110 };

const SHAPES: Partial<Record<AttributeSpec['kind'], Config & { width: number }>> = {
  integer: NUMBER,
  bigint: { ...NUMBER, width: 170 },
  decimal: NUMBER,
  float: NUMBER,
  boolean: { width: 90 },
  date: { width: 120 },
  time: { width: 100 },
  datetime: { width: 170 },
  instant: { width: 170 },
  uuid: { width: 290 },
  enum: { width: 120 },
  binary: { width: 120 },
};

/** The column of an attribute, not yet converted for Ext JS. */
export function columnOf(host: ModelClient, spec: AttributeSpec, editing?: CellEditing): Config {
  const { name, label, kind, hidden, sortable, groupable, column: own = {} } = spec;
  const isCheckbox = kind === 'boolean' && spec.editorKind === 'boolean' && !spec.renderer;
  // Roughly what the header needs beside its menu's arrow.
  const headerWidth = Math.min(8 * label.length + 50, 220);
  const shape =
    spec.editorKind === 'tags' || spec.editorKind === 'reference' ? undefined : SHAPES[kind];
  const size = shape
    ? { ...shape, width: Math.max(shape.width, headerWidth) }
    : { flex: 1, minWidth: Math.max(130, headerWidth) };
  return {
    text: label,
    dataIndex: name,
    layoutId: name,
    hidden,
    sortable,
    groupable,
    ...size,
    ...(own.width !== undefined && { flex: undefined, minWidth: 40 }),
    ...(own.locked === true && !shape && { flex: undefined, width: 180 }),
    ...(isCheckbox
      ? checkboxOf(spec, editing)
      : own.xtype === undefined && { renderer: rendererOf(host, spec, editing) }),
    ...(!isCheckbox && editing?.optionsFor(spec)),
    ...(spec.editorKind === 'file' && { listeners: { click: downloader(host, spec) } }),
    ...own,
  };
}

/** What an attribute shows for a value: text, or markup if its renderer says so. */
export function displayOf(host: ModelClient, spec: AttributeSpec): Renderer {
  const { renderer, kind, emptyText = '' } = spec;
  if (renderer === undefined) return (value) => host.format(value, spec) || emptyText;

  const [name, ...args] = [renderer].flat() as [string, ...unknown[]];
  const method: unknown = Reflect.get(host, name);
  const stock = Ext.util.Format[name];
  if (typeof method !== 'function' && !stock)
    throw new Error(`The renderer "${name}" is neither a client method nor in Ext.util.Format.`);
  return (value, ...rest) => {
    const moment = ['date', 'datetime', 'instant'].includes(kind) && momentOf(value, kind);
    const given = moment ? dateOf(moment) : value;
    if (typeof method === 'function')
      return Reflect.apply(method, host, [given, ...(args.length > 0 ? args : rest)]) as unknown;
    if (value === null || value === undefined) return emptyText;
    return name === 'htmlEncode' ? given : stock?.call(Ext.util.Format, given, ...args);
  };
}

function rendererOf(host: ModelClient, spec: AttributeSpec, editing?: CellEditing): Renderer {
  const display = displayOf(host, spec);
  return (value, cell, record, ...rest) => {
    const errors = record && editing?.errorsOf(record, spec);
    if (cell && errors) {
      cell.tdCls = 'ec-invalid-cell';
      // It leaves the attribute as markup.
      cell.tdAttr = `data-errorqtip="${escapeHtml(errors.map(escapeHtml).join('<br>'))}"`;
    }
    if (spec.editorKind === 'file' && !spec.renderer && typeof value === 'number')
      return html`<a href="#" class="ec-download"><i class="x-fa fa-download"></i> ${Ext.util.Format.fileSize(value)}</a>`;
    const shown = display(value, cell, record, ...rest);
    return typeof shown === 'string'
      ? shown.slice(0, CELL_CHARACTERS)
      : shown instanceof Html
        ? shown
        : (shown ?? '');
  };
}

function checkboxOf(spec: AttributeSpec, editing?: CellEditing): Config {
  const toggle = (
    _column: unknown,
    _row: unknown,
    isChecked: boolean,
    record: RowRecord,
  ): false => {
    if (editing?.allows(record, spec))
      editing.enter(record, spec, { value: isChecked, label: isChecked });
    return false;
  };
  return { xtype: 'checkcolumn', stopSelection: false, listeners: { beforecheckchange: toggle } };
}

function downloader(host: ModelClient, { name }: AttributeSpec): (...args: never[]) => void {
  return (
    _view: unknown,
    _cell: unknown,
    _row: unknown,
    _column: unknown,
    event: DomEvent,
    record: RowRecord,
  ) => {
    if (!event.target.closest('.ec-download')) return;
    event.preventDefault();
    void host.download(record.getId(), name);
  };
}
