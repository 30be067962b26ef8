import type { AnyComponent, ExtComponent } from '../component/ext-component.js';

/** A call of a client method, waiting for the reply to carry it. */
export interface QueuedCall {
  /** The item ids that lead from the root to the component; none for the root itself. */
  path: string[];
  method: string;
  args: unknown[];
}

interface Navigation {
  /** Addresses a child or, as in `orders/lines`, a descendant. `C` is its server class. */
  child<C extends AnyComponent = ExtComponent>(path: string): C['client'];
  /** Addresses the parent. `C` is its server class. */
  parent<C extends AnyComponent = ExtComponent>(): C['client'];
  /** All that this call has queued so far, for any component. It may be changed. */
  readonly queued: QueuedCall[];
}

/** The methods of a client class, as the server calls them: queued, and without a result. */
export type ClientCalls<Client> = Navigation & {
  [
    Name in keyof Client as Name extends keyof Navigation
      ? never
      : Client[Name] extends (...args: never[]) => unknown
        ? Name
        : never
  ]: Client[Name] extends (...args: infer Args) => unknown ? (...args: Args) => void : never;
};

/** What `await`, JSON and loggers look for in any object. */
const NOT_METHODS = new Set(['then', 'toJSON', 'constructor', 'inspect', 'asymmetricMatch']);

type Send = (call: QueuedCall) => unknown;

export function clientCalls(
  queued: QueuedCall[],
  path: string[],
  send: Send = (call) => queued.push(call),
): object {
  return new Proxy({}, { get: (_target, name) => member(queued, path, send, name) });
}

function member(queued: QueuedCall[], path: string[], send: Send, name: string | symbol): unknown {
  if (typeof name === 'symbol' || NOT_METHODS.has(name)) return undefined;
  switch (name) {
    case 'queued':
      return queued;
    case 'child':
      return (below: string) => clientCalls(queued, [...path, ...below.split('/')], send);
    case 'parent':
      return () => {
        if (path.length === 0) throw new Error('client.parent() was called on a root component.');
        return clientCalls(queued, path.slice(0, -1), send);
      };
    default:
      return (...args: unknown[]): void => void send({ path, method: name, args });
  }
}
