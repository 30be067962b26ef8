// The client classes of the ready-made components, for your own to extend.
export { ChartClient } from './chart/chart.client.js';
export { FormClient } from './form/form.client.js';
export { PagingFormClient } from './form/paging-form.client.js';
export { GridClient } from './grid/grid.client.js';
export { TabPanelClient } from './layout/tab-panel.client.js';
export { WindowClient } from './layout/window.client.js';
export { QueryBuilderClient } from './search/query-builder.client.js';
export { SearchPanelClient } from './search/search-panel.client.js';
export { TreeClient } from './tree/tree.client.js';
export type { RowRecord } from './ext/ext.browser.js';
