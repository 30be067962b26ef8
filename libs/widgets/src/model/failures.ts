import { ExtError } from 'nestjs-ext-components';
import type { Failure } from './protocol.js';
import type { Records } from './records.js';

/** A refusal whose errors are in the browser's terms already. */
export class Refusal extends ExtError {
  constructor(
    code: ExtError['code'],
    readonly failure: Omit<Failure, 'code'>,
  ) {
    super(code, failure.message, { errors: failure.errors });
  }
}

/** For `catch`: a row that is not there gives nothing. */
export function unlessGone(error: unknown): undefined {
  if (error instanceof ExtError && error.code === 'NOT_FOUND') return undefined;
  throw error;
}

export function failureOf(thrown: unknown): Failure {
  const error = ExtError.from(thrown);
  const { code, message } = error;
  return error instanceof Refusal ? { code, ...error.failure } : { code, message, errors: {} };
}

/**
 * Puts a dataset's errors on the attributes that wrote the fields, and their labels into the
 * messages. `prefix` leads to the row that they are about, if that is a related one.
 */
export function refusalOf(records: Records, thrown: unknown, prefix = ''): unknown {
  if (!(thrown instanceof ExtError) || thrown instanceof Refusal || !thrown.data?.errors)
    return thrown;
  const errors = new Map<string, string[]>();
  for (const [field, messages] of Object.entries(thrown.data.errors as Record<string, string[]>)) {
    const path = prefix + field;
    const attribute = records.shown.find(({ written, name }) => written === path || name === path);
    const labelled = (message: string): string => {
      // A rule on a relation is reported on its foreign key.
      const subject = [field, attribute?.relations[0]?.name].find((name) =>
        message.startsWith(`${name} `),
      );
      return attribute && subject
        ? records.labelOf(attribute) + message.slice(subject.length)
        : message;
    };
    errors.set(attribute ? records.valueNameOf(attribute) : path, [messages].flat().map(labelled));
  }
  const message = [...new Set([...errors.values()].flat())].join('; ') || thrown.message;
  return new Refusal(thrown.code, { message, errors: Object.fromEntries(errors) });
}

/** Moves the errors of a nested row below the attribute that holds it. */
export function nestedRefusal(thrown: unknown, within: [valueName: string, id: string]): unknown {
  if (!(thrown instanceof Refusal)) return thrown;
  const { errors, theirs } = thrown.failure;
  const moved = Object.entries(errors).map(
    ([name, messages]) => [[...within, name].join('.'), messages] as const,
  );
  return new Refusal(thrown.code, {
    ...thrown.failure,
    errors: Object.fromEntries(moved),
    ...(theirs && { within }),
  });
}
