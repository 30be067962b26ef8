import { ExtError } from 'nestjs-ext-components/direct';
import { readableName } from '../text/names.js';
import type { ComponentNode } from '../tree/component-node.js';
import type { RenderedComponent } from '../wire/references.js';
import type { ActionOptions } from './action.decorator.js';

export async function renderActions(node: ComponentNode): Promise<RenderedComponent['actions']> {
  const rendered: RenderedComponent['actions'] = {};
  for (const [name, { excluded, ...options }] of await declaredActions(node)) {
    const { endpoint } = options;
    if (endpoint !== undefined && !node.definition.endpoints.has(endpoint)) {
      throw new Error(
        `The action "${name}" of ${node.definition.name} names "${endpoint}", which is no @Endpoint().`,
      );
    }
    const translated = (key: string): string | undefined =>
      node.findString(`actions.${name}.${key}`);
    const text = options.text ?? translated('text') ?? readableName(name);
    const tooltip = options.tooltip ?? translated('tooltip') ?? text;
    const icon = options.icon ?? translated('icon');
    rendered[name] = excluded ? null : { ...options, text, tooltip, icon };
  }
  return rendered;
}

/** The server enforces what the UI hides: an endpoint is closed when all its actions are excluded. */
export async function assertEndpointOpen(node: ComponentNode, endpoint: string): Promise<void> {
  const actions = (await declaredActions(node)).filter(
    ([, options]) => options.endpoint === endpoint,
  );
  if (actions.length > 0 && actions.every(([, options]) => options.excluded)) {
    throw new ExtError('FORBIDDEN', `You may not use ${node.definition.name}.${endpoint}.`);
  }
}

async function declaredActions(node: ComponentNode): Promise<[string, ActionOptions][]> {
  const actions: [string, ActionOptions][] = [];
  for (const [name, method] of node.definition.actions) {
    actions.push([name, (await node.invoke<ActionOptions>(method)) ?? {}]);
  }
  return actions;
}
