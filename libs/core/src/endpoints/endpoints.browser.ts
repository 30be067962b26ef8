import { descriptionOf } from '../component/classes.browser.js';
import type { Mount } from '../tree/mount.browser.js';
import type { CallReply, CallRequest } from '../wire/protocol.js';
import type { EndpointError } from './endpoint-error.browser.js';
import type { EndpointArguments, EndpointName, EndpointResult } from './endpoint.types.js';
import { reportFailure } from './failures.browser.js';
import { runQueuedCalls } from './queued-calls.browser.js';
import { renewStream } from '../live/listen.browser.js';
import { download } from './downloads.browser.js';
import { type Outcome, send } from './transport.browser.js';

/** Returning `false` after a failure keeps it from the `endpointfailure` event and the user. */
type Callback<Result> = (
  ...outcome: [result: Result, success: true] | [error: EndpointError, success: false]
) => unknown;

/** Each list of arguments that `Args` allows, since a callback may follow any of them. */
type Arities<Args extends unknown[]> = Args extends [infer First, ...infer Rest]
  ? [First, ...Arities<Rest>]
  : Args extends []
    ? []
    : number extends Args['length']
      ? Args
      : Args extends [(infer First)?, ...infer Rest]
        ? [] | [First | undefined, ...Arities<Rest>]
        : never;

type WithCallback<Args extends unknown[], Done> =
  [...Arities<Args>, callback: Done] | [...Arities<Args>, callback: Done, scope: object];

interface Endpoint<Args extends unknown[], Result> {
  (...args: WithCallback<Args, Callback<Result>>): Promise<Result>;
  (...args: WithCallback<Args, (outcome: Result | EndpointError) => unknown>): Promise<Result>;
  (...args: Args): Promise<Result>;
}

/** The type of `this.server`. In a subclass, narrow it with `declare server: Endpoints<Sub>`. */
export type Endpoints<Server> = {
  readonly [Name in EndpointName<Server>]: Endpoint<
    EndpointArguments<Server[Name]>,
    EndpointResult<Server[Name]>
  >;
};

/** Any name can be called: it is for the server to say that an endpoint does not exist. */
export function endpointsOf(mount: Mount): object {
  const isEndpoint = (name: string | symbol): name is string =>
    typeof name === 'string' && name !== 'then' && name !== 'toJSON';
  return new Proxy(
    {},
    {
      get: (_target, name) =>
        isEndpoint(name) ? (...args: unknown[]) => callEndpoint(mount, name, args) : undefined,
    },
  );
}

export function callEndpoint(mount: Mount, endpoint: string, given: unknown[]): Promise<unknown> {
  const end = given.findIndex((arg) => typeof arg === 'function');
  const args = end === -1 ? given : given.slice(0, end);
  const [callback, scope = mount.instance] = given.slice(args.length) as [
    Callback<unknown>?,
    object?,
  ];
  const { endpoints } = descriptionOf(mount.rendered.type);
  const options = (Object.hasOwn(endpoints, endpoint) && endpoints[endpoint]) || {};
  const request: CallRequest = { ...mount.address, endpoint, args };

  renewStream();

  return new Promise((resolve, reject) => {
    const settle = (outcome: Outcome): void => {
      if ('error' in outcome) {
        reject(outcome.error);
        reportFailure(outcome.error, mount, callback?.call(scope, outcome.error, false) === false);
        return;
      }
      const { value, calls } = outcome.result as CallReply;
      runQueuedCalls(calls, mount);
      resolve(value);
      callback?.call(scope, value, true);
    };
    if (options.download) void download(request).then(settle);
    else send(options.readOnly ? 'read' : 'call', request, options, settle);
  });
}
