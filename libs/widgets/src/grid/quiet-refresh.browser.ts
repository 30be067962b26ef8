import { isSame } from '../editors/entry.browser.js';
import { halvesOf, type RowRecord, type Table } from '../ext/ext.browser.js';
import type { Row } from '../model/protocol.js';
import { reloadInPlace } from './keep-place.browser.js';
import type { RowSource } from './row-source.browser.js';

interface Host {
  grid: Table & { showChanges(): void };
  /** Those with unsaved edits, or with an open editor. */
  editedRecords(): RowRecord[];
  /** The total and the summaries may have changed. */
  onRefreshed(): void;
}

/** Brings a grid up to date under the user's hands: no mask, and no change to selection, scroll or edits. */
export class QuietRefresh {
  /** Rows have come, gone or moved, which has to wait until the edits are over. */
  isOwed = false;
  /** The selected rows that are too far away to be read again. */
  readonly farSelection: RowRecord[] = [];

  constructor(private readonly host: Host) {}

  async refresh(source: RowSource): Promise<void> {
    const { grid } = this.host;
    const store = grid.getStore();
    this.isOwed = false;
    if (store.loading)
      return store.on(
        'load',
        () => setTimeout(() => grid.destroyed || grid.showChanges()),
        undefined,
        { single: true },
      );
    if (store.isBufferedStore) return this.reloadWindow();

    const limit = store.getPageSize();
    const loaded = await source
      .readAgain((store.currentPage - 1) * limit, limit)
      .catch(() => undefined);
    if (!loaded || grid.destroyed) return;
    this.merge(loaded.rows as Row[]);
    this.host.onRefreshed();
  }

  /** A grid that scrolls without end has no edits. */
  private reloadWindow(): void {
    const { grid } = this.host;
    const masks = [grid, ...halvesOf(grid)].flatMap((half) => half.getView().loadMask ?? []);
    for (const mask of masks) mask.disabled = true;
    grid.getStore().on('load', () => masks.forEach((mask) => (mask.disabled = false)), undefined, {
      single: true,
    });
    const view = halvesOf(grid)[0]?.getView();
    this.farSelection.push(...grid.getSelection().filter((record) => !view?.getNode(record)));
    reloadInPlace(grid);
  }

  private merge(rows: Row[]): void {
    const store = this.host.grid.getStore();
    const edited = this.host.editedRecords();
    const known = store.getRange().filter(({ phantom }) => !phantom);
    const records = rows.map((row) => {
      const record = (row._key !== undefined && store.getById(row._key)) || undefined;
      // An edited row keeps the values that it started from, so that saving it finds a conflict.
      const changed =
        record && !edited.includes(record)
          ? Object.entries(row).filter(([name, value]) => !isSame(value, record.get(name)))
          : [];
      if (changed.length > 0) record?.set(Object.fromEntries(changed), { commit: true });
      return record;
    });
    if (
      records.length === known.length &&
      records.every((record, index) => record === known[index])
    )
      return;
    if (edited.length > 0) this.isOwed = true;
    else store.loadData(rows.map((row, index) => records[index] ?? row));
  }
}
