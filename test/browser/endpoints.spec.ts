import {
  child,
  Component,
  ComponentSession,
  Endpoint,
  ExtComponent,
  ExtError,
} from 'nestjs-ext-components';
import { gate, startApp, useApp } from '../support/app.js';
import { eventually, useBrowser } from '../support/browser.js';

let applied = [];
let held = gate();
let dropReplies = 0;

@Component()
class Adder extends ExtComponent {
  @Endpoint() ping() {
    return 'pong';
  }
}

@Component({
  defaults: { title: 'Worker', items: [child(Adder, { itemId: 'adder' })] },
  clientMembers: {
    note(...values) {
      (this.notes ??= []).push(values);
    },
  },
})
class Worker extends ExtComponent {
  constructor(private readonly session: ComponentSession<{ total: number }>) {
    super();
  }
  @Endpoint() echo(...values: unknown[]) {
    return values;
  }
  @Endpoint() answer() {
    return 42;
  }
  @Endpoint() nothing() {}
  @Endpoint() queue() {
    this.client.note('first', 1, { deep: [true] }, new Date(0));
    this.client.note();
    this.client.note('first', 1, { deep: [true] }, new Date(0));
  }
  @Endpoint() misdirect() {
    this.client.noSuchMethod();
    this.client.child('noSuchChild').setTitle('x');
    this.client.setTitle('Carried on');
  }
  @Endpoint() greet() {
    this.client.setTitle('Hello world');
  }
  @Endpoint() async add(amount: number) {
    const total = ((await this.session.get('total')) ?? 0) + amount;
    await this.session.set('total', total);
    return total;
  }
  @Endpoint() apply(number: number) {
    applied.push(number);
    if (dropReplies-- > 0) this.request.socket.destroy();
    return applied.length;
  }
  @Endpoint() refuse() {
    throw new ExtError('REJECTED', 'Out of stock', { product: 7 });
  }
  @Endpoint() crash() {
    throw new Error('SELECT secret FROM vault');
  }
  @Endpoint() hang() {
    return held.opened;
  }
  @Endpoint({ batched: false }) slowReport() {
    return held.opened;
  }
  @Endpoint({ readOnly: true }) look() {
    return 'seen';
  }
}

@Component()
class SubWorker extends Worker {
  greet() {
    super.greet();
    this.client.queued[0].args[0] += ' plus';
  }
  answer() {
    return super.answer() + 1;
  }
}

const providers = [Adder, Worker, SubWorker];
const browser = useBrowser();
const app = useApp({ providers });

beforeEach(() => {
  applied = [];
  held = gate();
  dropReplies = 0;
});
afterEach(() => held.open());

const outcomeOf = (tab, endpoint) =>
  tab.run(
    (root, name) =>
      new Promise((resolve) =>
        root.server[name](
          (error, success) => (
            resolve({ code: error.code, message: error.message, data: error.data, success }),
            false
          ),
        ),
      ),
    endpoint,
  );

describe('calls', () => {
  it('passes no arguments, scalars, arrays and objects, in order', async () => {
    const tab = await browser.open(app, 'Worker');
    const sent = [[], ['one', 'two', 'three'], [[1, 2], { a: { b: null } }, false]];
    expect(
      await tab.run((root, all) => Promise.all(all.map((args) => root.server.echo(...args))), sent),
    ).toEqual(sent);
  });

  it('gives a callback the result and a flag, in the component’s scope or a given one', async () => {
    const tab = await browser.open(app, 'Worker');
    const seen = await tab.run(async (root) => {
      const calls = [];
      function record(result, success) {
        calls.push([result, success, this.id]);
      }
      root.server.answer(record);
      root.server.nothing(record);
      await root.server.echo(1, record, { id: 'other' });
      return calls;
    });
    expect(seen).toEqual([
      [42, true, 'worker'],
      [undefined, true, 'worker'],
      [[1], true, 'other'],
    ]);
  });

  it('runs queued calls in order, before the callback', async () => {
    const tab = await browser.open(app, 'Worker');
    await tab.run((root) => root.server.queue(() => root.note('callback')));
    const first = ['first', 1, { deep: [true] }, new Date(0)];
    expect(await tab.run((root) => root.notes)).toEqual([first, [], first, ['callback']]);
  });

  it('names an unknown method or child in a queued call, and runs the rest', async () => {
    const tab = await browser.open(app, 'Worker');
    await tab.run((root) => root.server.misdirect());
    await tab.expectError(/no client method "noSuchMethod"/);
    await tab.expectError(/no component at "noSuchChild"/);
    await tab.sees('Carried on');
  });

  it('lets a subclass wrap an endpoint and change what it queued', async () => {
    const tab = await browser.open(app, 'SubWorker');
    expect(
      await tab.run(async (root) => [
        await root.server.answer(),
        await root.server.look(),
        await root.server.greet(),
      ]),
    ).toEqual([43, 'seen', undefined]);
    await tab.sees('Hello world plus');
  });

  it('ignores the queued calls of a component that was closed meanwhile', async () => {
    const tab = await browser.open(app, 'Worker');
    const outcome = await tab.run((root) => {
      const call = root.server.greet();
      root.destroy();
      return call.then(() => 'settled');
    });
    expect(outcome).toBe('settled');
  });
});

