import { Component, Endpoint, ExtComponent, ExtError } from 'nestjs-ext-components';
import { startApp, useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component()
class Herald extends ExtComponent {
  @Endpoint() announce() {
    this.client.notify(['One', 'Two'], { title: 'News', duration: 60_000 });
  }
  @Endpoint() fail() {
    throw new ExtError('REJECTED', 'No');
  }
}

const scripts = [new URL('fixtures/global.js', import.meta.url)];
const browser = useBrowser();
const app = useApp({ providers: [Herald] });
const recording = useApp({ providers: [Herald], options: { scripts } });
const recorded = (tab) => tab.page.evaluate(() => globalThis.notifications);

it('shows a titled list from the server, one line per entry', async () => {
  const tab = await browser.open(app, 'Herald');
  await tab.run((root) => root.server.announce());
  expect((await tab.page.getByRole('alert').innerText()).trim().split(/\n+/)).toEqual([
    'News',
    'One',
    'Two',
  ]);
});

it('dismisses a notification by itself, each after its own duration', async () => {
  const tab = await browser.open(app, 'Herald');
  await tab.run((root) => {
    root.notify('Brief');
    root.notify('Lasting', { duration: 60_000 });
  });
  await tab.sees('Brief');
  await tab.text('Brief').waitFor({ state: 'detached' });
  expect(await tab.text('Lasting').count()).toBe(1);
});

it('leaves the focus where it was', async () => {
  const tab = await browser.open(app, 'Herald', { items: [{ xtype: 'textfield' }] });
  await tab.page.locator('input').click();
  await tab.run((root) => root.server.announce());
  await tab.sees('News');
  await tab.page.keyboard.type('typed', { delay: 60 });
  expect(await tab.page.locator('input').inputValue()).toBe('typed');
});

it('hands all notifications to a replaced notifier, with the configured duration', async () => {
  const tab = await browser.open(recording, 'Herald');
  await tab.run((root) => (root.notify('Hello'), root.server.announce()));
  expect(await recorded(tab)).toEqual([
    { lines: ['Hello'], duration: 2000 },
    { lines: ['One', 'Two'], title: 'News', duration: 60_000 },
  ]);
  expect(await tab.page.getByRole('alert').count()).toBe(0);

  const slower = await browser.open(
    await startApp({ providers: [Herald], options: { scripts, notificationDuration: 9000 } }),
    'Herald',
  );
  await slower.run((root) => root.notify('Hello'));
  expect(await recorded(slower)).toEqual([{ lines: ['Hello'], duration: 9000 }]);
});

it('shows nothing for a quiet component', async () => {
  const tab = await browser.open(recording, 'Herald', { quiet: true });
  await tab.run(
    (root) => (
      root.notify('Hello'),
      Promise.allSettled([root.server.fail(), root.server.announce()])
    ),
  );
  expect(await recorded(tab)).toEqual([]);
});
