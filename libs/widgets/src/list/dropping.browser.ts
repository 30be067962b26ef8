import { halvesOf, type RowRecord, type Table } from '../ext/ext.browser.js';

/** Hands each drop of saved rows to `move`, and leaves them where they are until the server has moved them. */
export function onDrop<Item extends RowRecord>(
  table: Table,
  move: (dragged: Item[], target: Item, side: string) => void,
): void {
  const beforeDrop = (
    _node: unknown,
    { records }: { records: Item[] },
    target: Item | undefined,
    side: string,
    drop: { cancelDrop(): void },
  ): void => {
    drop.cancelDrop();
    const isSaved = target && ![target, ...records].some(({ phantom }) => phantom);
    if (isSaved && !records.includes(target)) move(records, target, side);
  };
  for (const half of halvesOf(table)) half.getView().on('beforedrop', beforeDrop);
}
