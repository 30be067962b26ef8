import { ExtError } from '../errors/ext-error.js';
import { addressOf, type Envelope } from './envelope.js';

export function resultReply(envelope: Envelope, result: unknown): string {
  return stringify({ type: 'rpc', ...addressOf(envelope), result: result ?? null });
}

export function exceptionReply(envelope: Envelope, thrown: unknown): string {
  const { code, message, data } = ExtError.from(thrown);
  try {
    return stringify({ type: 'exception', ...addressOf(envelope), code, message, data });
  } catch (unsendable) {
    return exceptionReply(envelope, unsendable);
  }
}

/** JSON in which a `bigint` is a string of digits. Only a value that has one pays for it. */
export function stringify(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, (_key, item: unknown) =>
      typeof item === 'bigint' ? item.toString() : item,
    );
  }
}
