import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import type { Column } from '../model/model.js';
import { InvalidValue } from '../values/column-type.js';

/** Collects what is wrong with a row, so that a form can mark all its fields at once. */
export class FieldErrors {
  private readonly messages = new Map<string, string[]>();

  constructor(private readonly access: Access) {}

  /** The name under which the client knows a column. */
  nameOf(column: Column): string {
    const { attributes } = this.access.definition;
    return (
      attributes.find(
        (attribute) => attribute.column === column && attribute.relations.length === 0,
      )?.name ?? column.name
    );
  }

  get isEmpty(): boolean {
    return this.messages.size === 0;
  }

  has(name: string): boolean {
    return this.messages.has(name);
  }

  add(name: string, message: string): void {
    this.messages.set(name, [...new Set([...(this.messages.get(name) ?? []), message])]);
  }

  /** `reason` continues a sentence that starts with the columns' names. */
  addFor(columns: Column[], reason: string): void {
    const names = columns.map((column) => this.nameOf(column));
    for (const name of names) this.add(name, `${names.join(' with ')} ${reason}`);
  }

  /** Runs a conversion, and notes its refusal. */
  attempt<Result>(name: string, convert: () => Result): Result | undefined {
    try {
      return convert();
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.add(name, `${name} ${error.message}`);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.isEmpty) return;
    const message = [...new Set([...this.messages.values()].flat())].join('; ');
    throw new ExtError('INVALID_INPUT', message, { errors: Object.fromEntries(this.messages) });
  }
}
