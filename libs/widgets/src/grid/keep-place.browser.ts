// What keeps the user's place in a grid whose rows are read anew.
import {
  cellAt,
  type Column,
  FIRST,
  halvesOf,
  prototypeOf,
  type RowRecord,
  type Table,
  type View,
} from '../ext/ext.browser.js';

interface TableView extends View {
  readonly ownerGrid: Table;
  readonly actionableMode?: boolean;
  getScrollY(): number;
  setScrollY(y: number): void;
  getNavigationModel(): {
    getPosition(isExact: true): { record?: RowRecord; rowIdx: number; column: Column } | null;
    setPosition(
      position: object,
      column: null,
      event: null,
      suppressEvent: null,
      keepsSelection: true,
    ): void;
  };
  saveFocusState(): () => void;
}

/** A member of the view. Ext's own looks for the very same record, and without it jumps to a row near the top. */
export function saveFocusState(this: TableView): () => void {
  const navigation = this.getNavigationModel();
  const { record, rowIdx = 0, column } = navigation.getPosition(true) ?? {};
  const hasFocus = this.el?.dom.contains(document.activeElement) && column?.getView() === this;
  const restore = prototypeOf<TableView>('Ext.view.Table').saveFocusState.call(this);
  if (!hasFocus || !record || !column || this.actionableMode) return restore;

  return () => {
    const store = this.ownerGrid.getStore();
    const { startIndex, endIndex } = this.all;
    const same = store.getById(record.getId());
    const target =
      same && this.getNode(same)
        ? same
        : store.getAt(Math.max(startIndex, Math.min(rowIdx, endIndex)));
    if (!target || !this.getNode(target)) return restore();
    const y = this.getScrollY();
    navigation.setPosition(cellAt(target, column), null, null, null, true);
    this.setScrollY(y);
  };
}

/** Reads the visible part of a buffered store anew. Its own `reload` fails on a single row, and after a failed read. */
export function reloadInPlace(grid: Table): void {
  const store = grid.getStore();
  const first = halvesOf(grid)[0]?.getView().all.startIndex ?? 0;
  // It forgets its total meanwhile, and any layout would then scroll to the top.
  const total = store.getCount();
  store.getCount = () => store.totalCount ?? total;
  store.on('load', () => Reflect.deleteProperty(store, 'getCount'), undefined, {
    single: true,
    ...FIRST,
  });
  store.getData().clear(true);
  store.loadPage(Math.floor(first / store.getPageSize()) + 1);
}

/** A buffered store keeps selected records that it no longer has, whether they are gone or, like `kept`, only far away. */
export function renewSelection(grid: Table, kept: RowRecord[]): void {
  const store = grid.getStore();
  const selected = grid.getSelection();
  if (!store.isBufferedStore || selected.length === 0) return;
  const renewed = selected.flatMap(
    (record) => store.getById(record.getId()) ?? (kept.includes(record) ? record : []),
  );
  const model = grid.getSelectionModel();
  const gone = selected.filter(
    (record) => !renewed.some((each) => each.getId() === record.getId()),
  );
  if (renewed.length === 0) model.deselectAll();
  else if (kept.length > 0) model.deselect(gone);
  else if (gone.length > 0 || renewed.some((record, index) => record !== selected[index]))
    model.select(renewed);
}
