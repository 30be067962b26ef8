import type { Endpoints, Ext as Runtime } from 'nestjs-ext-components/client';
import type { Config } from '../ext/ext.browser.js';
import { WindowClient } from '../layout/window.client.js';
import type { SharedListClient } from '../team/shared-list.client.js';
import type { HistoryWindow } from './history-window.component.js';
import type { ChangedValue, HistoryLine } from './row-history.js';

type Lines = Runtime.Grid<Config & { line: HistoryLine }>;

export class HistoryWindowClient extends WindowClient {
  declare readonly server: Endpoints<HistoryWindow>;
  declare private lines: HistoryLine[];

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    const sizes = {
      when: { width: 160 },
      who: { width: 110 },
      what: { width: 150 },
      field: { width: 120 },
      from: { flex: 1 },
      to: { flex: 1 },
    };
    const grid = {
      xtype: 'grid',
      emptyText: this.#text('none'),
      rowLines: false,
      viewConfig: {
        deferEmptyText: false,
        stripeRows: false,
        getRowClass: ({ data }: { data: Config }) => (data.when ? 'ec-history-start' : ''),
      },
      store: { fields: [] },
      columns: Object.entries(sizes).map(([dataIndex, size]) => ({
        dataIndex,
        text: this.#text(dataIndex),
        sortable: false,
        menuDisabled: true,
        cellWrap: true,
        ...size,
      })),
      listeners: {
        selectionchange: () => this.down('#undo')?.setDisabled(!this.#selected?.canUndo),
      },
    };
    const buttons = [
      {
        itemId: 'undo',
        text: this.#text('undoThis'),
        icon: 'undo',
        disabled: true,
        handler: () => void this.#undo(),
      },
      { text: this.#text('close'), handler: () => this.close() },
    ];
    Object.assign(config, this.toExtConfig({ items: [grid], buttons }));
  }

  override afterConstruct(): void {
    this.#show(this.lines);
  }

  async #undo(): Promise<void> {
    const line = this.#selected;
    if (!line || !(await this.#list.confirm(this.#text('undoThis'), this.#text('confirm')))) return;
    await this.#list.undo(line.changeId);
    // Undoing its creation has deleted the row.
    if (line.operation === 'create') return this.close();
    const lines = await this.server.read();
    if (!this.destroyed) this.#show(lines);
  }

  #show(lines: HistoryLine[]): void {
    const list = this.#list;
    const cellsOf = (value: ChangedValue): Config => ({
      field: value.label,
      from: value.isFile ? '' : list.format(value.from, value),
      to: value.isFile ? this.#text('changed') : list.format(value.to, value),
    });
    const rows = lines.flatMap((line) => {
      const { at, userName: who, operation, source, isUndone, values } = line;
      const notes = [...(source === 'edit' ? [] : [source]), ...(isUndone ? ['undone'] : [])].map(
        (key) => this.#text(key),
      );
      const what = this.#text(operation) + (notes.length > 0 ? ` (${notes.join(', ')})` : '');
      const [first, ...rest] = values.map(cellsOf);
      return [{ ...first, when: list.format(at, { kind: 'instant' }), who, what }, ...rest].map(
        (cells) => ({ ...cells, line }),
      );
    });
    this.down<Lines>('grid')?.getStore().loadData(rows);
  }

  get #selected(): HistoryLine | undefined {
    return this.down<Lines>('grid')?.getSelection()[0]?.data.line;
  }

  get #list(): SharedListClient {
    return this.relative<SharedListClient>('..');
  }

  #text(key: string): string {
    return this.t(`history.${key}`);
  }
}
