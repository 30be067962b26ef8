import { type Column, Ext, type Table } from '../ext/ext.browser.js';
import type { ColumnState } from './list.dto.js';

const SETTLE_MS = 300;

function columnsOf(table: Table): Column[] {
  return table
    .getColumnManager()
    .getColumns()
    .filter(({ layoutId }) => layoutId !== undefined);
}

export function captureColumns(table: Table): ColumnState[] {
  return columnsOf(table).map(({ layoutId, hidden, flex, width }) => ({
    id: layoutId as string,
    hidden,
    width: flex || width === undefined ? undefined : Math.round(width),
  }));
}

export function hasSameColumns(table: Table, states: ColumnState[]): boolean {
  const ids = columnsOf(table).map(({ layoutId }) => layoutId);
  return ids.length === states.length && states.every(({ id }) => ids.includes(id));
}

/** A column moves only among those of its own group. Any that `states` lacks stays in its place. */
export function restoreColumns(table: Table, states: ColumnState[]): void {
  const columns = columnsOf(table);
  const known = states.flatMap((state) => {
    const column = columns.find(({ layoutId }) => layoutId === state.id);
    return column ? [{ column, state }] : [];
  });

  Ext.suspendLayouts();
  for (const container of new Set(known.map(({ column }) => column.ownerCt))) {
    const own = known.map(({ column }) => column).filter(({ ownerCt }) => ownerCt === container);
    const next = [...own];
    const order = container.items
      .getRange()
      .map((item) => (own.includes(item as Column) ? (next.shift() as Column) : item));
    for (const [place, item] of order.entries()) {
      if (container.items.indexOf(item) !== place) container.insert(place, item);
    }
  }
  // Those to show first, since Ext JS will not hide the last one.
  for (const { column, state } of [...known].sort(
    (a, b) => Number(a.state.hidden) - Number(b.state.hidden),
  )) {
    column.flex =
      state.width === undefined
        ? ((column as Column & { initialConfig: Column }).initialConfig.flex ?? null)
        : null;
    if (state.width !== undefined) column.setWidth(state.width);
    if (column.hidden !== state.hidden) column.setHidden(state.hidden);
  }
  table.updateLayout();
  Ext.resumeLayouts(true);
  if (table.rendered) table.getView().refresh();
}

/** Tells of the columns once the user has finished changing them. */
export function watchColumns(table: Table, onChange: (columns: ColumnState[]) => void): void {
  let known = JSON.stringify(captureColumns(table));
  let timer: ReturnType<typeof setTimeout> | undefined;
  const check = (): void => {
    const columns = table.destroyed ? undefined : captureColumns(table);
    if (!columns || JSON.stringify(columns) === known) return;
    known = JSON.stringify(columns);
    onChange(columns);
  };
  for (const event of ['columnresize', 'columnmove', 'columnhide', 'columnshow']) {
    table.on(event, () => {
      clearTimeout(timer);
      timer = setTimeout(check, SETTLE_MS);
    });
  }
}