describe('batches', () => {
  it('sends calls made together in one request, across components, and keeps their order', async () => {
    const tab = await browser.open(app, 'Worker');
    const results = await tab.run(async (root) => {
      const seen = [];
      for (let count = 0; count < 7; count++) root.server.add(1, (total) => seen.push(total));
      await root.relative('adder').server.ping((reply) => seen.push(reply));
      return seen;
    });
    expect(results).toEqual([1, 2, 3, 4, 5, 6, 7, 'pong']);
    expect(tab.batches.map((batch) => batch.length)).toEqual([8]);
  });

  it('runs the other callbacks when one throws', async () => {
    const tab = await browser.open(app, 'Worker');
    const result = await tab.run((root) => {
      root.server.answer(() => {
        throw new Error('A broken callback');
      });
      return root.server.look();
    });
    expect(result).toBe('seen');
    await tab.expectError(/A broken callback/);
  });

  it('splits a batch at the server’s limits, so that only a call too large by itself fails', async () => {
    const small = await startApp({
      providers,
      options: { limits: { batchCalls: 3, bodyBytes: 5000 } },
    });
    const tab = await browser.open(small, 'Worker');
    const results = await tab.run((root) => {
      const sizes = [1, 1, 1, 1, 6000, 1];
      return Promise.all(
        sizes.map((size) =>
          root.server.echo('x'.repeat(size)).then(
            () => 'ok',
            ({ code }) => code,
          ),
        ),
      );
    });
    expect(results).toEqual(['ok', 'ok', 'ok', 'ok', 'LIMIT_EXCEEDED', 'ok']);
    expect(tab.batches.map((batch) => batch.length)).toEqual([3, 1, 1, 1]);
    await tab.expectError(/413/);
  });

  it('lets other calls pass one that is not batched', async () => {
    const tab = await browser.open(app, 'Worker');
    expect(
      await tab.run((root) => Promise.race([root.server.slowReport(), root.server.answer()])),
    ).toBe(42);
  });
});

describe('resending', () => {
  const retrying = useApp({ providers, options: { retries: 2 } });

  it('keeps the order when requests fail and are retried', async () => {
    const tab = await browser.open(retrying, 'Worker');
    const failing = new Set([2, 4]);
    await tab.page.route('**/router', (route) => {
      const numbers = route
        .request()
        .postDataJSON()
        .map(({ data }) => data.args[0]);
      return numbers.some((number) => failing.delete(number)) ? route.abort() : route.continue();
    });
    await tab.run(async (root) => {
      const calls = [];
      for (const number of [1, 2, 3, 4, 5]) {
        calls.push(root.server.apply(number));
        await new Promise((resolve) => setTimeout(resolve, 30));
      }
      await Promise.all(calls);
    });
    expect(applied).toEqual([1, 2, 3, 4, 5]);
    expect(failing.size).toBe(0);
    await tab.expectError(/ERR_FAILED/);
  });

  it('runs a call once although its reply is dropped and it is sent again', async () => {
    const tab = await browser.open(retrying, 'Worker');
    let deliveries = 0;
    retrying.app.getHttpServer().on('request', ({ method }) => method === 'POST' && deliveries++);
    dropReplies = 1;
    expect(await tab.run((root) => root.server.apply(9))).toBe(1);
    expect(deliveries).toBeGreaterThan(1);
    expect(applied).toEqual([9]);
    // Chromium resends by itself on a connection that it had used before, and otherwise logs this.
    if (tab.batches.length > 1) await tab.expectError(/ERR_(EMPTY_RESPONSE|CONNECTION_RESET)/);
  });

  it.each([
    ['no retries by default', app, 1],
    ['the configured retries', retrying, 3],
  ])('gives up after %s', async (_name, target, attempts) => {
    const tab = await browser.open(target, 'Worker');
    await tab.page.route('**/router', (route) => route.abort());
    expect(await outcomeOf(tab, 'answer')).toMatchObject({ code: 'NETWORK', success: false });
    expect(tab.batches).toHaveLength(attempts);
    await tab.expectError(/ERR_FAILED/);
  });
});

