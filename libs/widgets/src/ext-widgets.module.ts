import { Global, Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { HistoryWindow } from './history/history-window.component.js';
import { ImportWindow } from './import/import-window.component.js';
import { LiveRows } from './team/live-rows.service.js';
import { RowFiles } from './team/row-files.service.js';
import { Chart } from './chart/chart.component.js';
import { FormWindow } from './form/form-window.component.js';
import { Form } from './form/form.component.js';
import { PagingForm } from './form/paging-form.component.js';
import { Grid } from './grid/grid.component.js';
import { MasterDetail } from './grid/master-detail.component.js';
import { Container } from './layout/container.component.js';
import { TabPanel } from './layout/tab-panel.component.js';
import { Viewport } from './layout/viewport.component.js';
import { Window } from './layout/window.component.js';
import { Models } from './model/models.service.js';
import { QueryBuilder } from './search/query-builder.component.js';
import { SearchPanel } from './search/search-panel.component.js';
import { SearchWindow } from './search/search-window.component.js';
import { Tree } from './tree/tree.component.js';

/** Provides the ready-made components. Import it once, beside `ExtComponentsModule`. */
@Global()
@Module({
  imports: [DiscoveryModule],
  providers: [
    Chart,
    Container,
    Form,
    FormWindow,
    Grid,
    HistoryWindow,
    ImportWindow,
    LiveRows,
    MasterDetail,
    Models,
    PagingForm,
    QueryBuilder,
    RowFiles,
    SearchPanel,
    SearchWindow,
    TabPanel,
    Tree,
    Viewport,
    Window,
  ],
  exports: [LiveRows, Models, RowFiles],
})
export class ExtWidgetsModule {}
