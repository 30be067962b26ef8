import { type Config, Ext, type Store } from '../ext/ext.browser.js';
import { createProxy, recordClass } from '../ext/proxy.browser.js';

const PAGE_SIZES = { scroll: 300, pages: 25 };

export function createStore(
  paging: 'scroll' | 'pages' | 'none',
  pageSize: number | undefined,
  read: Parameters<typeof createProxy>[0],
): Store {
  return Ext.create<Store>(paging === 'scroll' ? 'Ext.data.BufferedStore' : 'Ext.data.Store', {
    model: recordClass(),
    proxy: createProxy(read),
    pageSize: paging === 'none' ? 0 : (pageSize ?? PAGE_SIZES[paging]),
    remoteSort: true,
    autoDestroy: true,
    asynchronousLoad: false,
    ...(paging === 'scroll' && { leadingBufferZone: 100 }),
  });
}

export function topBar(items: unknown[], hidden: boolean): Config {
  return { xtype: 'toolbar', dock: 'top', itemId: 'searchBar', hidden, items };
}

export function pagingBar(store: Store): Config {
  return {
    xtype: 'pagingtoolbar',
    dock: 'bottom',
    weight: 20,
    displayInfo: true,
    emptyMsg: '',
    store,
  };
}
