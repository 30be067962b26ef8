import { isSame } from '../editors/entry.browser.js';
import type { RecordListClient } from '../list/record-list.client.js';
import type { GridClient } from './grid.client.js';

/** Keeps the key of the master's selected row in the detail's context, and calls `onChange` with each new one. */
export function followMaster(detail: GridClient, name: string, onChange: () => void): void {
  const master = detail.relative<RecordListClient & Pick<GridClient, 'context'>>(`../${name}`);
  let isAsking = false;

  function follow(): void {
    const [key, second] = master.selectedKeys();
    const keys =
      key === undefined || second !== undefined
        ? undefined
        : [key, ...(master.context.masterKeys ?? [])];
    if (isAsking || isSame(keys, detail.context.masterKeys)) return;
    if (detail.hasUnsavedChanges() && detail.confirmDiscard !== false) return void ask();
    detail.discardChanges();
    detail.context.masterKeys = keys;
    onChange();
  }

  /** Edits stay with the row under which they were typed, until the user gives them up. */
  async function ask(): Promise<void> {
    isAsking = true;
    const isConfirmed = await detail.confirmDiscarding();
    isAsking = false;
    if (detail.destroyed) return;
    if (isConfirmed) return follow();
    const earlier = master.getStore().getById(detail.context.masterKeys?.[0] ?? '');
    if (earlier) master.getSelectionModel().select(earlier);
  }

  detail.mon(master, 'selectionchange', follow);
  // A new row has its key only once it is saved.
  detail.mon(master, 'datachange', follow);
  follow();
}
