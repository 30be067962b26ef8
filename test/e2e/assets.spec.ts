import { get } from 'node:http';
import { Component, ExtComponent } from 'nestjs-ext-components';
import { PLATFORMS, startApp, useApp } from '../support/app.js';
import { jsonBlocks, WirePage } from '../support/wire.js';

@Component({
  client: '../browser/fixtures/greeter.client',
  styles: ['../browser/fixtures/red.css'],
})
class Styled extends ExtComponent {}

const providers = [Styled];

function urlsIn({ html, embedding }) {
  const tags = [...html.matchAll(/(?:src|href)="(\/[^"]+)"/g)].map(([, url]) => url);
  return [...tags, ...embedding.classes.flatMap(({ scripts, styles }) => [...scripts, ...styles])];
}

describe.each(PLATFORMS)('on %s', (platform) => {
  const app = useApp({ providers, platform });

  it('serves every file of a page at a hashed URL, immutable and compressed as asked', async () => {
    const urls = urlsIn(await WirePage.open(app, '/pages/Styled'));
    expect(urls).toHaveLength(6);
    for (const url of urls) {
      expect(url).toMatch(/^\/ext\/(assets|extjs)\/[\da-f]{16}\//);
      const texts = new Set();
      for (const encoding of ['br', 'gzip', 'identity']) {
        const response = await fetch(app.url + url, { headers: { 'accept-encoding': encoding } });
        expect(response.headers.get('content-encoding') ?? 'identity').toBe(encoding);
        expect(response.headers.get('cache-control')).toContain('immutable');
        expect(response.headers.get('content-type')).toContain(
          url.endsWith('.css') ? 'text/css' : 'javascript',
        );
        texts.add(await response.text());
      }
      expect(texts.size).toBe(1);
    }
  });

  it('serves a source map that holds the TypeScript', async () => {
    const [url] = (await WirePage.open(app, '/pages/Styled')).embedding.classes[0].scripts;
    const [, name] = /sourceMappingURL=(.*)/.exec(await (await fetch(app.url + url)).text());
    const map = await (await fetch(new URL(name, app.url + url))).json();
    expect(map.sourcesContent).toEqual([expect.stringContaining('readonly countLater')]);
  });

  it.each([
    '../package.json',
    'classic/../../package.json',
    'classic/../../ext-bootstrap.js',
    'classic/%2e%2e/%2e%2e/ext-bootstrap.js',
    'index.html',
    'examples/index.js',
    'classic/nope.js',
  ])('does not serve %s from Ext JS', async (name) => {
    const base = urlsIn(await WirePage.open(app, '/pages/Styled')).find((url) =>
      url.endsWith('ext-all.js'),
    );
    // Not `fetch`, which would resolve the dots before sending.
    const response = await new Promise((resolve) =>
      get(app.url, { path: base.replace('ext-all.js', name) }, resolve),
    );
    expect(response.resume().statusCode).toBe(404);
  });
});

it('gives the same URLs on every node, and new ones when the content changes', async () => {
  const urlsOf = async (options?) =>
    urlsIn(await WirePage.open(await startApp({ providers, options }), '/pages/Styled'));
  const urls = await urlsOf();
  expect(await urlsOf()).toEqual(urls);
  expect((await urlsOf({ extjs: { debug: true } })).filter((url) => urls.includes(url))).toEqual(
    [],
  );
});

it.each([
  ['development', 'ext-all-debug.js'],
  ['', 'ext-all-debug.js'],
  ['staging', 'ext-all.js'],
])('loads for NODE_ENV=%s the build %s', async (environment, build) => {
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = environment;
  const app = await startApp({ providers }).finally(() => (process.env.NODE_ENV = NODE_ENV));
  expect((await WirePage.open(app, '/pages/Styled')).html).toContain(`/${build}"`);
});

it('writes no inline script, and the default settings', async () => {
  const { html } = await WirePage.open(await startApp({ providers }), '/pages/Styled');
  expect(html.match(/<script(?! src=| type="application\/json")/g)).toBeNull();
  expect(jsonBlocks(html, 'data-ext-settings')).toMatchObject([
    { retries: 0, timeout: 30_000, notificationDuration: 2000 },
  ]);
});

it('refuses two roots of one name on a page', async () => {
  const app = await startApp({
    providers,
    body: (page) => Promise.all([page.embed(Styled), page.embed('styled')]),
  });
  expect((await fetch(`${app.url}/custom`)).status).toBe(500);
  expect(app.logged.join()).toContain('already has a component named "styled"');
});
