import { InvalidValue, type Value } from 'nestjs-ext-components/data';
import { Choices } from '../model/choices.js';
import type { Records } from '../model/records.js';
import type { Target } from './targets.js';

/** Finds the related rows that the cells of one column name, among those that the user may choose. */
export class References {
  private constructor(private readonly found: Map<string, Value[]>) {}

  /** The header says whether to try keys or labels first. Letter case counts only where it tells rows apart. */
  static async find(
    records: Records,
    { attribute, by, canCreate, canUpdate }: Target,
    texts: Set<string>,
  ): Promise<References> {
    const choices = new Choices(records, attribute);
    const found = new Map<string, Value[]>();
    const hasLabels = records.canRead(attribute) || canCreate || canUpdate;
    const byKey = (missing: string[]): Promise<[string, Value][]> =>
      choices.having('value', missing);
    const byLabel = (missing: string[]): Promise<[string, Value][]> =>
      choices.having('label', missing);
    const steps = !hasLabels
      ? [byKey]
      : by === 'key'
        ? [byKey, byLabel]
        : [byLabel, (missing: string[]) => choices.resembling(missing), byKey];

    for (const step of steps) {
      const missing = [...texts].filter((text) => !found.has(text));
      if (missing.length === 0) break;
      for (const [text, value] of await step(missing))
        found.set(text, [...(found.get(text) ?? []).slice(0, 100), value]);
    }
    return new References(found);
  }

  /** The values of all rows that it may mean. */
  candidates(text: string): Value[] {
    return this.found.get(text) ?? [];
  }

  only(text: string): Value {
    const [value, second] = this.candidates(text);
    if (value === undefined) throw notFound(text);
    if (second !== undefined) throw ambiguous(text);
    return value;
  }
}

export function notFound(text: string): InvalidValue {
  return new InvalidValue(`is "${text}", which names no available row`);
}

export function ambiguous(text: string): InvalidValue {
  return new InvalidValue(`is "${text}", which names several rows. Give the key instead`);
}
