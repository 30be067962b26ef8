// The parts of Ext JS that the stores' browser code uses.

export type Values = Record<string, unknown>;

export interface ModelField {
  name: string;
  kind?: string;
  serialize?(value: unknown, record: ExtRecord): unknown;
}

export interface ExtRecord {
  data: Values;
  modified?: Values;
  id: unknown;
  phantom: boolean;
  clone(): ExtRecord;
  set(values: Values, options?: object): void;
  getField(name: string): (ModelField & { readable?: boolean }) | null;
  getValidation(): { data: Values };
}

export interface Operation {
  execute(): void;
  getProxy(): Proxy;
  wasSuccessful(): boolean;
  getError(): unknown;
  getResponse(): { result?: Values; responseText?: string } | null;
}

export interface Store {
  add(record: ExtRecord): void;
  getById(id: unknown): ExtRecord | null;
  getModel(): new (values?: Values) => ExtRecord;
  getProxy(): Proxy;
}

export interface Proxy {
  createOperation(action: string, config: object): Operation;
  getReader(): { getMessageProperty(): string };
}

export interface FormField {
  name: string;
  getValue(): unknown;
  setValue(value: unknown): void;
  isDirty(): boolean;
  checkChange(): void;
  resetOriginalValue(): void;
  clearInvalid(): void;
  markInvalid(messages: string[]): void;
}

export interface FormPanel {
  destroyed: boolean;
  fireEvent(event: string, ...args: unknown[]): boolean;
  setLoading(message: string | false): void;
  getForm(): { getFields(): { getRange(): FormField[] }; isValid(): boolean; reset(): void };
}

interface Validator {
  validate(value: unknown, record: unknown): unknown;
}

interface ExtStatic {
  USE_NATIVE_JSON: boolean;
  define<Members>(name: string, members: Members): void;
  htmlEncode(text: string): string;
  ClassManager: { get<Members = unknown>(name: string): { prototype: Members } | undefined };
  Factory: { dataValidator(config: object): Validator };
  StoreManager: { lookup(store: unknown): Store | undefined };
  direct: { Manager: { addProvider(config: object): void } };
}

export const Ext = (globalThis as unknown as { Ext: ExtStatic }).Ext;

/** `callParent` fails in strict code, so inherited methods are called through this. */
export function prototypeOf<Members>(className: string): Members {
  return Ext.ClassManager.get<Members>(className)?.prototype as Members;
}
