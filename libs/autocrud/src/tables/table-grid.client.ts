import { type Endpoints, escapeHtml, Ext, type Html, html } from 'nestjs-ext-components/client';
import { GridClient, type RowRecord } from 'nestjs-ext-components/widgets/client';
import type { AdminClient } from '../admin/admin.client.js';
import type { Place } from '../admin/place.browser.js';
import type { Consequence } from '../sites/consequences.js';
import type { TableGrid } from './table-grid.component.js';

interface Cell {
  column: { dataIndex: string };
}

interface Click {
  target: HTMLElement;
  position: Cell;
  preventDefault(): void;
}

export class TableGridClient extends GridClient {
  declare readonly server: Endpoints<TableGrid>;
  declare private address: Place;

  override initComponent(): void {
    super.initComponent();
    this.on('itemclick', (_view, record: RowRecord, _row, _index, click: Click) => {
      if (!click.target.closest('.autocrud-follow')) return;
      click.preventDefault();
      void this.#follow(record.getId(), click.position.column.dataIndex);
    });
  }

  /** The related row's label, after an arrow that leads to it. */
  renderReference(_value: unknown, cell?: Cell, record?: RowRecord): Html | string {
    const spec = this.specOf(cell?.column?.dataIndex ?? '');
    if (!spec || !record || record.get(spec.valueName) === null) return '';
    // A key may refer to a row that is gone, where the database does not see to that.
    const text =
      this.format(record.get(spec.name), spec) ||
      this.format(record.get(spec.valueName), { kind: 'text' });
    return record.phantom
      ? text
      : html`<a href="#" class="autocrud-follow x-fa fa-arrow-circle-right" aria-label="${this.t('follow')}"></a>${text}`;
  }

  onFollow({ relation }: { relation: string }): Promise<void> {
    return this.#follow(this.selectedKeys()[0] as string, relation);
  }

  onShowAlone(): Promise<void> {
    return this.#admin.goTo({ ...this.address, row: this.selectedKeys()[0] });
  }

  protected override async confirmDeleting(keys: string[], question: string): Promise<boolean> {
    const consequences = await this.server.consequences(keys);
    const title = this.t('confirmDelete.title');
    const obstacles = consequences.filter(({ kind }) => kind === 'refuse');
    if (obstacles.length === 0 || keys.length > 1)
      return this.confirm(title, [question, ...this.#describe(consequences)]);
    Ext.Msg.alert(
      escapeHtml(title),
      [this.t('deleting.impossible'), ...this.#describe(obstacles)].map(escapeHtml).join('<br>'),
    );
    return false;
  }

  get #admin(): AdminClient {
    return this.up<AdminClient>('[isAutoCrud]') as AdminClient;
  }

  async #follow(key: string, relation: string): Promise<void> {
    const target = await this.server.follow(key, relation);
    if (target) await this.#admin.goTo({ ...this.address, ...target });
    else this.notify(this.t('noTarget'));
  }

  #describe(consequences: Consequence[]): string[] {
    return (['refuse', 'cascade', 'links', 'clear'] as const).flatMap((kind) => {
      const lines = consequences
        .filter((each) => each.kind === kind)
        .map(
          ({ table, count }) =>
            `• ${table === undefined ? this.t('deleting.elsewhere') : this.t('deleting.inTable', { table, count })}`,
        );
      return lines.length > 0 ? ['', this.t(`deleting.${kind}`), ...new Set(lines)] : [];
    });
  }
}
