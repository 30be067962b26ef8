import { TotalsCache } from './totals-cache.js';
import { type Counted, settledTotal, type Total, totalOf } from './totals.js';

interface Shared {
  /** The total, or an estimate of none if the count is slow. */
  answer: Promise<Total>;
  /** The count, while it is under way. */
  counting?: Promise<Total>;
  countedAt: number;
}

const CHEAP_TO_COUNT = 1000;
const PATIENCE_MS = 200;
const shared = new TotalsCache<Shared>();

/** Like `totalOf`, but pages share a count for `maxAge` milliseconds, and do not wait for a slow one. */
export async function sharedTotal(counted: Counted, maxAge: number): Promise<Total> {
  if (maxAge === 0 || counted.table.database.outcome) return totalOf(counted);

  const slot = shared.slotOf(counted);
  const last = slot.get();
  if (last && (last.counting || Date.now() < last.countedAt + maxAge))
    return { total: (await last.answer).total, totalIsEstimate: true };

  const counting = totalOf(counted);
  const answer = new Promise<Total>((resolve, reject) => {
    const timer = setTimeout(resolve, PATIENCE_MS, { total: 0, totalIsEstimate: true });
    void counting.then(resolve, reject).finally(() => clearTimeout(timer));
  });
  slot.set({ answer, counting, countedAt: 0 });
  counting.then(({ total }) => {
    if (total > CHEAP_TO_COUNT) slot.set({ answer: counting, countedAt: Date.now() });
    else slot.clear();
  }, slot.clear);
  return answer;
}

/** Like `settledTotal`, but takes over the count that a page has stopped waiting for. */
export async function finishedTotal(counted: Counted): Promise<number> {
  const counting = counted.table.database.outcome
    ? undefined
    : shared.slotOf(counted).get()?.counting;
  const found = await counting;
  return found && !found.totalIsEstimate ? found.total : settledTotal(counted);
}
