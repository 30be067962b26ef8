/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-explicit-any --
   The types mirror Ext's own namespace, and its listeners take whatever their event passes. */
import type { Html } from '../text/html.js';

/**
 * Ext JS ships no types, so these cover its commonest parts. Add what you need by augmenting
 * the namespace, or by passing an interface of your own to `ClientComponent` and `Ext.create`.
 */
export declare namespace Ext {
  type Config = Record<string, unknown>;
  type Listener = (...args: any[]) => unknown;
  /** Ext JS renders a string given here as HTML, unless the call was queued by the server. */
  type Markup = string | Html;

  interface Base {
    readonly destroyed: boolean;
    destroy(): void;
  }

  interface Observable extends Base {
    on(event: string, listener: Listener, scope?: object, options?: Config): void;
    un(event: string, listener: Listener, scope?: object): void;
    fireEvent(event: string, ...args: unknown[]): boolean;
  }

  interface Component extends Observable {
    readonly id: string;
    readonly rendered: boolean;
    readonly ownerCt?: Container;
    initComponent(): void;
    afterRender(): void;
    getItemId(): string;
    findPlugin<T>(ptype: string): T;
    isXType(xtype: string): boolean;
    up<T = Container>(selector?: string): T | undefined;
    show(): void;
    hide(): void;
    isVisible(deep?: boolean): boolean;
    setHidden(hidden: boolean): void;
    setDisabled(disabled: boolean): void;
    isDisabled(): boolean;
    setHtml(content: Markup): void;
    setData(data: object): void;
    setConfig(config: Config): void;
    setLoading(message: boolean | string): void;
    setWidth(width: number): void;
    setHeight(height: number): void;
    addCls(name: string): void;
    removeCls(name: string): void;
    focus(): void;
    updateLayout(): void;
  }

  interface Container extends Component {
    readonly items: {
      indexOf(item: Component): number;
      getCount(): number;
      getRange(): Component[];
    };
    add<T = Component>(item: object): T;
    insert<T = Component>(index: number, item: object): T;
    remove(item: Component | string): void;
    removeAll(): void;
    down<T = Component>(selector: string): T | null;
    query<T = Component>(selector: string): T[];
    getLayout(): { getActiveItem?(): Component | null };
    setActiveItem(item: Component | string | number): void;
  }

  interface Panel extends Container {
    getTitle(): string;
    setTitle(title: Markup): void;
    setIconCls(name: string): void;
    addDocked(item: object, index?: number): void;
    getDockedItems(): Component[];
    addTool(tool: object): void;
    collapse(): void;
    expand(): void;
    close(): void;
  }

  interface Grid<Row = Config> extends Panel {
    getStore(): Store<Row>;
    getSelection(): Model<Row>[];
    setSelection(selection: Model<Row> | Model<Row>[] | null): void;
  }

  interface Button extends Component {
    getText(): string;
    setText(text: Markup): void;
    setTooltip(tooltip: Markup): void;
  }

  interface Field<Value = string> extends Component {
    getValue(): Value;
    setValue(value: Value): void;
    isValid(): boolean;
    markInvalid(message: Markup | Markup[]): void;
    reset(): void;
  }

  interface Plugin<Host = Panel> extends Observable {
    init(host: Host): void;
    getCmp(): Host;
  }

  interface Action {
    readonly initialConfig: Config;
    enable(): void;
    disable(): void;
    setDisabled(disabled: boolean): void;
    isDisabled(): boolean;
    setHidden(hidden: boolean): void;
    setText(text: Markup): void;
    execute(): void;
  }

  interface Model<Row = Config> {
    readonly data: Row;
    get<Key extends keyof Row>(field: Key): Row[Key];
    set<Key extends keyof Row>(field: Key, value: Row[Key]): void;
  }

  interface Store<Row = Config> extends Observable {
    loadData(rows: readonly Row[], append?: boolean): void;
    getAt(index: number): Model<Row> | null;
    getById(id: unknown): Model<Row> | null;
    getCount(): number;
    insert(index: number, row: Partial<Row>): Model<Row>[];
    remove(records: Model<Row> | Model<Row>[]): void;
    removeAll(): void;
    reload(): void;
    sync(options?: Config): void;
    rejectChanges(): void;
    getProxy(): Observable;
  }

  interface Class {
    new (config?: object): Base;
    prototype: Record<string, unknown>;
  }

  /** The global `Ext`. */
  interface Static extends Pick<Observable, 'on' | 'un' | 'fireEvent'> {
    USE_NATIVE_JSON: boolean;
    Action: new (config: Config) => Action;
    Ajax: {
      getDefaultHeaders(): Record<string, string> | null;
      setDefaultHeaders(headers: Record<string, string>): void;
    };
    ClassManager: {
      get(name: string): Class | undefined;
      getByAlias(alias: string): Class | undefined;
    };
    Msg: {
      alert(title: string, message: string, done?: () => void): void;
      confirm(title: string, message: string, done: (button: string) => void): void;
      isVisible(): boolean;
    };
    direct: { Manager: Observable & { addProvider(api: object): Observable } };
    app: { REMOTING_API: object };
    tip: { QuickTipManager: { init(): void } };
    util: { Format: Record<string, ((value: unknown, ...args: unknown[]) => unknown) | undefined> };
    /** Copies all properties, inherited ones included. */
    apply(target: Config, source: object): Config;
    create<T = Component>(config: object): T;
    create<T = Component>(className: string, config?: object): T;
    define(name: string | null, members: object): Class;
    getCmp<T = Component>(id: string): T | undefined;
    getVersion(): { version: string; getMajor(): number; getMinor(): number };
    onReady(listener: () => void): void;
    suspendLayouts(): void;
    resumeLayouts(flush?: boolean): void;
    toast(config: Config): Panel;
  }
}

export const Ext = (globalThis as unknown as { Ext: Ext.Static }).Ext;
