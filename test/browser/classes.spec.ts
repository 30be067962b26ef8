import {
  Action,
  action,
  Child,
  child,
  clientMethod,
  Component,
  ComponentMixin,
  Endpoint,
  ExtComponent,
  Panel,
} from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

// With `source`, the files named after these classes are looked for among the fixtures.
const source = new URL('fixtures/components.ts', import.meta.url).href;

@Component({ source })
class Greeter extends ExtComponent {}

@Component({ source })
class LoudGreeterComponent extends Greeter {}

@Component({ source, client: ['one.client', 'two.client'] })
class Layered extends Greeter {}

@Component({ source, client: ['three.client', 'one.client'] })
class LayeredAgain extends LoudGreeterComponent {}

@Component({ extend: 'Ext.window.Window' })
class GreeterWindow extends LoudGreeterComponent {}

@Component({ source, client: 'loud-greeter.client' })
class Borrower extends ExtComponent {}

@Component({
  clientMembers: {
    colour: 'green',
    sizes: [1, { big: true }],
    greet() {
      return `${super.greet()} inline`;
    },
    twice: (value) => value * 2,
    classic: function () {
      return this.colour;
    },
  },
})
class Inline extends Greeter {}

@Component({ name: 'Admin.Reports.Sales', extend: 'Ext.grid.Panel', defaults: { columns: [] } })
class Sales extends ExtComponent {}

@Component({ name: 'Admin', defaults: { items: [child(Sales, { itemId: 'sales' })] } })
class Admin extends ExtComponent {}

@Component({ name: 'Admin.Reports', defaults: { items: [child(Sales), child(Admin)] } })
class Reports extends ExtComponent {}

@Component({ source, defaults: { title: 'Hooks', level: 2 } })
class Hooks extends ExtComponent {}

@Component({ source, libraries: ['library.js'] })
class NeedsLibrary extends ExtComponent {}

@Component({
  source,
  abstract: true,
  styles: ['red.css'],
  defaults: { cls: 'painted', html: 'Paint' },
})
abstract class Red extends ExtComponent {}

@Component({ source, styles: ['bold.css'] })
class RedAndBold extends Red {}

@Component()
class Shelf extends ExtComponent {
  @Child() redAndBold() {}
  @Child() needsLibrary() {}
  @Child() layered() {}
  @Child() layeredAgain() {}
  @Child() greeter() {}
}

function Countable(base) {
  @ComponentMixin({
    clientMembers: {
      async onCount() {
        this.setTitle(`Counted ${await this.server.countUp(this.size)}`);
        await this.loadChild('tally');
      },
    },
  })
  class Countable extends base {
    @Action() count() {}
    @Child(() => Panel) tally() {}
    @Endpoint() countUp(size: number) {
      return size + 1;
    }
  }
  return Countable;
}

@Component({ defaults: { size: 1, tbar: [action('count')] } })
class CountingPanel extends Countable(ExtComponent) {}

@Component({ defaults: { size: 10, tbar: [action('count')] } })
class CountingGreeter extends Countable(Greeter) {}

@Component({
  defaults: {
    title: 'Named methods',
    listeners: { titlechange: 'onTitle' },
    tbar: [{ text: 'Plain', handler: 'onPlain' }, clientMethod('buildDateField')],
    items: [
      clientMethod('buildNote'),
      {
        xtype: 'grid',
        listeners: { select: { fn: 'onSelect', single: true } },
        store: { data: [{ name: 'ann' }] },
        columns: [{ dataIndex: 'name', renderer: 'renderName' }],
        viewConfig: { getRowClass: clientMethod('rowClass') },
      },
    ],
  },
  clientMembers: {
    suffix: ' of mine',
    onPlain() {
      this.setTitle(`Clicked${this.suffix}`);
    },
    onTitle(_panel, title) {
      this.heard = title;
    },
    onSelect(_model, record) {
      this.selected = record.get('name');
    },
    renderName(name) {
      return name + this.suffix;
    },
    rowClass: () => 'special-row',
    buildDateField: () => ({ xtype: 'datefield', value: new Date(2024, 2, 5) }),
    buildNote() {
      return { html: `A note${this.suffix}` };
    },
  },
})
class NamedMethods extends ExtComponent {}

@Component({ defaults: { items: [child('user_list')] } })
class HasPanel extends ExtComponent {
  @Child(() => Panel, { name: 'user_list' }) users() {}
}

const browser = useBrowser();

