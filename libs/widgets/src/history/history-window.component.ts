import { Component, Endpoint, type ExtConfig } from 'nestjs-ext-components';
import { Window } from '../layout/window.component.js';
import type { Records } from '../model/records.js';
import type { HistoryWindowClient } from './history-window.client.js';
import { type HistoryLine, historyOf } from './row-history.js';

export interface HistoryWindowOptions {
  records: Records;
  rowKey: string;
}

const STRINGS = [
  'when',
  'who',
  'what',
  'field',
  'from',
  'to',
  'create',
  'update',
  'destroy',
  'import',
  'undo',
  'undone',
  'none',
  'undoThis',
  'confirm',
  'close',
  'changed',
];

/** Who changed what in one row. */
@Component({
  name: 'ExtWidgets.HistoryWindow',
  serverOnly: ['records', 'rowKey'],
  translations: STRINGS.map((key) => `history.${key}`),
  defaults: { modal: true, constrain: true, maximizable: true, width: 900, height: 460 },
})
export class HistoryWindow extends Window<HistoryWindowOptions, HistoryWindowClient> {
  @Endpoint({ readOnly: true }) read(): Promise<HistoryLine[]> {
    return historyOf(this.options.records, this.options.rowKey);
  }

  override async configureClient(config: ExtConfig & HistoryWindowOptions): Promise<void> {
    await super.configureClient(config);
    config.lines = await this.read();
  }
}
