import { IsIn, IsInt } from 'class-validator';
import {
  Action,
  Child,
  child,
  Component,
  ComponentSession,
  Endpoint,
  ExtComponent,
  Panel,
} from 'nestjs-ext-components';
import { gate, useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

let held = gate();

@Component({
  client: './fixtures/greeter.client',
  styles: ['./fixtures/red.css'],
  defaults: { title: 'Card', tbar: ['identify'] },
})
class Card extends ExtComponent<{ userId: number }> {
  constructor(private readonly session: ComponentSession<{ visits: number }>) {
    super();
  }
  @Action() identify() {
    return { endpoint: 'whoAmI' };
  }
  @Endpoint() whoAmI() {
    this.client.setHtml(`I am ${this.options.userId ?? 'nobody'}`);
  }
  @Endpoint() async visit() {
    const visits = ((await this.session.get('visits')) ?? 0) + 1;
    await this.session.set('visits', visits);
    return visits;
  }
}

@Component({
  extend: 'Ext.window.Window',
  defaults: { title: 'Popup', width: 300, height: 200, items: [child(Card, { userId: 8 })] },
})
class Popup extends ExtComponent {}

@Component()
class Announcer extends ExtComponent {
  configureClient() {
    this.client.setTitle('Announced');
  }
}

class UserChoice {
  @IsInt() id: number;
}

class KindChoice {
  @IsIn(['card', 'popup']) kind: string;
}

@Component({
  defaults: {
    items: [
      { itemId: 'first', title: 'First' },
      { itemId: 'slot', title: 'Slot', height: 200, items: [{ html: 'Old content' }] },
      { itemId: 'last', title: 'Last' },
    ],
  },
})
class Loader extends ExtComponent {
  @Child() card() {}
  @Child() popup() {}
  @Child() announcer() {}
  @Child(() => Panel) wing() {
    return { items: [child(Frame, { itemId: 'frame', height: 600 })] };
  }
  @Child(() => Panel, { eager: true }) ready() {}
  @Child(() => Card) secret() {
    return { excluded: true };
  }
  @Child(() => Card) userCard({ id }: UserChoice) {
    return { title: `User ${id}`, userId: id };
  }
  @Child(() => Panel) chosen({ kind }: KindChoice) {
    return { component: kind === 'card' ? Card : Popup };
  }
  @Child(() => Panel) async slow({ id }: UserChoice) {
    await held.opened;
    if (id < 0) throw new Error('No such thing');
  }
}

@Component({
  defaults: {
    layout: 'border',
    items: [
      child('main', { region: 'center' }),
      child('side', { region: 'west', width: 200 }),
      {
        region: 'south',
        height: 200,
        xtype: 'tabpanel',
        activeTab: 1,
        items: [{ title: 'A' }, child('tab'), { title: 'C' }],
      },
    ],
    dockedItems: [child('banner', { dock: 'top' })],
  },
})
class Frame extends ExtComponent {
  @Child(() => Card) main() {}
  @Child(() => Card) side() {}
  @Child(() => Card) tab() {}
  @Child(() => Card) banner() {}
}

const browser = useBrowser();
const app = useApp({
  providers: [Card, Popup, Announcer, Loader, Frame],
  options: { extjs: { debug: true } },
});
const itemsOf = (tab, selector?) =>
  tab.run(
    (root, within) =>
      (within ? root.down(within) : root).items.getRange().map((item) => item.itemId ?? 'plain'),
    selector,
  );
const load = (tab, name, options = {}) =>
  tab.run(
    (root, [child, given]) => root.loadChild(child, given).then(({ id }) => id),
    [name, options],
  );

beforeEach(() => void (held = gate()));

it('replaces the contents of the caller by default', async () => {
  const tab = await browser.open(app, 'Loader');
  expect(await load(tab, 'card')).toBe('loader__card');
  expect(await itemsOf(tab)).toEqual(['card']);
  await tab.click('Identify');
  await tab.sees('I am nobody');
});

it('loads into another container, appends, or swaps one item', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'card', { container: 'slot', append: true });
  expect(await itemsOf(tab, '#slot')).toEqual(['plain', 'card']);
  await tab.run((root) =>
    root.loadChild('announcer', { container: root.down('#slot') }).then(() => {}),
  );
  expect(await itemsOf(tab, '#slot')).toEqual(['announcer']);
  await load(tab, 'card', { container: await tab.run((root) => root.down('#last').id) });
  expect(await itemsOf(tab, '#last')).toEqual(['card']);
  await load(tab, 'userCard', { replace: 'slot', context: { id: 1 } });
  expect(await itemsOf(tab)).toEqual(['first', 'userCard', 'last']);
});

