import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { StaffGrid } from './staff-grid.component.js';

export class StaffGridClient extends ClientComponent<StaffGrid, Ext.Grid<object>> {
  showRows(rows: object[]): void {
    this.getStore().loadData(rows);
  }
}
