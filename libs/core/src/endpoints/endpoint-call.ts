import { ExtError } from 'nestjs-ext-components/direct';
import { assertEndpointOpen } from '../actions/resolve-actions.js';
import type { ComponentNode, ComponentPlan } from '../tree/component-node.js';
import type { ComponentTree } from '../tree/component-tree.js';
import type { CallRequest } from '../wire/protocol.js';

/** A call on a descendant, as `interceptCall` sees it. */
export interface InterceptedCall {
  /** The names that lead to the descendant, such as `orders/lines`. */
  path: string;
  endpoint: string;
  /** The validated arguments. Changing them changes what the endpoint gets. */
  args: unknown[];
}

/** Runs an endpoint through Nest's pipeline. Its component is built once its guards agree. */
export async function callEndpoint(
  tree: ComponentTree,
  plan: ComponentPlan,
  { endpoint, args, files }: CallRequest,
  mustBeReadOnly: boolean,
): Promise<unknown> {
  const { definition } = plan;
  const pipeline = definition.endpoints.get(endpoint);
  if (!pipeline) {
    await tree.enter(plan);
    throw new ExtError('UNKNOWN_METHOD', `${definition.name} has no endpoint "${endpoint}".`);
  }
  if (mustBeReadOnly && !definition.info.endpoints.get(endpoint)?.readOnly) {
    throw new ExtError('BAD_REQUEST', `${definition.name}.${endpoint} is not read-only.`);
  }

  return pipeline.run({
    http: tree.http,
    args,
    files,
    async receiver() {
      const node = await tree.build(plan);
      await assertEndpointOpen(node, endpoint);
      return node.instance;
    },
    around: (values, proceed) =>
      intercept(plan.parent, { path: plan.name, endpoint, args: values }, proceed),
  });
}

/** Each ancestor surrounds the one below it, so the root has the first and the last word. */
function intercept(
  ancestor: ComponentNode | undefined,
  call: InterceptedCall,
  proceed: () => Promise<unknown>,
): Promise<unknown> {
  if (!ancestor) return proceed();
  const seenFromAbove = {
    path: `${ancestor.name}/${call.path}`,
    endpoint: call.endpoint,
    args: call.args,
  };
  return intercept(ancestor.parent, seenFromAbove, () =>
    ancestor.instance.interceptCall(call, proceed),
  );
}
