import {
  Action,
  Child,
  child,
  Component,
  Endpoint,
  ExtComponent,
  ExtError,
  html,
  Panel,
} from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { typeInto, useBrowser } from '../support/browser.js';

const NAME = `<img src=x onerror="window.ran=1"> & '&amp;' {[window.ran=1]} </script>`;

@Component({
  clientMembers: {
    asText: (value) => value,
    note(value) {
      this.noted = value;
    },
  },
})
class Canvas extends ExtComponent {
  @Action() named() {
    return { text: this.options.label, tooltip: this.options.label };
  }
  @Child(() => Panel) inner() {
    return { title: this.options.label };
  }
  @Endpoint() queue(method: string, ...args: unknown[]) {
    this.client[method](...args);
  }
  @Endpoint() fail(message: string) {
    throw new ExtError('REJECTED', message);
  }
  @Endpoint() showMarkup(name: string) {
    this.client.setTitle(html`<u>${name}</u>`);
    this.client.setHtml(this.template('fixtures/card.hbs', { name, markup: html`<b>${name}</b>` }));
    this.client.notify(html`<i>${name}</i>`);
  }
}

@Component()
class MarkupInConfig extends ExtComponent {
  configure(config) {
    config.defaults = { tooltip: NAME, title: NAME };
    config.items = [
      { html: html`<b>${NAME}</b>` },
      { tpl: html`<i>${NAME}</i>`, data: {} },
      child(Panel, { title: undefined, itemId: 'x' }),
      child(Canvas),
    ];
  }
}

const browser = useBrowser();
const app = useApp({ providers: [Canvas, MarkupInConfig], options: { csp: false } });

const grid = (column, more = {}) => ({
  xtype: 'grid',
  store: { data: [{ name: NAME }] },
  columns: [{ dataIndex: 'name', flex: 1, ...column }],
  ...more,
});

async function expectOnlyText(tab, count = 1) {
  await tab.sees(NAME);
  expect(await tab.text(NAME).count()).toBe(count);
  expect(await tab.page.locator('img[src="x"]').count()).toBe(0);
  expect(await tab.page.evaluate(() => window.ran)).toBeUndefined();
}

it('runs these tests without a Content-Security-Policy', async () => {
  const tab = await browser.open(app, 'Canvas');
  await tab.run((root) => root.setHtml('<img src="data:," onerror="window.ran=1">'));
  await tab.page.waitForFunction(() => window.ran);
  expect((await fetch(`${app.url}/pages/Canvas`)).headers.has('content-security-policy')).toBe(
    false,
  );
});

