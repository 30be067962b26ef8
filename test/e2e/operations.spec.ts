import { Logger } from '@nestjs/common';
import { Child, Component, Endpoint, ExtComponent, ExtError } from 'nestjs-ext-components';
import { DirectAction, DirectMethod } from 'nestjs-ext-components/direct';
import { gate, PLATFORMS, startApp } from '../support/app.js';
import { eventually } from '../support/browser.js';
import { post, rpc, WirePage } from '../support/wire.js';

let [entered, held] = [gate(), gate()];

@Component()
class Lines extends ExtComponent {
  @Endpoint() add(_secret: string) {}
  @Endpoint() refuse() {
    throw new ExtError('REJECTED', 'No.');
  }
}

@Component()
class Order extends ExtComponent {
  @Child(() => Lines) lines() {
    return {};
  }
  @Endpoint() async slow() {
    entered.open();
    await held.opened;
    return 'done';
  }
}

@DirectAction()
class Calculator {
  @DirectMethod() one() {
    return 1;
  }
}

const providers = [Order, Lines, Calculator];

describe('the log', () => {
  afterEach(() => Reflect.set(Logger, 'logLevels', undefined));

  async function linesOf(options: object, levels?: string[]) {
    const app = await startApp({ providers, options });
    const lines = [];
    const keep = (level) => (text, context) =>
      context === 'ExtCalls' && lines.push(`${level} ${text.replace(/ \d+\.\d ms$/, ' … ms')}`);
    if (levels) app.app.useLogger(levels);
    app.app.useLogger({ log: keep('log'), verbose: keep('verbose'), warn() {}, error() {} });
    const page = await WirePage.open(app, '/pages/Order');
    await page.send([
      page.envelope('lines/add', ['hush']),
      page.envelope('lines/refuse'),
      page.envelope('x\nforged'),
      rpc('Calculator', 'one'),
    ]);
    return lines;
  }

  it('is quiet by default', async () => expect(await linesOf({})).toEqual([]));

  it('has component, endpoint, outcome and duration of each call once the application asks for verbose', async () => {
    expect(await linesOf({}, ['error', 'verbose'])).toEqual([
      'verbose Lines.add OK … ms',
      'verbose Lines.refuse REJECTED … ms',
      'verbose Order.x?forged UNKNOWN_METHOD … ms',
      'verbose Calculator.one OK … ms',
    ]);
  });

  it('takes another level', async () =>
    expect((await linesOf({ logCalls: 'log' }))[0]).toBe('log Lines.add OK … ms'));
});

describe.each(PLATFORMS)('a shutdown on %s', (platform) => {
  beforeEach(() => void ([entered, held] = [gate(), gate()]));

  it('finishes the calls under way, and starts no other', async () => {
    const app = await startApp({ providers, platform });
    const page = await WirePage.open(app, '/pages/Order');
    const reply = page.call('slow');
    await entered.opened;
    const closed = app.app.close();
    await eventually(async () =>
      expect((await post(page.router, rpc('Calculator', 'one'))).body.code).toBe('UNAVAILABLE'),
    );
    held.open();
    expect((await reply).result.value).toBe('done');
    await closed;
  });

  it('does not wait for ever', async () => {
    const app = await startApp({ providers, platform, options: { shutdownTimeout: 50 } });
    const reply = (await WirePage.open(app, '/pages/Order')).call('slow').catch(() => 'cut off');
    await entered.opened;
    await app.app.close();
    expect(await reply).toBe('cut off');
  });
});
