import { get } from 'node:http';
import { useBrowser } from '../support/browser.js';
import { startProcess } from '../support/process.js';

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
