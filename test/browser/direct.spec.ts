import { Controller, Get, Header, Query, UploadedFile } from '@nestjs/common';
import { IsNotEmpty, IsOptional } from 'class-validator';
import {
  DirectAction,
  DirectMetadata,
  DirectMethod,
  DirectModule,
  DirectPoll,
} from 'nestjs-ext-components/direct';
import { Calculator } from '../../apps/demo/src/examples/calculator/calculator.action.js';
import { PLATFORMS, serve } from '../support/app.js';
import { typeInto, useBrowser } from '../support/browser.js';

class NoteDto {
  @IsNotEmpty({ message: 'is blank' }) title: string;
  @IsOptional() tags?: string[];
}

let runs = 0;

@DirectAction('Admin.Notes')
class NoteService {
  @DirectMethod({ name: 'join', params: ['a', 'b'] }) concatenate({ a, b }) {
    return a + b;
  }
  @DirectMethod({ metadata: { params: ['table'] } }) locate(
    id: number,
    @DirectMetadata() metadata: object,
  ) {
    return { id, metadata };
  }
  @DirectMethod({ formHandler: true }) save(note: NoteDto, @UploadedFile('attachment') file) {
    return { success: true, note, file: file && [file.originalname, file.buffer.toString()] };
  }
  @DirectMethod() fail() {
    throw new Error('broken');
  }
  @DirectMethod() count() {
    return ++runs;
  }
  @DirectPoll() news({ topic = 'all' }) {
    return [{ name: 'headline', data: topic }];
  }
}

/** A page with nothing of ours but the descriptor. */
@Controller()
class StockPage {
  @Get()
  @Header('Content-Type', 'text/html; charset=utf-8')
  page(@Query('prefix') prefix = 'ext') {
    return `<!doctype html><link rel="icon" href="data:,"><script src="/ext-all.js"></script>
      <script src="/${prefix}/api/src"></script><script>Ext.direct.Manager.addProvider(Ext.app.REMOTING_API)</script><body>`;
  }
}

const browser = useBrowser();

async function openStockPage(platform, options = {}) {
  const { url } = await serve(
    {
      imports: [DirectModule.forRoot(options)],
      controllers: [StockPage],
      providers: [Calculator, NoteService],
    },
    { platform },
  );
  const tab = await browser.newTab();
  await tab.page.route('**/ext-all.js', (route) =>
    route.fulfill({ path: 'node_modules/extjs-gpl/build/ext-all.js' }),
  );
  await tab.goto(`${url}/?prefix=${options.prefix ?? 'ext'}`);
  await tab.page.evaluate(() => new Promise((resolve) => Ext.onReady(resolve)));
  return tab;
}

async function showForm(page, items) {
  await page.evaluate((fields) => {
    window.form = Ext.create('Ext.form.Panel', {
      renderTo: document.body,
      api: { submit: Admin.Notes.save },
      items: fields,
    }).getForm();
  }, items);
}

const submit = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        const done = (form, action) =>
          resolve({ result: action.result, errors: form.findField('title').getActiveErrors() });
        window.form.submit({ success: done, failure: done });
      }),
  );

