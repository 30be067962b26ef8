import { ExtError } from 'nestjs-ext-components/direct';
import type { DirectCall } from '#direct';
import { isName, NAME_RULE } from '../text/names.js';
import { isPlainObject, type PlainObject } from './plain.js';
import type { Address, CallRequest, Listener, LoadRequest, PathStep } from './protocol.js';

type Content = Pick<DirectCall, 'data' | 'metadata' | 'files'>;

export function readAddress(call: Content): Address {
  const { token, context, path = [] } = dataOf(call);
  check(typeof token === 'string', '"token" must be a string');
  check(Array.isArray(path), '"path" must be an array');
  return { token, context: readContext(context), path: path.map(readStep) };
}

export function readCallRequest(call: Content): CallRequest {
  const { endpoint, args = [] } = dataOf(call);
  check(typeof endpoint === 'string', '"endpoint" must be a string');
  check(Array.isArray(args), '"args" must be an array');
  // The spread comes last, because V8 is slow to add to an object that began as a copy.
  return { endpoint, args, files: call.files, ...readAddress(call) };
}

export function readLoadRequest(call: Content): LoadRequest {
  const { loaded = [] } = dataOf(call);
  const address = readAddress(call);
  check(address.path.length > 0, '"path" must name a child');
  check(Array.isArray(loaded), '"loaded" must be an array');
  return { ...address, loaded: loaded.filter((name) => typeof name === 'string') };
}

export function readListeners(body: unknown): Listener[] {
  check(Array.isArray(body), 'the body must be a list of components');
  return body.map((data: unknown) => {
    const { id, cursor } = dataOf({ data });
    check(typeof id === 'number' && typeof cursor === 'string', 'each must have "id" and "cursor"');
    return { ...readAddress({ data }), id, cursor };
  });
}

/** A call with files comes as a form post, whose fields can hold only text. */
function dataOf(call: Content): PlainObject {
  const data = call.files ? call.metadata : call.data;
  check(isPlainObject(data), '"data" must be an object');
  return data;
}

function readStep(step: unknown): PathStep {
  check(isPlainObject(step), 'each step of "path" must be an object');
  const { name, id, context } = step;
  check(typeof name === 'string', 'each step of "path" must have a "name"');
  check(id === undefined || isName(id), `an item id must ${NAME_RULE}`);
  return { name, id, context: readContext(context) };
}

function readContext(context: unknown): PlainObject | undefined {
  check(context === undefined || isPlainObject(context), '"context" must be an object');
  return context;
}

function check(condition: boolean, rule: string): asserts condition {
  if (!condition) throw new ExtError('BAD_REQUEST', `The call is malformed: ${rule}.`);
}
