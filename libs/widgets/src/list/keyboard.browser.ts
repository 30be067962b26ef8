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