describe('failures', () => {
  it('names an unknown endpoint or child', async () => {
    const tab = await browser.open(app, 'Worker');
    expect(await outcomeOf(tab, 'nope')).toMatchObject({
      code: 'UNKNOWN_METHOD',
      message: 'Worker has no endpoint "nope".',
      success: false,
    });
    await tab.page.route('**/router', (route) =>
      route.continue({
        postData: route.request().postData().replace('"path":[]', '"path":[{"name":"gone"}]'),
      }),
    );
    expect(await outcomeOf(tab, 'answer')).toMatchObject({
      code: 'UNKNOWN_CHILD',
      message: 'Worker has no child "gone".',
      success: false,
    });
  });

  it('passes on an endpoint’s own error, and only the id of an unexpected one', async () => {
    const tab = await browser.open(app, 'Worker');
    expect(await outcomeOf(tab, 'refuse')).toEqual({
      code: 'REJECTED',
      message: 'Out of stock',
      data: { product: 7 },
      success: false,
    });
    const crash = await outcomeOf(tab, 'crash');
    expect(crash).toMatchObject({ code: 'INTERNAL', success: false });
    expect(JSON.stringify(crash)).not.toContain('vault');
  });

  it('gives up on a call that outlasts the timeout, and goes on to the next', async () => {
    const tab = await browser.open(
      await startApp({ providers, options: { timeout: 1500 } }),
      'Worker',
    );
    expect(await outcomeOf(tab, 'hang')).toMatchObject({ code: 'TIMEOUT', success: false });
    expect(await tab.run((root) => root.server.answer())).toBe(42);
  });

  it('fires an application-wide event and notifies, unless the callback returns false', async () => {
    const tab = await browser.open(app, 'Worker');
    await tab.run(
      (root) =>
        void Ext.on('endpointfailure', (error, component) => root.note(error.code, component.id)),
    );
    await outcomeOf(tab, 'nope');
    expect(await tab.run((root) => root.notes)).toBeUndefined();

    await tab.run((root) => void root.server.refuse());
    await tab.sees('Out of stock');
    expect(await tab.run((root) => root.notes)).toEqual([['REJECTED', 'worker']]);
    expect(await tab.text(/no endpoint/).count()).toBe(0);
  });
});

describe('an expired page', () => {
  const signIn = (value) => browser.context().addCookies([{ name: 'user', value, url: app.url }]);

  it('runs nothing once another user has signed in, and tells an overridable hook', async () => {
    await signIn('ann');
    const tab = await browser.open(app, 'Worker');
    await signIn('bob');
    await tab.run((root) => {
      root.onSessionExpired = (error) => root.note(error.code);
      root.server.apply(1);
    });
    await eventually(async () =>
      expect(await tab.run((root) => root.notes)).toEqual([['SESSION_EXPIRED']]),
    );
    expect(applied).toEqual([]);
  });

  it('offers to reload when the browser session is gone', async () => {
    const tab = await browser.open(app, 'Worker');
    await browser.context().clearCookies();
    await tab.run((root) => void root.server.apply(1));
    await tab.sees('Session expired');
    await Promise.all([tab.page.waitForEvent('load'), tab.click('Yes')]);
    await tab.ready();
    expect(await tab.run((root) => root.server.apply(2))).toBe(1);
  });
});
