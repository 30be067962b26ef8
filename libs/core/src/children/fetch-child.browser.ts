import { loadClasses, loadedClasses } from '../component/classes.browser.js';
import { EndpointError } from '../endpoints/endpoint-error.browser.js';
import { reportFailure } from '../endpoints/failures.browser.js';
import { runQueuedCalls } from '../endpoints/queued-calls.browser.js';
import { send } from '../endpoints/transport.browser.js';
import { Mount } from '../tree/mount.browser.js';
import { fromWire } from '../wire/codec.js';
import type { LoadReply, LoadRequest, PathStep } from '../wire/protocol.js';
import type { RenderedComponent } from '../wire/references.js';

export interface FetchedChild {
  mount: Mount;
  /** Runs what the server queued. It may address the child, so that must exist by then. */
  finish(): void;
}

/** Keeps children in the order asked for, although one may have to wait for its scripts. */
let previous: Promise<unknown> = Promise.resolve();

/** An eager child came with its parent, and serves as long as no other instance is asked for. */
export function findEager(
  parent: Mount,
  { name, id, context }: PathStep,
): FetchedChild | undefined {
  const rendered = parent.rendered.eager.find((child) => child.name === name);
  const fits = rendered && (id ?? rendered.id) === rendered.id && context === undefined;
  return fits ? { mount: new Mount(rendered, parent), finish() {} } : undefined;
}

export async function fetchChild(parent: Mount, step: PathStep): Promise<FetchedChild> {
  const reply = request(parent, step);
  const ready = Promise.all([previous, reply.then(({ classes = [] }) => loadClasses(classes))]);
  previous = Promise.allSettled([previous, ready]).then(() => undefined);
  try {
    await ready;
  } catch (cause) {
    const error =
      cause instanceof EndpointError
        ? cause
        : new EndpointError('NETWORK', (cause as Error).message);
    if (error !== cause) reportError(cause);
    reportFailure(error, parent);
    throw error;
  }

  const { component, calls } = await reply;
  if (component === undefined || parent.instance.destroyed) {
    // The parent's `onMissingChild` has had its say, or nobody is left to tell.
    runQueuedCalls(calls, parent);
    throw new EndpointError('UNKNOWN_CHILD', `The child "${step.name}" was not loaded.`);
  }
  const mount = new Mount(fromWire(component) as RenderedComponent, parent);
  return { mount, finish: () => runQueuedCalls(calls, parent) };
}

function request(parent: Mount, step: PathStep): Promise<LoadReply> {
  const { address } = parent;
  const data: LoadRequest = { ...address, path: [...address.path, step], loaded: loadedClasses() };
  return new Promise((resolve, reject) => {
    send('load', data, {}, (outcome) =>
      'error' in outcome ? reject(outcome.error) : resolve(outcome.result as LoadReply),
    );
  });
}
