// Time to the first rows in Chromium, and what it downloads for them.
import { chromium } from 'playwright-core';
import findBrowser from '../support/find-browser.js';
import { figure, median, printTable } from './report.js';

const FIRST_ROW = 'ORD-c4ca4238a0b923820dcc509a6f75849b';

async function visit(context, url) {
  const page = await context.newPage();
  await page.goto(url, { waitUntil: 'commit' });
  const shown = await page.waitForFunction(
    (text) => document.body?.textContent.includes(text) && performance.now(),
    FIRST_ROW,
    { polling: 10 },
  );
  const files = await page.evaluate(() =>
    performance.getEntriesByType('resource').map((entry) => entry.toJSON()),
  );
  const code = files.filter(({ name }) => /\.(js|css)$/.test(new URL(name).pathname));
  const kilobytes = (some, size) => some.reduce((sum, file) => sum + file[size], 0) / 1000;
  const result = {
    time: await shown.jsonValue(),
    all: kilobytes(code, 'transferSize'),
    own: kilobytes(
      code.filter(({ name }) => name.includes('/ext/assets/')),
      'encodedBodySize',
    ),
  };
  await page.close();
  return result;
}

export async function measureBrowser(servers, rounds) {
  await findBrowser();
  // AdminJS's page asks for fonts from elsewhere.
  const browser = await chromium.launch({
    executablePath: process.env.CHROME_BIN,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1'],
  });
  const pages = {
    AdminJS: `${await servers.url('adminjs')}/admin/resources/million?perPage=50&sortBy=id&direction=asc`,
    ours: `${await servers.url('ours')}/pages/Orders?model=Million`,
  };
  const visits = Object.fromEntries(Object.keys(pages).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, url] of Object.entries(pages)) {
      const context = await browser.newContext();
      visits[name].push([await visit(context, url), await visit(context, url)]);
      await context.close();
    }
  }
  await browser.close();

  // The first round has only warmed the servers.
  const of = (name, index, key) =>
    figure(median(visits[name].slice(1).map((pair) => pair[index][key])));
  const header = [
    '',
    'First visit, ms',
    'Repeat visit, ms',
    'Scripts and styles, kB',
    'Of those, ours',
    'On the repeat visit, kB',
  ];
  const rows = Object.keys(pages).map((name) => [
    name,
    of(name, 0, 'time'),
    of(name, 1, 'time'),
    of(name, 0, 'all'),
    name === 'ours' ? of(name, 0, 'own') : '',
    of(name, 1, 'all'),
  ]);
  printTable('The first rows of 1,000,000 in a browser', header, rows);
}
