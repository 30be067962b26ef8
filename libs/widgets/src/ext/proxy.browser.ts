import { Ext, type Operation } from './ext.browser.js';

export interface Loaded {
  rows: object[];
  total?: number;
}

interface Reader {
  read(data: object[]): { setTotal(total: number): void };
}

/**
 * A proxy that reads through a function, such as an endpoint. If that resolves to nothing, the
 * store never hears of the reply, which is how a stale one is dropped.
 */
export function createProxy(load: (operation: Operation) => Promise<Loaded | undefined>): object {
  const proxy = Ext.create<{ destroyed: boolean; getReader(): Reader }>('Ext.data.proxy.Proxy', {
    reader: { type: 'json', useSimpleAccessors: true },
  });
  return Object.assign(proxy, {
    read(operation: Operation): object {
      load(operation)
        .then(
          (loaded) => {
            if (!loaded || proxy.destroyed) return;
            const resultSet = proxy.getReader().read(loaded.rows);
            resultSet.setTotal(loaded.total ?? loaded.rows.length);
            operation.process(resultSet);
          },
          (error: unknown) => proxy.destroyed || operation.setException(error),
        )
        .catch(reportError);
      return Ext.create('Ext.data.Request');
    },
  });
}

/** Records have no declared fields, so that Ext JS converts none of their values. */
export function recordClass(
  extend: 'Ext.data.Model' | 'Ext.data.TreeModel' = 'Ext.data.Model',
): object {
  const name = extend.replace('Ext.data', 'ExtWidgets');
  return Ext.ClassManager.get(name) ?? Ext.define(name, { extend, idProperty: '_key' });
}
