import { Component, ExtComponent, type ExtConfig } from 'nestjs-ext-components';
import type { StaffGridClient } from './staff-grid.client.js';

interface StaffGridOptions {
  rows: () => Promise<object[]>;
}

/** A plain Ext JS grid, whose rows come from a function that its parent passes. */
@Component({ extend: 'Ext.grid.Panel', serverOnly: ['rows'] })
export class StaffGrid extends ExtComponent<StaffGridOptions, StaffGridClient> {
  override async configureClient(config: ExtConfig): Promise<void> {
    config.store = { fields: ['id'], data: await this.options.rows() };
  }

  /** For the parent to call. Without `@Endpoint()` the browser cannot. */
  async refresh(): Promise<void> {
    this.client.showRows(await this.options.rows());
  }
}