it('runs what a child queues while it is rendered', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'announcer');
  expect(await tab.text('Announced').count()).toBe(1);
  expect(await (await browser.open(app, 'Announcer')).text('Announced').count()).toBe(1);
});

it.each([
  ['success', 1],
  ['failure', -1],
])('masks the target until %s', async (_outcome, id) => {
  const tab = await browser.open(app, 'Loader');
  await tab.run((root, context) => void root.loadChild('slow', { container: 'slot', context }), {
    id,
  });
  const mask = tab.page.locator(`#${await tab.run((root) => root.down('#slot').id)} .x-mask`);
  expect(await mask.innerText()).toContain('Loading…');
  held.open();
  await mask.waitFor({ state: 'hidden' });
  await tab.sees(id > 0 ? 'Slow' : 'Old content');
});

it('sends no code until a child is loaded, and then only what the browser lacks', async () => {
  const tab = await browser.open(app, 'Loader');
  const files = () =>
    tab.urls.map((url) => url.replace(/.*\//, '')).filter((name) => /greeter|red\.css/.test(name));
  const classesSent = async (name) => {
    const [response] = await Promise.all([tab.page.waitForResponse('**/router'), load(tab, name)]);
    return (await response.json())[0].result.classes.map((description) => description.name);
  };
  expect(files()).toEqual([]);
  expect(await classesSent('card')).toEqual(['Card']);
  expect(await classesSent('card')).toEqual([]);
  expect(await classesSent('popup')).toEqual(['Popup']);
  expect(files().sort()).toEqual(['greeter.client.js', 'red.css']);
});

it('recovers when a child’s script could not be fetched', async () => {
  const tab = await browser.open(app, 'Loader');
  await tab.page.route('**/greeter.client.js', (route) => route.abort(), { times: 1 });
  await expect(load(tab, 'card')).rejects.toThrow('greeter.client.js could not be loaded');
  await tab.expectError(/ERR_FAILED|could not be loaded/);
  expect(await load(tab, 'card')).toBe('loader__card');
});

it('opens an eager child without a request, as often as asked', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'ready');
  await load(tab, 'ready');
  await tab.sees('Ready');
  expect(tab.batches).toEqual([]);
});

it('shows a window instead of inserting it, and closes it with its parent', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'popup');
  await tab.click('Identify', 'loader__popup');
  await tab.sees('I am 8');
  expect(await itemsOf(tab)).toEqual(['first', 'slot', 'last']);
  await tab.run((root) => root.destroy());
  expect(await tab.text('Popup').count()).toBe(0);
});

it('loads a child with two levels below it, whose endpoints work', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'wing');
  await tab.click('Identify', 'loader__wing__frame__side');
  await tab.sees('I am nobody', 'loader__wing__frame__side');
  expect(await tab.text('Identify').count()).toBe(4);
});

it('leaves placing to a callback that returns false', async () => {
  const tab = await browser.open(app, 'Loader');
  const seen = await tab.run(async (root) => {
    let given;
    const card = await root.loadChild('card', {
      callback: (instance) => ((given = instance), false),
    });
    return [given === card, card.rendered, card.greet()];
  });
  expect(seen).toEqual([true, false, 'Initial']);
  expect(await itemsOf(tab)).toEqual(['first', 'slot', 'last']);
});