describe('a string in the configuration shows as typed', () => {
  it.each(
    Object.entries({
      title: { title: NAME },
      'title configuration': { title: { text: NAME } },
      'header title': { header: { title: NAME } },
      html: { html: NAME },
      'list of html': { html: [NAME] },
      button: { tbar: [{ text: NAME }] },
      'footer button': { buttons: [{ text: NAME }] },
      'toolbar text': { bbar: [NAME] },
      action: { label: NAME, tbar: ['named'] },
      'child title': { label: NAME, items: ['inner'] },
    }),
  )('in a %s', async (_place, options) => {
    await expectOnlyText(await browser.open(app, 'Canvas', options));
  });

  it.each(
    Object.entries({
      tab: { xtype: 'tabpanel', items: [{ title: NAME }] },
      fieldset: { xtype: 'fieldset', title: NAME },
      'field label': { xtype: 'textfield', fieldLabel: NAME, labelSeparator: '' },
      'box label': { xtype: 'checkbox', boxLabel: NAME },
      label: { xtype: 'label', text: NAME },
      'display field by default type': { defaultType: 'displayfield', items: [{ value: NAME }] },
      'label by default type': { defaults: { xtype: 'label' }, items: [{ text: NAME }] },
      'display field': { xtype: 'displayfield', value: NAME },
      'display field with a renderer': { xtype: 'displayfield', value: NAME, renderer: 'asText' },
      template: { xtype: 'component', tpl: '<p>{name}</p>', data: { name: NAME } },
      'template with a format': {
        xtype: 'component',
        tpl: '<p>{name:ellipsis(500)}</p>',
        data: { name: NAME },
      },
      'template that encodes': {
        xtype: 'component',
        tpl: '<p>{name:htmlEncode}</p>',
        data: { name: NAME },
      },
      'data view': { xtype: 'dataview', itemTpl: '{name}', store: { data: [{ name: NAME }] } },
      cell: grid({}),
      'cell with a renderer': grid({ renderer: 'asText' }),
      'cell with a stock renderer': grid({ renderer: 'trim' }),
      'cell with a formatter': grid({ formatter: 'trim' }),
      'cell under column defaults': grid(
        {},
        { columns: { defaults: { flex: 1 }, items: [{ dataIndex: 'name' }] } },
      ),
      'cell in a column group': grid(
        {},
        { columns: [{ text: 'Group', columns: [{ dataIndex: 'name', width: 600 }] }] },
      ),
      'template cell': grid({ xtype: 'templatecolumn', tpl: '{name}' }),
      'column header': grid({ text: NAME, dataIndex: 'other' }),
      'empty grid': grid(
        {},
        { store: { data: [] }, emptyText: NAME, viewConfig: { deferEmptyText: false } },
      ),
      'tree node': {
        xtype: 'treepanel',
        rootVisible: false,
        root: { children: [{ text: NAME, leaf: true }] },
      },
      'tree column': {
        xtype: 'treepanel',
        rootVisible: false,
        columns: [{ xtype: 'treecolumn', dataIndex: 'text', flex: 1 }],
        root: { children: [{ text: NAME, leaf: true }] },
      },
    }),
  )('in a %s', async (_place, item) => {
    await expectOnlyText(await browser.open(app, 'Canvas', { items: [item] }));
  });

  it.each(
    Object.entries({
      button: [{ tbar: [{ text: 'Hover', tooltip: NAME }] }, '.x-btn'],
      'button, with a configuration': [
        { tbar: [{ text: 'Hover', tooltip: { text: NAME } }] },
        '.x-btn',
      ],
      action: [{ label: NAME, tbar: ['named'] }, '.x-btn'],
      tool: [{ title: 'T', tools: [{ type: 'gear', tooltip: NAME }] }, '.x-tool'],
      column: [
        { items: [grid({ text: 'Hover', tooltip: NAME, dataIndex: 'other' })] },
        '.x-column-header',
      ],
      'action column': [
        { items: [grid({ xtype: 'actioncolumn', items: [{ icon: 'plus', tooltip: NAME }] })] },
        '.x-action-col-icon',
      ],
    }),
  )('in the tooltip of a %s', async (_place, [options, target]) => {
    const tab = await browser.open(app, 'Canvas', options);
    await tab.page.locator(target).hover();
    expect((await tab.page.locator('.x-tip:visible').innerText()).trim()).toBe(NAME);
    expect(await tab.page.locator('img[src="x"]').count()).toBe(0);
  });

  it('in a menu and a drop-down list', async () => {
    const tab = await browser.open(app, 'Canvas', {
      tbar: [
        { text: 'Menu', menu: [{ text: NAME }] },
        { xtype: 'combo', store: [NAME], width: 700 },
      ],
    });
    await tab.click('Menu');
    await expectOnlyText(tab);
    await tab.page.locator('.x-form-arrow-trigger').click();
    await tab.page.getByRole('option').waitFor();
    await expectOnlyText(tab);
  });

  it('in a placeholder, a group header and a cell that changes', async () => {
    const grouped = grid(
      { dataIndex: 'other', text: 'Other' },
      {
        features: [{ ftype: 'grouping' }],
        store: { groupField: 'name', data: [{ name: NAME, other: '' }] },
      },
    );
    const tab = await browser.open(app, 'Canvas', {
      items: [{ xtype: 'textfield', emptyText: NAME }, grouped],
    });
    expect(await tab.page.locator('input').getAttribute('placeholder')).toBe(NAME);
    expect(await tab.page.locator('.x-grid-group-title').innerText()).toContain(NAME);
    await tab.run(
      (root, name) => void root.down('grid').getStore().first().set('other', name),
      NAME,
    );
    await expectOnlyText(tab);
  });

  it('in the error of a field that quotes what was typed', async () => {
    const tab = await browser.open(app, 'Canvas', {
      items: [{ xtype: 'datefield', msgTarget: 'under', width: 900 }],
    });
    await typeInto(tab.page.locator('input'), NAME);
    await tab.page.keyboard.press('Tab');
    expect(await tab.page.locator('.x-form-error-msg:visible').innerText()).toContain(
      `${NAME} is not a valid date`,
    );
    expect(await tab.page.locator('img[src="x"]').count()).toBe(0);
  });

  it('in the title of the document, while data arrives unchanged', async () => {
    const options = encodeURIComponent(JSON.stringify({ record: { title: NAME } }));
    const tab = await browser.open(
      app,
      `/pages/Canvas?title=${encodeURIComponent(NAME)}&options=${options}`,
    );
    expect(await tab.page.title()).toBe(NAME);
    expect(await tab.run((root) => root.record)).toEqual({ title: NAME });
  });
});

