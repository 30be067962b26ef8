import { get } from 'node:http';
import { useBrowser } from '../support/browser.js';
import { createDatabase } from '../support/databases.js';
import { Program, startProcess } from '../support/process.js';

const browser = useBrowser();
let url: string;
beforeAll(async () => void (url = await startProcess('dist/apps/demo/src/main.js')));

it('runs the gallery from dist, with inherited client classes, templates and sources', async () => {
  const tab = await browser.open({ url }, '/#Inheritance');
  await tab.click('Ping loudly');
  await tab.sees('HELLO FROM THE SERVER!');
  await tab.click('Bosses and clerks');
  await tab.click('Jarvis Lorry');
  await tab.sees('Their salaries');
  expect(await tab.page.locator('.source-view pre:visible').innerText()).toContain(
    'selectBoss({ id }: SelectBossDto)',
  );
});

it('answers to loopback names only', async () => {
  const statusFor = (host) =>
    new Promise((resolve) =>
      get(`${url}/ext/api`, { headers: { host } }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
  expect([await statusFor('localhost:3000'), await statusFor('rebound.example')]).toEqual([
    200, 403,
  ]);
});

it('keeps state through a restart', async () => {
  const env = { STATE_FILE: await createDatabase('sqlite') };
  const first = new Program('dist/apps/demo/src/main.js', { env });
  const tab = await browser.open({ url: await first.url() }, '/components/Storage');
  await tab.click('Click');
  await tab.sees(/session: 1.*state: 1/);
  await first.stop();

  await tab.goto(
    `${await new Program('dist/apps/demo/src/main.js', { env }).url()}/components/Storage`,
  );
  await tab.sees(/session: 0.*state: 1/);
});