describe.each(PLATFORMS)('the stock Ext Direct client, on %s', (platform) => {
  it('calls the calculator', async () => {
    const { page } = await openStockPage(platform);
    expect(await page.evaluate('new Promise((done) => Calculator.add(3, 2, done))')).toBe(5);
    expect(
      await page.evaluate('new Promise((done) => Calculator.echo({ foo: "bar" }, done))'),
    ).toEqual({ foo: 'bar' });
  });

  it('finds the actions under another prefix and namespace', async () => {
    const { page } = await openStockPage(platform, { prefix: 'rpc', namespace: 'App.remote' });
    expect(
      await page.evaluate(() => new Promise((done) => App.remote.Calculator.add(1, 2, done))),
    ).toBe(3);
  });

  it('passes named arguments and metadata', async () => {
    const { page } = await openStockPage(platform);
    expect(
      await page.evaluate(() => new Promise((done) => Admin.Notes.join({ b: 'y', a: 'x' }, done))),
    ).toBe('xy');
    const located = await page.evaluate(
      () =>
        new Promise((done) => Admin.Notes.locate(4, done, null, { metadata: { table: 'books' } })),
    );
    expect(located).toEqual({ id: 4, metadata: { table: 'books' } });
  });

  it('gets result, exception, result for a batch whose second call throws', async () => {
    const tab = await openStockPage(platform);
    const replies = await tab.page.evaluate(
      () =>
        new Promise((resolve) => {
          const seen = [];
          const note = (_result, { type, result, code }) =>
            seen.push([type, result ?? code]) === 3 && resolve(seen);
          window.Calculator.add(1, 1, note);
          Admin.Notes.fail(note);
          window.Calculator.add(2, 2, note);
        }),
    );
    expect(replies).toEqual([
      ['rpc', 2],
      ['exception', 'INTERNAL'],
      ['rpc', 4],
    ]);
    expect(tab.batches).toHaveLength(1);
  });

  it('submits a form, and marks its invalid fields', async () => {
    const { page } = await openStockPage(platform);
    await showForm(page, [
      { xtype: 'textfield', name: 'title' },
      ...['a', 'b'].map((value) => ({ xtype: 'hidden', name: 'tags', value })),
    ]);
    expect(await submit(page)).toMatchObject({ result: { success: false }, errors: ['is blank'] });
    await typeInto(page.locator('[name=title]'), 'Café & more');
    expect(await submit(page)).toEqual({
      result: { success: true, note: { title: 'Café & more', tags: ['a', 'b'] } },
      errors: [],
    });
  });

  it('uploads a file, or none, and hears of one that is too large', async () => {
    const { page } = await openStockPage(platform, { limits: { uploadBytes: 100 } });
    await showForm(page, [
      { xtype: 'textfield', name: 'title', value: '</textarea> &amp;' },
      { xtype: 'filefield', name: 'attachment' },
    ]);
    const note = { title: '</textarea> &amp;' };
    const attach = (text) =>
      page
        .locator('[type=file]')
        .setInputFiles({ name: 'grüße.txt', mimeType: 'text/plain', buffer: Buffer.from(text) });

    expect((await submit(page)).result).toEqual({ success: true, note });
    await attach('<b>hello</b>');
    expect((await submit(page)).result).toEqual({
      success: true,
      note,
      file: ['grüße.txt', '<b>hello</b>'],
    });
    await attach('x'.repeat(101));
    await page.evaluate(
      () => void Ext.direct.Manager.on('exception', ({ code }) => (window.code = code)),
    );
    await submit(page);
    expect(await page.evaluate(() => window.code)).toBe('LIMIT_EXCEEDED');
  });

  it.each([
    [undefined, 'all'],
    [{ topic: 'sport' }, 'sport'],
  ])('polls for events with the parameters %j', async (baseParams, topic) => {
    const { page } = await openStockPage(platform);
    const data = await page.evaluate(
      (params) =>
        new Promise((resolve) => {
          Ext.direct.Manager.on('headline', (event) => resolve(event.data));
          Ext.direct.Manager.addProvider({
            type: 'polling',
            url: '/ext/api/poll/Admin.Notes/news',
            baseParams: params,
          });
        }),
      baseParams,
    );
    expect(data).toBe(topic);
  });

  it('runs a resent call once, but the same call from a reloaded page again', async () => {
    const tab = await openStockPage(platform);
    const count = () => tab.page.evaluate(() => new Promise((done) => Admin.Notes.count(done)));
    await tab.page.route('**/router', async (route) => {
      await route.fetch();
      await route.fulfill({ response: await route.fetch() });
    });
    runs = 0;
    expect(await count()).toBe(1);
    await tab.reload();
    expect(await count()).toBe(2);
    expect(runs).toBe(2);
  });
});