describe('a string in a queued call shows as typed', () => {
  it.each([
    ['setTitle', [NAME]],
    ['setHtml', [NAME]],
    ['update', [NAME]],
    ['setLoading', [NAME]],
    ['mask', [NAME]],
    ['setConfig', [{ title: NAME }]],
    ['setConfig', ['title', NAME]],
    ['add', [{ xtype: 'button', text: NAME }]],
    ['insert', [0, { title: NAME }]],
    ['addDocked', [{ xtype: 'toolbar', items: [NAME] }]],
    ['notify', [NAME]],
    ['notify', ['Hello', { title: NAME }]],
  ])('with %s %j', async (method, args) => {
    const tab = await browser.open(app, 'Canvas', { title: 'Canvas' });
    await tab.run((root, call) => root.server.queue(...call), [method, ...args]);
    await expectOnlyText(tab);
  });

  it('in the notification of a failure', async () => {
    const tab = await browser.open(app, 'Canvas');
    await tab.run((root, name) => void root.server.fail(name), NAME);
    await expectOnlyText(tab);
  });

  it('when input poses as markup', async () => {
    const tab = await browser.open(app, 'Canvas');
    await tab.run(async (root) => {
      await root.server.queue('note', { $ext: 'html', value: '<img src=x>' });
      await root.server.queue('setHtml', {
        $ext: 'html',
        value: '<img src=x>',
        tag: 'img',
        src: 'x',
      });
    });
    expect(await tab.run((root) => root.noted)).toEqual({ $ext: 'html', value: '<img src=x>' });
    expect(await tab.page.locator('img[src="x"]').count()).toBe(0);
  });
});

describe('explicit markup', () => {
  it('shows as markup in calls and templates, with its values as typed', async () => {
    const tab = await browser.open(app, 'Canvas');
    await tab.run((root, name) => root.server.showMarkup(name), NAME);
    expect(
      await tab.page.locator('u, .from-template, .nested b, [role=alert] i').allInnerTexts(),
    ).toEqual([NAME, NAME, NAME, NAME]);
    await expectOnlyText(tab, 4);
  });

  it('shows as markup in the configuration, and defaults are escaped once', async () => {
    const tab = await browser.open(app, 'MarkupInConfig');
    expect(await tab.page.locator('b, i').allInnerTexts()).toEqual([NAME, NAME]);
    // The two plain panels and the child that has no title of its own.
    await expectOnlyText(tab, 2 + 3);
  });
});