describe.each([false, true])('client classes, with debug: %s', (debug) => {
  const app = useApp({
    options: { extjs: { debug } },
    providers: [
      Greeter,
      LoudGreeterComponent,
      Layered,
      LayeredAgain,
      GreeterWindow,
      Borrower,
      Inline,
      Sales,
      Admin,
      Reports,
      Hooks,
      NeedsLibrary,
      RedAndBold,
      Shelf,
      CountingPanel,
      CountingGreeter,
      NamedMethods,
      HasPanel,
    ],
  });

  it('gives each server class a name and an xtype, in namespaces of any depth', async () => {
    const tab = await browser.open(app, 'Admin.Reports');
    const found = await tab.run((root) =>
      [root, ...root.items.getRange()].map((each) => [each.$className, each.xtype]),
    );
    expect(found).toEqual([
      ['ExtComponents.view.Admin.Reports', 'ec-admin_reports'],
      ['ExtComponents.view.Admin.Reports.Sales', 'ec-admin_reports_sales'],
      ['ExtComponents.view.Admin', 'ec-admin'],
    ]);
    expect(
      await tab.run(
        (root) => root.down('#sales') instanceof ExtComponents.view.Admin.Reports.Sales,
      ),
    ).toBe(true);
  });

  it('builds on a panel, unless another Ext JS class is named', async () => {
    const tab = await browser.open(app, 'Admin');
    const kinds = await tab.run((root) =>
      [root, root.relative('sales')].map((each) => [each.isXType('panel'), each.isXType('grid')]),
    );
    expect(kinds).toEqual([
      [true, false],
      [true, true],
    ]);
  });

  it('mirrors inheritance, with super, fields, accessors and private members', async () => {
    const tab = await browser.open(app, 'LoudGreeterComponent');
    const seen = await tab.run(async (root) => [
      root.greet(),
      await root.greetLater(),
      root.shout,
      root.countLater(),
      root instanceof ExtComponents.view.Greeter,
    ]);
    expect(seen).toEqual(['Initial!', 'later!', 'LOUD', 1, true]);
  });

  it('sends the code of a base class once, not again inside its subclass', async () => {
    const tab = await browser.open(app, 'LoudGreeterComponent');
    const script = await (
      await fetch(tab.urls.find((url) => url.endsWith('loud-greeter.client.js')))
    ).text();
    expect(script).toContain('loud');
    expect(script).not.toContain('Initial');
  });

  it('keeps inherited client code when a subclass changes the Ext JS class', async () => {
    const tab = await browser.open(app, 'GreeterWindow');
    expect(await tab.run((root) => [root.isXType('window'), root.greet()])).toEqual([
      true,
      'Initial!',
    ]);
  });

  it('brings along a client base class that the server class does not inherit', async () => {
    const tab = await browser.open(app, 'Borrower');
    expect(await tab.run((root) => root.greet())).toBe('Initial!');
  });

  it('layers TypeScript and callParent scripts in order, each on whatever lies below it', async () => {
    const tab = await browser.open(app, 'Shelf');
    const greetings = await tab.run(async (root) => {
      const children = [];
      for (const name of ['layered', 'layeredAgain', 'greeter'])
        children.push(await root.loadChild(name, { append: true }));
      return children.map((each) => each.greet());
    });
    expect(greetings).toEqual(['Initial One Two', 'Initial! Three One', 'Initial']);
  });

  it('takes client members from the server class', async () => {
    const tab = await browser.open(app, 'Inline');
    expect(
      await tab.run((root) => [root.greet(), root.twice(4), root.classic(), root.sizes]),
    ).toEqual(['Initial inline', 8, 'green', [1, { big: true }]]);
  });

  it('runs hooks around construction and initialisation', async () => {
    const tab = await browser.open(app, 'Hooks');
    expect(await tab.run((root) => root.steps)).toEqual([
      'fields',
      'before construct',
      'before init',
      'after init',
      'after construct',
    ]);
    await tab.sees('Hooks (changed)');
    expect(await tab.run((root) => root.getLevel())).toBe(20);
  });

  it('lets client code hand html to Ext JS', async () => {
    const tab = await browser.open(app, 'Hooks');
    await tab.run((root) => root.showMarkup('<i> & co'));
    expect(await tab.page.locator('#hooks u, #hooks b').allInnerTexts()).toEqual([
      '<i> & co',
      '<i> & co',
    ]);
  });

  it('runs libraries before the class is defined, also when it is loaded late', async () => {
    expect(await (await browser.open(app, 'NeedsLibrary')).run((root) => root.answer)).toBe(42);
    const tab = await browser.open(app, 'Shelf');
    expect(await tab.run(async (root) => (await root.loadChild('needsLibrary')).answer)).toBe(42);
  });

  it('applies own and inherited stylesheets, with the page or later', async () => {
    const styles = { color: 'rgb(200, 0, 0)', fontWeight: '700' };
    const withPage = await browser.open(app, 'RedAndBold');
    expect(await withPage.run((root) => root.body.getStyle(['color', 'fontWeight']))).toEqual(
      styles,
    );
    const later = await browser.open(app, 'Shelf');
    expect(
      await later.run(async (root) =>
        (await root.loadChild('redAndBold')).body.getStyle(['color', 'fontWeight']),
      ),
    ).toEqual(styles);
  });

  it.each([
    ['CountingPanel', 'Counted 2'],
    ['CountingGreeter', 'Counted 11'],
  ])('gives %s a mixin’s action, child, endpoint and client method', async (name, title) => {
    const tab = await browser.open(app, name);
    await tab.click('Count');
    await tab.sees('Tally');
    expect(await tab.run((root) => root.getTitle())).toBe(title);
  });

  it('runs methods that the configuration names, with the component as their scope', async () => {
    const tab = await browser.open(app, 'NamedMethods');
    await tab.click('Plain');
    await tab.click('ann of mine');
    expect(await tab.run((root) => [root.heard, root.selected])).toEqual([
      'Clicked of mine',
      'ann',
    ]);
    expect(await tab.page.locator('.special-row').count()).toBe(1);
  });

  it('lets a client method build an item of a toolbar or a layout', async () => {
    const tab = await browser.open(app, 'NamedMethods');
    await tab.sees('A note of mine');
    expect(await tab.page.locator('.x-toolbar input').inputValue()).toBe('03/05/2024');
  });

  it('titles a plain panel after its name', async () => {
    const tab = await browser.open(app, 'HasPanel');
    expect(await tab.text('User list', 'hasPanel__user_list').count()).toBe(1);
  });
});
