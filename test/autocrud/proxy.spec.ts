import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { PLATFORMS } from '../support/app.js';
import { AdminScreen, FILL_SHOP, SHOP, startAdmin } from '../support/autocrud.js';
import { useBrowser } from '../support/browser.js';
import { useDatabase } from '../support/databases.js';

const browser = useBrowser();
const db = useDatabase('sqlite', SHOP, FILL_SHOP);
const BASE = '/tools/shop';

it.each(PLATFORMS)(
  'works on %s behind a reverse proxy that removes a sub-path',
  async (platform) => {
    const app = await startAdmin(db, { live: true, components: { basePath: BASE } }, { platform });
    const proxy = createServer((request, response) => {
      if (!request.url.startsWith(`${BASE}/`)) return void response.writeHead(404).end();
      const headers = {
        ...request.headers,
        host: new URL(app.url).host,
        'x-forwarded-host': request.headers.host,
      };
      const upstream = forward(
        app.url + request.url.slice(BASE.length),
        { method: request.method, headers },
        (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      request.pipe(upstream.on('error', () => response.destroy()));
      response.on('close', () => upstream.destroy());
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');

    try {
      const admin = await AdminScreen.open(
        browser,
        { ...app, url: `http://127.0.0.1:${(proxy.address() as any).port}` },
        `${BASE}/autocrud`,
      );
      await admin.choose('topic');
      expect(admin.path).toBe(`${BASE}/autocrud/db/topic`);
      await admin.reload();
      await admin.grid.press('Add');
      await admin.window.type('title', 'Go');
      await admin.window.press('OK');
      await (await db.rows('topic')).update(101, { title: 'Rowing' });
      await admin.grid.shows('Title', ['Rowing', 'Chess', 'Go']);

      const download = admin.page.waitForEvent('download');
      await admin.grid.openMenu('Export');
      await admin.menu('CSV');
      expect((await download).suggestedFilename()).toBe('Topics.csv');
      await admin.page.goto(admin.page.url().replace('topic', 'browse'));
      await admin.page.getByRole('link', { name: 'topic' }).click();
      await admin.sees('Rowing');
    } finally {
      proxy.close().closeAllConnections();
    }
  },
);