it('hands over a configuration without creating anything', async () => {
  const tab = await browser.open(app, 'Loader');
  const seen = await tab.run(async (root) => {
    const config = await root.loadChildConfig('userCard', { context: { id: 4 } });
    const before = [config.title, Boolean(Ext.getCmp(config.id))];
    root.add(config);
    return before;
  });
  expect(seen).toEqual(['User 4', false]);
  await tab.click('Identify');
  await tab.sees('I am 4');
});

it('lets values select the class, and refuses invalid ones', async () => {
  const tab = await browser.open(app, 'Loader');
  const classOf = (kind) =>
    tab.run(
      (root, context) =>
        root.loadChild('chosen', { context }).then(
          ({ xtype }) => xtype,
          ({ code }) => code,
        ),
      { kind },
    );
  expect([await classOf('card'), await classOf('popup'), await classOf('Loader')]).toEqual([
    'ec-card',
    'ec-popup',
    'INVALID_INPUT',
  ]);
});

it('keeps instances under different item ids apart, and replaces one whose id is reused', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'userCard', { itemId: 'one', context: { id: 1 } });
  await load(tab, 'userCard', { itemId: 'two', context: { id: 2 }, append: true });
  await tab.click('Identify', 'loader__one');
  await tab.click('Identify', 'loader__two');
  await tab.sees('I am 1', 'loader__one');
  await tab.sees('I am 2', 'loader__two');

  await tab.run((root) => void (window.earlier = root.relative('one')));
  await load(tab, 'userCard', { itemId: 'one', context: { id: 3 }, append: true });
  expect(
    await tab.run((root) => [
      window.earlier.destroyed,
      root.items.getRange().map(({ title }) => title),
    ]),
  ).toEqual([true, ['User 2', 'User 3']]);
});

it('shows the last of two overlapping loads, even if the first must wait for its code', async () => {
  const tab = await browser.open(app, 'Loader');
  await tab.run((root) =>
    Promise.all([root.loadChild('card'), root.loadChild('announcer')]).then(() => {}),
  );
  expect(await itemsOf(tab)).toEqual(['announcer']);
});

it.each(['nonsense', 'secret'])('notifies that there is no child "%s"', async (name) => {
  const tab = await browser.open(app, 'Loader');
  await tab.run((root, child) => void root.loadChild(child), name);
  await tab.sees(`Loader has no child "${name}".`);
  expect(await itemsOf(tab)).toEqual(['first', 'slot', 'last']);
});

it.each(['main', 'side', 'tab', 'banner'])(
  'reloads the child "%s" where it stands, with an empty session',
  async (name) => {
    const tab = await browser.open(app, 'Frame');
    const [before, after] = await tab.run(async (root, id) => {
      const survey = async () => {
        const card = root.relative(id);
        return {
          box: card.getBox(),
          index: card.ownerCt.items.indexOf(card),
          visible: card.isVisible(true),
          visits: await card.server.visit(),
        };
      };
      const earlier = root.relative(id);
      const first = await survey();
      await earlier.reloadComponent();
      return [
        { ...first, replaced: true },
        { ...(await survey()), replaced: earlier.destroyed },
      ];
    }, name);
    expect(after).toEqual(before);
    expect(after).toMatchObject({ visible: true, visits: 1 });
  },
);

it('lets a parent reload a child with new context', async () => {
  const tab = await browser.open(app, 'Loader');
  await load(tab, 'userCard', { replace: 'slot', context: { id: 1 } });
  await tab.run((root) => root.reloadChild('userCard', { id: 2 }).then(() => {}));
  expect(await tab.run((root) => root.items.getRange().map(({ title }) => title))).toEqual([
    'First',
    'User 2',
    'Last',
  ]);
});

it('reloads the page for a root', async () => {
  const tab = await browser.open(app, 'Loader');
  await Promise.all([
    tab.page.waitForEvent('load'),
    tab.run((root) => void root.reloadComponent()),
  ]);
  expect(tab.urls.filter((url) => url.endsWith('/pages/Loader'))).toHaveLength(2);
});
