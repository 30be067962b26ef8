import { toExtConfig } from '../component/ext-config.browser.js';
import { handlerName } from '../component/methods.browser.js';
import { callEndpoint } from '../endpoints/endpoints.browser.js';
import { Ext } from '../extjs/ext.browser.js';
import type { Mount } from '../tree/mount.browser.js';
import type { PlainObject } from '../wire/plain.js';
import type { ActionReference } from '../wire/references.js';

/** The one `Ext.Action` behind all uses of an action; nothing if the action is excluded. */
export function actionOf(owner: Mount, name: string): Ext.Action | undefined {
  const { actions, type } = owner.rendered;
  if (!Object.hasOwn(actions, name)) throw new Error(`${type} has no action "${name}".`);
  const options = actions[name];
  if (options && !owner.actions.has(name))
    owner.actions.set(name, createAction(owner, name, options));
  return owner.actions.get(name);
}

export function placeAction({ name, options }: ActionReference, owner?: Mount): object | undefined {
  if (!owner) throw new Error(`A plain configuration has no actions, so none named "${name}".`);
  const action = actionOf(owner, name);
  if (!action) return undefined;
  // Without `baseAction`, the control would belong to the stand-in below, which keeps no state.
  const own = { ...toExtConfig(options ?? {}, owner), baseAction: action };
  const placed = Object.create(action, {
    // Ext reads this when it creates the control, so that a late one gets the action's state then.
    // A container with defaults copies the action first, and only what is enumerable.
    initialConfig: { get: () => ({ ...action.initialConfig, ...own }), enumerable: true },
  }) as Ext.Action;
  // It looks for the control's class on the action itself.
  const { xtype } = placed.initialConfig;
  return xtype ? Object.assign(placed, { xtype }) : placed;
}

function createAction(
  owner: Mount,
  name: string,
  { endpoint, handler, ...options }: PlainObject,
): Ext.Action {
  const config = { itemId: name, ...toExtConfig(options, owner) };
  const onlyOpensMenu =
    options.menu && !endpoint && !handler && !owner.hasMethod(handlerName(name));
  if (onlyOpensMenu) return new Ext.Action(config);
  return new Ext.Action({
    ...config,
    handler(control: unknown, event: unknown): void {
      if (!owner.instance.fireEvent(`action:${name}`, control, event)) return;
      if (typeof endpoint === 'string' && handler === undefined)
        void callEndpoint(owner, endpoint, []);
      else owner.invoke((handler as string | undefined) ?? handlerName(name), [control, event]);
    },
  });
}
