import { ExtError } from 'nestjs-ext-components';
import { InvalidValue } from 'nestjs-ext-components/data';
import type { ImportProblem } from './import-options.interface.js';

const MAX_PROBLEMS = 100;
const MAX_MESSAGE_LENGTH = 300;

/** What is wrong with a file, by row and column. */
export class Problems {
  private readonly found: ImportProblem[] = [];

  get list(): ImportProblem[] {
    return this.found.toSorted((a, b) => a.row - b.row);
  }

  /** Nobody reads more. */
  get isFull(): boolean {
    return this.found.length >= MAX_PROBLEMS;
  }

  add(row: number, column: string | undefined, message: string): void {
    const short =
      message.length > MAX_MESSAGE_LENGTH
        ? `${message.slice(0, 150)}…${message.slice(-149)}`
        : message;
    const isKnown = this.found.some(
      (known) => known.row === row && known.column === column && known.message === short,
    );
    if (!this.isFull && !isKnown) this.found.push({ row, column, message: short });
  }

  /** Runs a conversion, and notes its refusal. */
  attempt<Result>(row: number, column: string, convert: () => Result): Result | undefined {
    try {
      return convert();
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.add(row, column, `${column} ${error.message}.`);
      return undefined;
    }
  }

  throwIfAny(): void {
    const errors = this.list;
    const [first] = errors;
    if (!first) return;
    const more =
      errors.length > 1 ? ` (and ${errors.length - 1}${this.isFull ? ' or' : ''} more)` : '';
    throw new ExtError(
      'INVALID_INPUT',
      `Nothing was imported. Row ${first.row}: ${first.message}${more}`,
      { errors },
    );
  }
}
