import { actionOf } from '../actions/actions.browser.js';
import { loadChild, loadChildConfig, reload } from '../children/load-child.browser.js';
import { endpointsOf } from '../endpoints/endpoints.browser.js';
import { Ext } from '../extjs/ext.browser.js';
import { interpolate } from '../i18n/interpolate.js';
import { notify } from '../notifications/notifications.browser.js';
import { listen } from '../live/listen.browser.js';
import { runtimeString } from '../page/settings.browser.js';
import { appendRoute, navigate, watchRoutes } from '../routing/routes.browser.js';
import { escapeHtml } from '../text/html.js';
import { type Instance, type Mount, mountOf } from '../tree/mount.browser.js';
import type { PlainObject } from '../wire/plain.js';
import { descriptionOf } from './classes.browser.js';
import type { ClientApi } from './client-component.browser.js';
import { toExtConfig } from './ext-config.browser.js';
import { addObject, initialiseFields } from './layers.browser.js';

const layers = new Map<Ext.Class, Ext.Class>();

/** An Ext JS class with the members of `ClientApi` on top. */
export function withRuntime(base: Ext.Class): Ext.Class {
  // Actions fire events, and Ext's plugins have none.
  const directives = base.prototype.isObservable ? {} : { mixins: ['Ext.mixin.Observable'] };
  const layer = layers.get(base) ?? addObject(addObject(base, lifecycle(base), directives), api());
  layers.set(base, layer);
  return layer;
}

function lifecycle(base: Ext.Class): object {
  const inherited = base.prototype as unknown as Record<
    'constructor' | 'destroy',
    (config?: object) => void
  >;
  return {
    constructor: function (this: Instance, given: PlainObject = {}): void {
      // A container's `defaults` arrive on the prototype of the configuration.
      const { $mount, ...config } = Ext.apply({}, given);
      if (!$mount)
        throw new Error('A component comes from the server. Create it with loadChild().');
      const mount = $mount as Mount;
      mount.attach(this);
      initialiseFields(this);

      // What a container's `defaults` have added is Ext configuration already.
      const fromServer = Object.entries(config).filter(([key]) => key in mount.rendered.config);
      Object.assign(config, toExtConfig(Object.fromEntries(fromServer), mount, this));
      this.beforeConstruct(config);
      inherited.constructor.call(this, config);
      if (!base.prototype.isObservable)
        Ext.ClassManager.get('Ext.mixin.Observable')?.prototype.constructor.call(this);
      watchRoutes(mount);
      if (mount.rendered.cursor) listen(mount, mount.rendered.cursor);
      this.afterConstruct();
    },

    destroy(this: Instance): void {
      inherited.destroy.call(this);
      mountOf(this).detach();
    },
  };
}

function api(): ClientApi<object> & ThisType<Instance> {
  return {
    get server() {
      return endpointsOf(mountOf(this));
    },
    get context() {
      return mountOf(this).context;
    },
    set context(context) {
      mountOf(this).context = context;
    },

    beforeConstruct() {},
    afterConstruct() {},
    onSessionExpired() {
      if (Ext.Msg.isVisible()) return;
      const [title, message] = [runtimeString('expiredTitle'), runtimeString('expired')];
      Ext.Msg.confirm(escapeHtml(title), escapeHtml(message), (button) => {
        if (button === 'yes') location.reload();
      });
    },

    action(name) {
      return actionOf(mountOf(this), name);
    },
    relative(path) {
      return mountOf(this).get(path).instance as never;
    },
    findRelative(path) {
      return mountOf(this).find(path)?.instance as never;
    },

    loadChild(name, options) {
      return loadChild(mountOf(this), name, options as never) as never;
    },
    loadChildConfig(name, options) {
      return loadChildConfig(mountOf(this), name, options);
    },
    reloadChild(itemId, context) {
      return reload(mountOf(this).get(itemId), context) as never;
    },
    async reloadComponent() {
      await reload(mountOf(this));
    },

    notify(message, options) {
      if (!this.quiet) notify(message, options);
    },
    t(key, values) {
      const { name, strings } = descriptionOf(mountOf(this).rendered.type);
      if (Object.hasOwn(strings, key)) return interpolate(strings[key] as string, values);
      throw new Error(`${name} does not list "${key}" in @Component({ translations }).`);
    },
    navigate,
    appendRoute,
    toExtConfig(config) {
      return toExtConfig(config as PlainObject, mountOf(this));
    },
  };
}
