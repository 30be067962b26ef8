import { Component, Endpoint, ExtComponent, MemoryStore } from 'nestjs-ext-components';
import { gate, startApp } from '../support/app.js';
import { failure } from '../support/driver.js';
import { post, WirePage } from '../support/wire.js';

let runs, started, held;

@Component()
class Till extends ExtComponent {
  @Endpoint() async charge(amount: number) {
    runs++;
    started.open();
    await held.opened;
    this.client.setTitle(`Charged ${amount}`);
    return runs;
  }
  @Endpoint() chargeAndDrop() {
    this.request.socket.destroy();
    return ++runs;
  }
  @Endpoint() chargeAndFail() {
    throw new Error(`Failure ${++runs}`);
  }
  @Endpoint() chargeWithLongReceipt() {
    return `${++runs}`.repeat(2_000_000);
  }
  @Endpoint({ readOnly: true }) balance() {
    return ++runs;
  }
}

const secret = 'a secret that both of the nodes share';
const startNode = (store?) => startApp({ providers: [Till], options: { secret, store } });
const openTill = async (store?) => WirePage.open(await startNode(store), '/pages/Till');

beforeEach(() => {
  runs = 0;
  started = gate();
  held = gate();
});

it('gives a repeat the reply that was dropped, without running the call again', async () => {
  const page = await openTill();
  const call = page.envelope('chargeAndDrop');
  await expect(page.send(call)).rejects.toThrow('fetch failed');
  expect((await page.send(call)).result.value).toBe(1);
  expect(runs).toBe(1);
});

it('makes a repeat wait for a call that is still running', async () => {
  const page = await openTill();
  const call = page.envelope('charge', [5]);
  const replies = Promise.all([
    page.send(call),
    page.send([call]),
    started.opened.then(() => page.send(call)),
  ]);
  await started.opened;
  held.open();
  const [first, [second], third] = await replies;
  expect(first.result).toEqual({
    value: 1,
    calls: [{ path: [], method: 'setTitle', args: ['Charged 5'] }],
  });
  expect([second, third, runs]).toEqual([first, first, 1]);
});

it('repeats a failure instead of trying again', async () => {
  const page = await openTill();
  const call = page.envelope('chargeAndFail');
  expect(await page.send(call)).toEqual(await page.send(call));
  expect(runs).toBe(1);
});

it('runs calls that only share a tid: from another page, or with other arguments', async () => {
  held.open();
  const app = await startNode();
  const [one, other] = [
    await WirePage.open(app, '/pages/Till'),
    await WirePage.open(app, '/pages/Till'),
  ];
  await one.send({ ...one.envelope('charge', [5]), tid: 1 });
  await one.send({ ...one.envelope('charge', [6]), tid: 1 });
  await other.send({ ...other.envelope('charge', [5]), tid: 1 });
  expect(runs).toBe(3);
});

it('does not hand a recorded reply to another browser', async () => {
  held.open();
  const page = await openTill();
  const call = page.envelope('charge', [5]);
  await page.send(call);
  expect(await page.send(call, { cookie: '' })).toMatchObject(failure('SESSION_EXPIRED'));
});

it('keeps no record of a read-only call, and lets no other call pose as one', async () => {
  const page = await openTill();
  const read = { ...page.envelope('balance'), method: 'read' };
  expect([(await page.send(read)).result.value, (await page.send(read)).result.value]).toEqual([
    1, 2,
  ]);
  expect(await page.send({ ...page.envelope('charge', [1]), method: 'read' })).toMatchObject(
    failure('BAD_REQUEST', 'Till.charge is not read-only'),
  );
});

it('does not run a call again whose reply was too large to keep', async () => {
  const page = await openTill();
  const call = page.envelope('chargeWithLongReceipt');
  expect((await page.send(call)).result.value).toHaveLength(2_000_000);
  expect(await page.send(call)).toMatchObject(failure('OUTCOME_UNKNOWN', 'has run'));
  expect(runs).toBe(1);
});

it('runs nothing while the store cannot record it', async () => {
  const store = Object.assign(new MemoryStore(), {
    write: () => Promise.reject(new Error('down')),
  });
  expect(await (await openTill(store)).call('charge', 1)).toMatchObject(failure('INTERNAL'));
  expect(runs).toBe(0);
});

describe('on another node that shares the store', () => {
  async function startOnOneResendToOther() {
    const store = new MemoryStore();
    const [page, other] = [await openTill(store), await startNode(store)];
    const call = page.envelope('charge', [5]);
    const first = page.send(call);
    await started.opened;
    return { first, repeat: post(`${other.url}/ext/api/router`, call, page.headers) };
  }

  it('a repeat gets the first reply', async () => {
    const { first, repeat } = await startOnOneResendToOther();
    held.open();
    expect((await repeat).body).toEqual(await first);
    expect(runs).toBe(1);
  });

  it('a repeat hears that the outcome is unknown if the first node never finishes', async () => {
    const { first, repeat } = await startOnOneResendToOther();
    expect((await repeat).body).toMatchObject(failure('OUTCOME_UNKNOWN'));
    expect(runs).toBe(1);
    held.open();
    await first;
  });
});
