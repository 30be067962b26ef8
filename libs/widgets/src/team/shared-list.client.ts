import type { Endpoints } from 'nestjs-ext-components/client';
import type { ChangeSummary } from 'nestjs-ext-components/data';
import type { ExportFormat } from '../export/export-rows.js';
import { type Component, Ext, type Menu } from '../ext/ext.browser.js';
import { RecordListClient } from '../list/record-list.client.js';
import type { ListQuery } from '../model/protocol.js';
import type { SharedList } from './shared-list.js';

export abstract class SharedListClient extends RecordListClient {
  declare readonly server: Endpoints<SharedList<unknown, object, unknown, object>>;
  #undoMenu?: Menu & { showBy(control: Component): void };

  /** Shows what others have changed, and disturbs the user in nothing. */
  abstract showChanges(): void;

  /** That of the rows that show. */
  protected abstract currentQuery(): ListQuery;

  override initComponent(): void {
    super.initComponent();
    this.on('destroy', () => this.#undoMenu?.destroy());
  }

  async onExportAs({ format }: { format: ExportFormat }): Promise<void> {
    const columns = this.getVisibleColumns().flatMap(({ dataIndex = '' }) =>
      this.specOf(dataIndex)?.readable ? dataIndex : [],
    );
    const action = this.action('export');
    const text = action?.initialConfig.text as string;
    action?.setText(this.t('exporting'));
    action?.disable();
    await this.server.exportRows(format, this.currentQuery(), columns).finally(() => {
      if (this.destroyed) return;
      action?.setText(text);
      action?.enable();
    });
  }

  async onImport(): Promise<void> {
    (await this.loadChild('importWindow')).on('imported', () => this.afterChange());
  }

  async onHistory(): Promise<void> {
    await this.loadChild('historyWindow', { context: { key: this.selectedKeys()[0] } });
  }

  /** Lists the user's latest changes. */
  async onUndo(control: Component): Promise<void> {
    const changes = await this.server.recentChanges();
    if (this.destroyed) return;
    const items = changes.map((change) => ({
      text: this.#describe(change),
      handler: () => void this.undo(change.changeId),
    }));
    this.#undoMenu?.destroy();
    this.#undoMenu = Ext.create(
      this.toExtConfig({
        xtype: 'menu',
        plain: true,
        items: items.length > 0 ? items : [{ text: this.t('undo.none'), disabled: true }],
      }),
    );
    this.#undoMenu?.showBy(control.isVisible(true) ? control : this);
  }

  async undo(changeId: string): Promise<void> {
    await this.server.undoChange(changeId);
    if (this.destroyed) return;
    this.notify(this.t('undo.done'));
    this.afterChange();
  }

  #describe(change: ChangeSummary): string {
    const { at, source } = change;
    const counts = (['created', 'updated', 'deleted'] as const).flatMap((kind) =>
      change[kind] > 0 ? this.t(`undo.${kind}`, { count: change[kind] }) : [],
    );
    const what = counts.join(', ');
    return `${this.format(at, { kind: 'instant' })} – ${source === 'edit' ? what : this.t(`undo.${source}`, { what })}`;
  }
}
