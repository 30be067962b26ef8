// The parts of Ext JS that the widgets use, beyond those that the runtime describes.
import { Ext as Runtime } from 'nestjs-ext-components/client';
import type { Values } from '../model/protocol.js';

export type Config = Runtime.Config;

export interface Component extends Runtime.Container {
  readonly el: { dom: HTMLElement };
  readonly closable?: boolean;
  /** Listens for as long as this component lives. */
  mon(target: object, event: string, listener: Runtime.Listener): void;
  child<T = Component>(selector: string): T | null;

  toggleCls(name: string, isOn: boolean): void;
  setText(markup: string): void;
}

export interface Field extends Component {
  readonly isFormField: boolean;
  readonly name?: string;
  readonly submitValue?: boolean;
  getValue(): unknown;
  setValue(value: unknown): void;
  getRawValue(): string;
  setRawValue(text: string): void;
  getErrors(): string[];
  getFieldLabel(): string;
  checkChange(): void;
  isValid(): boolean;
  isDirty(): boolean;
  reset(): void;
  resetOriginalValue(): void;
  markInvalid(markup: string | string[]): void;
  clearInvalid(): void;
  setReadOnly(isReadOnly: boolean): void;
}

/** One row in a grid or a tree. Its values are as they travel: a date is a string. */
export interface RowRecord {
  readonly data: Values;
  /** The earlier values of the attributes that have been edited. */
  readonly modified?: Values;
  /** It has not been saved yet. */
  readonly phantom: boolean;
  /** Its `_key`. */
  getId(): string;
  get(name: string): unknown;
  set(values: Values, options?: Config): void;
  commit(): void;
  reject(): void;
}

/** The id of a tree's root when that is no row. No row has it as its `_key`. */
export const VIRTUAL_KEY = '~';

export interface Sorter {
  getProperty(): string;
  getDirection(): 'ASC' | 'DESC';
}

export interface Store extends Runtime.Observable {
  readonly isBufferedStore?: boolean;
  currentPage: number;
  loadCount: number;
  totalCount?: number;
  loading: boolean;
  getModel(): new (values: Values) => RowRecord;
  getSorters(): {
    getRange(): Sorter[];
    removeAll(): void;
    splice(at: number, count: number, added: object[]): void;
  };
  getGrouper(): Sorter | null | undefined;
  group(grouper: object | null): void;
  getPageSize(): number;
  getCount(): number;
  getAt(index: number): RowRecord | undefined;
  getById(key: string): RowRecord | null | undefined;
  getRange(): RowRecord[];
  indexOf(record: RowRecord): number;
  add(values: Values): RowRecord[];
  remove(records: RowRecord | RowRecord[]): void;
  loadData(rows: object[]): void;
  load(options?: Config): void;
  loadPage(page: number): void;
  getData(): { clear(isSilent: boolean): void };
}

export interface Column extends Component {
  /** Ours: tells it apart in stored layouts. */
  readonly layoutId?: string;
  readonly dataIndex?: string;
  readonly hidden: boolean;
  readonly isGroupHeader?: boolean;
  readonly ownerCt: Component & { move(from: number, to: number): void };
  flex?: number | null;
  width?: number;
  getView(): View;
}

export interface View extends Component {
  /** The rows that are in the page. */
  readonly all: { startIndex: number; endIndex: number };
  readonly loadMask?: { disabled?: boolean; hide?(): void };
  readonly bufferedRenderer?: { rowHeight: number };
  refresh(): void;
  getNode(record: RowRecord): HTMLElement | null;
  refreshNode(record: RowRecord): void;
  refreshSize(force?: boolean): void;
  getFeature(id: string): unknown;
}

/** What grids and trees add to a panel. */
export interface Table extends Component {
  /** The two halves of a grid that has locked columns. */
  readonly lockedGrid?: Table;
  readonly normalGrid?: Table;
  readonly headerCt: Component & { setSortState(): void };
  getStore(): Store;
  getView(): View;
  getColumnManager(): { getColumns(): Column[] };
  getVisibleColumns(): Column[];
  getSelection(): RowRecord[];
  getSelectionModel(): {
    select(records: RowRecord | RowRecord[]): void;
    deselect(records: RowRecord[]): void;
    deselectAll(): void;
    isSelected(record: RowRecord): boolean;
  };
  getNavigationModel(): { setPosition(position: object): void };
  getScrollable(): { scrollTo(x: number | null, y: number): void };
  setActionableMode(isOn: boolean, position?: object): void;
  ensureVisible(record: RowRecord | number, options?: Config): void;
}

export interface Menu extends Component {
  readonly activeHeader?: Column;
  showAt(position: number[]): void;
}

export interface DomEvent {
  readonly target: HTMLElement;
  readonly shiftKey: boolean;
  readonly ENTER: number;
  getKey(): number;
  getXY(): number[];
  preventDefault(): void;
  stopEvent(): void;
}

export interface Operation {
  readonly node?: RowRecord & { isRoot(): boolean };
  getStart(): number | undefined;
  getLimit(): number | undefined;
  getParams(): Values | undefined;
  process(resultSet: object): void;
  setException(error: unknown): void;
}

interface Statics {
  Date: {
    format(date: Date, format: string): string;
    parse(text: string, format: string, strict: boolean): Date | null | undefined;
  };
  Msg: {
    setAlwaysOnTop(isOnTop: boolean): void;
    prompt(
      title: string,
      message: string,
      done: (button: string, text: string) => void,
      scope: null,
      isMultiline: false,
      value: string,
    ): void;
  };
  util: {
    Format: {
      decimalSeparator: string;
      number(value: number, format: string): string;
      fileSize(bytes: number): string;
    };
  };
  grid: {
    CellContext: new (view: View) => { setPosition(record: RowRecord, column: Column): object };
  };
  htmlDecode(markup: string): string;
  id(): string;
}

export const Ext = Runtime as Runtime.Static & Statics;

/** `callParent` fails in strict code, so inherited methods are called through this. */
export function prototypeOf<Members>(className: string): Members {
  return Ext.ClassManager.get(className)?.prototype as Members;
}

/** For a listener that may refuse a load, before the view has got ready for it. */
export const FIRST = { priority: 1000 };

/** Ext's one message box. A menu that closes would otherwise bring its window before it. */
export function messageBox(): typeof Ext.Msg {
  Ext.Msg.setAlwaysOnTop(true);
  return Ext.Msg;
}

export function halvesOf(table: Table): Table[] {
  return table.lockedGrid && table.normalGrid ? [table.lockedGrid, table.normalGrid] : [table];
}

export function cellAt(record: RowRecord, column: Column): object {
  return new Ext.grid.CellContext(column.getView()).setPosition(record, column);
}
