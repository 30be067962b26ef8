import { openPage, send, valueOf } from './page.js';
import { figure, printTable } from './report.js';

const SESSIONS = 20_000;
const CALLS_EACH = 10;
const STEPS = 5;

/** Each session keeps 2 kB, so that the stores fill up. Every call is recorded. */
export async function measureMemory(servers) {
  const { url, stop } = await servers.fresh('ours');
  const heap = async () => figure((await send({ url: `${url}/heap` })).heapUsed / 1e6);
  let started = 0;
  async function visitors(until) {
    while (started < until) {
      const greeting = String(started++).padEnd(2000, '.');
      const call = await openPage(url, 'Root', ['branch', 'leaf']);
      valueOf(await send(call('remember', [greeting], { isRecorded: true })));
      valueOf(await send(call('greetOnce', ['Ada'], { isRecorded: true, batch: CALLS_EACH - 1 })));
    }
  }

  const samples = [[0, await heap()]];
  for (let step = 1; step <= STEPS; step++) {
    await Promise.all(Array.from({ length: 8 }, () => visitors((SESSIONS * step) / STEPS)));
    samples.push([figure(started * CALLS_EACH), await heap()]);
  }
  stop();
  printTable(
    'Memory with 20,000 sessions',
    ['Calls', ...samples.map(([calls]) => calls)],
    [['Heap after collection, MB', ...samples.map(([, size]) => size)]],
  );
}
