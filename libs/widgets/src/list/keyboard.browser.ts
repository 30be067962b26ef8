import { cellAt, halvesOf, type Table } from '../ext/ext.browser.js';

/** The action that a key stands for in a grid or a tree. */
export function actionForKey(event: KeyboardEvent): string | undefined {
  const { key, code, altKey, ctrlKey, metaKey } = event;
  if ((ctrlKey || metaKey) && key.toLowerCase() === 's') return 'apply';
  if (altKey && !ctrlKey && code === 'KeyN') return 'add';

  // The others belong to whatever is being typed into or pressed.
  const target = event.target as HTMLElement;
  if (altKey || ctrlKey || metaKey || !target.matches('.x-grid-cell, .x-grid-view, .x-tree-view'))
    return undefined;
  if (key === 'Insert') return 'add';
  if (key === 'Delete') return 'delete';
  if (key === 'Escape') return 'revert';
  const hasControls = target.querySelector('a[href], .x-action-col-icon') !== null;
  return key === 'F2' || (key === 'Enter' && !hasControls) ? 'edit' : undefined;
}

/** The focus is lost with the window, the mask or the row that had it, and the keys with the focus. */
export function restoreFocus(table: Table): void {
  setTimeout(() => {
    const focused = document.activeElement as HTMLElement;
    const isAdrift =
      table.el?.dom.contains(focused) &&
      focused.matches('.x-mask, .x-grid-view, .x-tree-view, .x-column-header');
    const isLost = isAdrift || focused === document.body || !focused.checkVisibility();
    if (table.destroyed || !isLost || !table.isVisible(true)) return;
    const [[record], [column]] = [table.getSelection(), table.getVisibleColumns()];
    if (record && column?.getView().getNode(record))
      table.getNavigationModel().setPosition(cellAt(record, column));
    else halvesOf(table).at(-1)?.getView().focus();
  });
}
