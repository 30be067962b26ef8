import type { Provider } from '@nestjs/common';
import { ExtError, type KeyValueStore } from 'nestjs-ext-components/direct';
import { fromWire, toWire } from '../wire/codec.js';

/** Where one component's values are, at the moment of use. */
export interface StorageLocation {
  store: KeyValueStore;
  bucket: string;
  ttl?: number;
  maxBytes: number;
  /** Names the storage in errors. */
  label: string;
}

/** Values by key. They may be JSON data, dates, bigints and `html`. */
abstract class ComponentStorage<Values extends object> {
  constructor(private readonly locate: () => StorageLocation) {}

  async get<Key extends keyof Values & string>(key: Key): Promise<Values[Key] | undefined> {
    const { store, bucket } = this.locate();
    const text = (await store.read(bucket)).get(key);
    return text === undefined ? undefined : (parse(text) as Values[Key]);
  }

  async all(): Promise<Partial<Values>> {
    const { store, bucket } = this.locate();
    const entries = [...(await store.read(bucket))].map(([key, text]) => [key, parse(text)]);
    return Object.fromEntries(entries) as Partial<Values>;
  }

  /** Writes this key alone, so concurrent calls that set others lose nothing. */
  async set<Key extends keyof Values & string>(
    key: Key,
    value: Values[Key] | undefined,
  ): Promise<void> {
    if (value === undefined) return this.delete(key);

    const { store, bucket, ttl, maxBytes, label } = this.locate();
    const text = JSON.stringify(toWire(value, `${label}: ${key}`, true));
    let bytes = 0;
    for (const [name, stored] of new Map(await store.read(bucket)).set(key, text)) {
      bytes += Buffer.byteLength(name) + Buffer.byteLength(stored);
    }
    if (bytes > maxBytes) throw ExtError.overLimit(label, 'storageBytes', maxBytes);
    await store.write(bucket, key, text, { ttl });
  }

  async delete(key: keyof Values & string): Promise<void> {
    const { store, bucket } = this.locate();
    await store.delete(bucket, key);
  }

  async clear(): Promise<void> {
    const { store, bucket } = this.locate();
    await store.delete(bucket);
  }
}

/**
 * Scratch values of one component on one page. They last from call to call, and are gone when
 * the component is rendered afresh. Inject it into a component.
 */
export class ComponentSession<
  Values extends object = Record<string, unknown>,
> extends ComponentStorage<Values> {}

/** Lasting values of one component for one user, such as preferences. Inject it into a component. */
export class ComponentState<
  Values extends object = Record<string, unknown>,
> extends ComponentStorage<Values> {}

/** What Nest injects. Each component gets its own in their place. */
export const STORAGE_PLACEHOLDERS: Provider[] = [
  { provide: ComponentSession, useValue: new ComponentSession(unbound) },
  { provide: ComponentState, useValue: new ComponentState(unbound) },
];

function unbound(): never {
  throw new Error(
    'ComponentSession and ComponentState belong to one component. Inject them into the ' +
      'component itself, and pass them to services from there.',
  );
}

function parse(text: string): unknown {
  return fromWire(JSON.parse(text));
}
