import { escapeHtml, type Ext, html } from 'nestjs-ext-components/client';
import type { TableEntry } from '../sites/site-database.js';
import type { AdminClient } from './admin.client.js';

interface Entry {
  name: string;
  kind: TableEntry['kind'] | 'database';
}

const ICONS = {
  database: 'database',
  table: 'table',
  view: 'eye',
  unreadable: 'exclamation-triangle',
};

/** The list on the left: the databases, or the tables of one. Typing narrows it, and Enter opens the first. */
export class TableList {
  readonly config: Ext.Config;
  private entries: Entry[] = [];
  private shown: Entry[] = [];

  constructor(
    private readonly admin: AdminClient,
    private readonly choose: (entry: Entry) => void,
    showDatabases: () => void,
  ) {
    const onKey = (
      _field: unknown,
      event: { getKey(): number; ENTER: number; DOWN: number },
    ): void => {
      this.narrow();
      if (event.getKey() === event.ENTER && this.shown[0]) choose(this.shown[0]);
      if (event.getKey() === event.DOWN) this.grid.getView().focus();
    };
    const open = (_view: unknown, record: Ext.Model<Entry>): void => this.choose(record.data);
    const text = admin.t('findTable');
    this.config = {
      xtype: 'grid',
      itemId: 'tableList',
      cls: 'autocrud-list',
      region: 'west',
      title: '',
      width: 240,
      split: true,
      collapsible: true,
      hideHeaders: true,
      rowLines: false,
      emptyText: admin.t('noTables'),
      viewConfig: { stripeRows: false, deferEmptyText: false },
      store: { fields: [] },
      columns: [
        {
          dataIndex: 'name',
          flex: 1,
          renderer: (name: string, _cell: unknown, { data }: Ext.Model<Entry>) =>
            html`<i class="x-fa fa-${ICONS[data.kind]}"></i>${name}`,
        },
      ],
      tbar: [
        {
          itemId: 'back',
          icon: 'chevron-left',
          tooltip: admin.t('databases'),
          ariaLabel: admin.t('databases'),
          hidden: true,
          handler: showDatabases,
        },
        {
          xtype: 'textfield',
          name: 'findTable',
          inputType: 'search',
          flex: 1,
          emptyText: text,
          ariaLabel: text,
          listeners: { change: () => this.narrow(), specialkey: onKey },
        },
      ],
      listeners: {
        itemclick: open,
        itemkeydown: (
          view: unknown,
          record: Ext.Model<Entry>,
          _row: unknown,
          _index: unknown,
          event: { getKey(): number; ENTER: number },
        ) => void (event.getKey() === event.ENTER && open(view, record)),
      },
    };
  }

  show(title: string, entries: Entry[], canGoBack: boolean): void {
    this.entries = entries;
    this.grid.setTitle(escapeHtml(title));
    this.grid.down('#back')?.setHidden(!canGoBack);
    this.search.setValue('');
    this.narrow(true);
  }

  /** Marks a table, or none. */
  mark(name?: string): void {
    this.grid.setSelection(
      this.grid.getStore().getAt(this.shown.findIndex((entry) => entry.name === name)) ?? null,
    );
  }

  private get grid(): Ext.Grid<Entry> & { getView(): Ext.Component } {
    return this.admin.down('#tableList') as never;
  }

  private get search(): Ext.Field {
    return this.grid.down('textfield') as Ext.Field;
  }

  private narrow(isNew = false): void {
    const text = this.search.getValue().trim().toLowerCase();
    const found = this.entries.filter(({ name }) => name.toLowerCase().includes(text));
    // So that Enter opens `Track` rather than `PlaylistTrack`.
    const shown = [
      ...found.filter(({ name }) => name.toLowerCase() === text),
      ...found.filter(({ name }) => name.toLowerCase() !== text),
    ];
    if (
      !isNew &&
      shown.length === this.shown.length &&
      shown.every((entry, index) => entry === this.shown[index])
    )
      return;
    this.shown = shown;
    this.grid.getStore().loadData(shown.map((entry) => ({ ...entry })));
  }
}
