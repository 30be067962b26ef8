import { ExtError } from '../errors/ext-error.js';
import type { DirectCall, DirectFile } from './direct-call.interface.js';

/** A call as it arrived. A form post gives the same keys as JSON, and its files beside them. */
export interface Envelope {
  content: unknown;
  files?: DirectFile[];
}

type Address = Partial<Pick<DirectCall, 'tid' | 'action' | 'method'>>;

const MAX_NAME_LENGTH = 200;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseJson(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ExtError('BAD_REQUEST', `${subject} is not valid JSON: ${(error as Error).message}`);
  }
}

/** As much of the address as is usable, so that even a malformed call gets its answer. */
export function addressOf({ content }: Envelope): Address {
  const { tid, action, method } = isObject(content) ? content : {};
  return {
    tid: typeof tid === 'number' ? tid : asName(tid),
    action: asName(action),
    method: asName(method),
  };
}

export function openEnvelope(envelope: Envelope, maxNesting: number): DirectCall {
  const { content, files } = envelope;
  if (!isObject(content)) throw malformed('it must be an object');

  const { tid, action, method } = addressOf(envelope);
  if (tid === undefined) throw malformed('"tid" must be a number or a short string');
  if (action === undefined) throw malformed('"action" must be a name');
  if (method === undefined) throw malformed('"method" must be a name');
  if ((content.type ?? 'rpc') !== 'rpc') throw malformed('"type" must be "rpc"');

  const { data, metadata } = content;
  inspect(data, maxNesting);
  inspect(metadata, maxNesting);
  return { tid, action, method, data, metadata, files };
}

export function inspect(value: unknown, maxNesting: number, depth = 1): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > maxNesting) throw ExtError.overLimit("The call's nesting", 'nesting', maxNesting);
  // Harmless as parsed, but the first `Object.assign` would make it the target's prototype.
  if (Object.hasOwn(value, '__proto__')) throw malformed('"__proto__" cannot be a key');
  for (const item of Object.values(value)) inspect(item, maxNesting, depth + 1);
}

function asName(value: unknown): string | undefined {
  return typeof value === 'string' && value && value.length <= MAX_NAME_LENGTH ? value : undefined;
}

function malformed(reason: string): ExtError {
  return new ExtError('BAD_REQUEST', `The call is malformed: ${reason}.`);
}
