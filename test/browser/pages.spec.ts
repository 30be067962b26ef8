import { createServer, request as forward } from 'node:http';
import { Component, Endpoint, ExtComponent, html } from 'nestjs-ext-components';
import { startApp, useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component({ client: './fixtures/greeter.client', defaults: { title: 'Greeter' } })
class UserGreeter extends ExtComponent<{ name: string }> {
  configure(config) {
    config.html = `Hello ${this.options.name}`;
  }

  @Endpoint() whoAmI() {
    return this.options.name;
  }
}

@Component({
  extend: 'Ext.window.Window',
  defaults: { title: 'A window', width: 200, height: 100 },
})
class RootWindow extends ExtComponent {}

@Component({ extend: 'Ext.container.Viewport', defaults: { html: 'A viewport' } })
class RootViewport extends ExtComponent {}

// Closed last, because a page may still be fetching fonts when its test ends.
const proxies = [];
afterAll(() => proxies.forEach((server) => server.close().closeAllConnections()));

const providers = [UserGreeter, RootWindow, RootViewport];
const browser = useBrowser();
const fileNames = (tab) => tab.urls.map((url) => url.replace(/.*\//, ''));

describe('a page of the application’s own', () => {
  const app = useApp({
    providers,
    async body(page) {
      const first = await page.embed('user_greeter', { name: 'Ann' });
      const second = await page.embed('other', { component: UserGreeter, name: 'Bob' });
      const plain = page.embedConfig('plain', {
        title: 'Plain',
        items: [{ xtype: 'button', text: 'Press' }],
      });
      return html`<aside>${second}</aside><main>${first}</main>${plain}`;
    },
  });

  it('renders each root into its placeholder, in whatever order they stand', async () => {
    const tab = await browser.open(app, '/custom');
    expect(await tab.page.locator('main #user_greeter-placeholder').innerText()).toContain(
      'Hello Ann',
    );
    expect(await tab.page.locator('aside #other-placeholder').innerText()).toContain('Hello Bob');
  });

  it('lets page scripts reach each root by name, and gives calls the options of their root', async () => {
    const tab = await browser.open(app, '/custom');
    const names = await tab.page.evaluate(() =>
      Promise.all(['user_greeter', 'other'].map((name) => ExtComponents.get(name).server.whoAmI())),
    );
    expect(names).toEqual(['Ann', 'Bob']);
    await expect(tab.page.evaluate(() => ExtComponents.get('nobody'))).rejects.toThrow('"nobody"');
  });

  it('sends a shared class once', async () => {
    const tab = await browser.open(app, '/custom');
    const source = await (await fetch(`${app.url}/custom`)).text();
    expect(source.match(/greeter\.client\.js/g)).toHaveLength(1);
    expect(fileNames(tab).filter((name) => name === 'greeter.client.js')).toHaveLength(1);
  });

  it('shows a plain configuration that has no server class', async () => {
    const tab = await browser.open(app, '/custom');
    await tab.sees('Press', 'plain-placeholder');
    expect(await tab.page.evaluate(() => ExtComponents.get('plain').getTitle())).toBe('Plain');
  });
});

describe('the ready-made page', () => {
  const app = useApp({ providers });

  it('loads Ext JS with Triton, and fills the window', async () => {
    const tab = await browser.open(app, 'UserGreeter', { name: 'Ann' });
    expect(fileNames(tab)).toEqual(
      expect.arrayContaining([
        'ext-all.js',
        'theme-triton.js',
        'theme-triton-all.css',
        'runtime.js',
      ]),
    );
    expect(await tab.run((root) => root.getSize())).toEqual({ width: 1280, height: 800 });
    expect(await tab.page.title()).toBe('User greeter');
    expect(tab.warnings).toEqual([]);
  });

  it('blocks injected script with its policy', async () => {
    const tab = await browser.open(app, 'UserGreeter');
    await tab.run((root) => root.setHtml('<img src="data:," onerror="window.ran = true">'));
    await tab.expectError(/Content Security Policy/);
    expect(await tab.page.evaluate(() => window.ran)).toBeUndefined();
  });

  it.each([
    ['RootWindow', 'A window'],
    ['RootViewport', 'A viewport'],
  ])('shows %s as a root', async (name, text) => {
    const tab = await browser.open(app, name);
    await tab.sees(text);
    expect(await tab.run((root) => root.isVisible())).toBe(true);
  });

  it.each(['neptune', 'crisp', 'classic'])(
    'takes the theme %s, with Font Awesome icons',
    async (theme) => {
      const options = JSON.stringify({ tbar: [{ text: 'Add', icon: 'plus' }] });
      const tab = await browser.open(app, `/pages/UserGreeter?theme=${theme}&options=${options}`);
      expect(fileNames(tab)).toContain(`theme-${theme}-all.css`);
      const font = await tab.page
        .locator('.fa-plus')
        .evaluate((icon) => getComputedStyle(icon, ':before').fontFamily);
      expect(font).toContain('FontAwesome');
    },
  );

  it.each([
    ['6.0.2', 1],
    ['8.0.0', 1],
    ['7.9.0', 0],
  ])('carries on with Ext JS %s, after %i warning(s)', async (version, count) => {
    const tab = await browser.newTab();
    await tab.page.route('**/ext-all.js', async (route) => {
      const source = await (await route.fetch()).text();
      await route.fulfill({
        contentType: 'text/javascript',
        body: `${source};Ext.setVersion('ext','${version}');Ext.setVersion('extjs','${version}')`,
      });
    });
    await tab.goto(`${app.url}/pages/UserGreeter`);
    await tab.sees('Greeter');
    expect(
      tab.warnings.filter((warning) => warning.includes(`6.2 to 7.x, and this is ${version}`)),
    ).toHaveLength(count);
  });
});

describe('settings', () => {
  it('runs on the debug build', async () => {
    const app = await startApp({ providers, options: { extjs: { debug: true } } });
    const tab = await browser.open(app, 'UserGreeter', { name: 'Ann' });
    expect(fileNames(tab)).toContain('ext-all-debug.js');
    expect(await tab.run((root) => root.server.whoAmI())).toBe('Ann');
  });

  it('loads Ext JS from another origin, and the application’s scripts and styles', async () => {
    const host = await startApp({ providers });
    const [, path] = /src="(.*)\/ext-all\.js"/.exec(
      await (await fetch(`${host.url}/pages/UserGreeter`)).text(),
    );
    const cdn = proxyTo(host.url, '', { 'access-control-allow-origin': '*' });
    const url = `${await cdn}${path}`;
    const options = {
      extjs: { url },
      scripts: [new URL('fixtures/library.js', import.meta.url)],
      styles: [new URL('fixtures/red.css', import.meta.url)],
    };
    const tab = await browser.open(await startApp({ providers, options }), 'UserGreeter', {
      cls: 'painted',
    });
    expect(tab.urls).toContain(`${url}/ext-all.js`);
    expect(
      await tab.run((root) => [globalThis.library.answer, root.body.getStyle('color')]),
    ).toEqual([42, 'rgb(200, 0, 0)']);
  });

  it.each(['express', 'fastify'])(
    'works on %s with its own prefix, a global prefix and a proxy',
    async (platform) => {
      const options = { prefix: 'ui', basePath: '/shop' };
      const app = await startApp({
        providers,
        options,
        platform,
        configure: (nest) => nest.setGlobalPrefix('v1'),
      });
      const proxy = proxyTo(app.url, '/shop');
      const tab = await browser.newTab();
      await tab.goto(`${await proxy}/shop/v1/pages/UserGreeter?options={"name":"Ann"}`);
      expect(await tab.run((root) => root.server.whoAmI())).toBe('Ann');
      expect(tab.urls).toContain(`${await proxy}/shop/v1/ui/api/router`);
    },
  );
});

function proxyTo(target, removedPath, extraHeaders = {}) {
  const server = createServer((request, response) => {
    if (!request.url.startsWith(removedPath)) return response.writeHead(404).end();
    const { method, headers } = request;
    const url = target + request.url.slice(removedPath.length);
    const upstream = forward(url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, { ...reply.headers, ...extraHeaders })),
    );
    request.pipe(upstream.on('error', () => response.destroy()));
  });
  const url = new Promise((resolve) =>
    server.listen(0, '127.0.0.1', () => resolve(`http://127.0.0.1:${server.address().port}`)),
  );
  proxies.push(server);
  return url;
}
