export { ExtWidgetsModule } from './ext-widgets.module.js';

export type {
  AttributeConfig,
  AttributeName,
  Attributes,
  ModelOptions,
  RowChange,
} from './model/model-options.interface.js';
export type { Change, Condition, ListQuery, Outcome } from './model/protocol.js';

export { Grid } from './grid/grid.component.js';
export type { GridOptions } from './grid/grid-options.interface.js';
export { GridContext } from './grid/grid.dto.js';
export { MasterDetail } from './grid/master-detail.component.js';
export type { MasterDetailOptions } from './grid/master-detail.component.js';
export { LiveRows } from './team/live-rows.service.js';
export { RowFiles } from './team/row-files.service.js';
export type { ExportFormat } from './export/export-rows.js';
export type {
  ImportLimits,
  ImportOptions,
  ImportProblem,
  ImportResult,
  ImportSettings,
} from './import/import-options.interface.js';

export { Tree } from './tree/tree.component.js';
export type { TreeOptions } from './tree/tree-options.interface.js';
export { WindowContext } from './list/list.dto.js';

export { Form } from './form/form.component.js';
export type { FormOptions } from './form/form-options.interface.js';
export { PagingForm } from './form/paging-form.component.js';

export { QueryBuilder } from './search/query-builder.component.js';
export type { QueryBuilderOptions } from './search/query-builder.component.js';
export { SearchPanel } from './search/search-panel.component.js';
export type { SearchPanelOptions } from './search/search-panel.component.js';

export { Chart } from './chart/chart.component.js';
export type { ChartOptions } from './chart/chart.component.js';

export { Container } from './layout/container.component.js';
export { lazy, ManagedLayout } from './layout/managed-layout.mixin.js';
export { TabPanel } from './layout/tab-panel.component.js';
export { Viewport } from './layout/viewport.component.js';
export { Window } from './layout/window.component.js';
