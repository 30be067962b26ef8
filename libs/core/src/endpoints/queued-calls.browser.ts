import { bindReferences, toExtConfig, toExtOption } from '../component/ext-config.browser.js';
import { TEXT_METHODS } from '../text/sinks.js';
import type { Mount } from '../tree/mount.browser.js';
import { fromWire } from '../wire/codec.js';
import { isPlainObject } from '../wire/plain.js';
import type { QueuedCall } from './client-calls.js';

/** Runs what the server queued during a call of `origin`. One that fails does not stop the rest. */
export function runQueuedCalls(calls: unknown, origin: Mount): void {
  for (const { path, method, args } of fromWire(calls) as QueuedCall[]) {
    const address = path.join('/');
    // The user may have closed it while the call was on its way.
    const isGone =
      origin.instance.destroyed && origin.root.find(address)?.instance.destroyed !== false;
    if (isGone) continue;
    try {
      const target = origin.root.get(address);
      target.invoke(method, argumentsAsText(method, args, target));
    } catch (error) {
      reportError(error);
    }
  }
}

function argumentsAsText(method: string, args: unknown[], target: Mount): unknown[] {
  const [first, second] = args;
  if (method === 'setConfig') {
    const config = isPlainObject(first) ? first : { [String(first)]: second };
    return [toExtConfig(config, target)];
  }
  if (method === 'reconfigure') {
    return args.map((arg) => (Array.isArray(arg) ? toExtOption('columns', arg, target) : arg));
  }
  const option = TEXT_METHODS.get(method);
  // Given an object, `update` fills the component's template.
  const isData = method === 'update' && isPlainObject(first);
  if (option === undefined || isData) return bindReferences(args, target);
  return args.map((arg) => toExtOption(option, arg, target));
}
