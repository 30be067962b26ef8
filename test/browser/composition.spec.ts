import { IsInt, IsOptional } from 'class-validator';
import {
  Action,
  action,
  Child,
  child,
  Component,
  ComponentSession,
  Endpoint,
  ExtComponent,
  ExtPlugin,
  Panel,
} from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component({ defaults: { tbar: [action('add')], height: 120 } })
class Counter extends ExtComponent<{ step: number }> {
  constructor(private readonly session: ComponentSession<{ count: number }>) {
    super();
  }
  @Action() add() {
    return { endpoint: 'increase' };
  }
  @Endpoint() async increase() {
    const count = ((await this.session.get('count')) ?? 0) + (this.options.step ?? 1);
    await this.session.set('count', count);
    this.client.setTitle(`At ${count}`);
  }
  @Endpoint() tellRelatives() {
    this.client.parent().setTitle('From below');
    this.client.parent().parent().setTitle('From far below');
    this.client.parent().child('right').setTitle('From a sibling');
  }
}

@Component({ defaults: { title: 'Pair', items: [child('left'), 'right'] } })
class Pair extends ExtComponent<{ step: number }> {
  @Child(() => Counter) left() {
    return { step: this.options.step };
  }
  @Child(() => Counter) right() {}
}

@Component({ defaults: { title: 'Office', layout: 'border' } })
class Office extends ExtComponent {
  configure(config) {
    config.items = [
      child('pair', { region: 'center', step: 5 }),
      {
        region: 'west',
        width: 400,
        items: [
          { xtype: 'fieldset', items: [child('counter', { title: 'Deep' })] },
          child(Counter, { step: 100 }),
          child(Counter, { itemId: 'named', step: 7 }),
          child('hidden'),
          { xtype: 'button', text: 'Left out', excluded: true },
        ],
      },
    ];
  }
  @Child() pair() {}
  @Child() counter() {}
  @Child(() => Counter) hidden() {
    return { excluded: true };
  }
  @Endpoint() tellDescendants() {
    this.client.child('pair').setTitle('To a child');
    this.client.child('pair/left').setTitle('To a grandchild');
  }
}

class AuthorChoice {
  @IsOptional() @IsInt() authorId?: number;
}

class PageChoice {
  @IsInt() page: number = 1;
}

@Component({ extend: 'Ext.grid.Panel', context: PageChoice })
class Books extends ExtComponent<{ authorId: number }, object, PageChoice> {
  configureClient(config) {
    const books = [
      { title: 'Demian', authorId: 1 },
      { title: 'Lolita', authorId: 2 },
    ];
    config.columns = [{ dataIndex: 'title' }];
    config.store = {
      data: books.filter(({ authorId }) => authorId === (this.options.authorId ?? authorId)),
    };
  }
  @Endpoint() report() {
    return { authorId: this.options.authorId, page: this.context.page };
  }
}

@Component({
  context: AuthorChoice,
  defaults: {
    tbar: [{ text: 'Nabokov', authorId: 2, handler: 'onAuthor' }],
    items: [child('books')],
  },
  clientMembers: {
    onAuthor(button) {
      this.context.authorId = button.authorId;
      return this.reloadChild('books');
    },
  },
})
class Library extends ExtComponent<object, object, AuthorChoice> {
  @Child() books() {
    return { authorId: this.context.authorId };
  }
}

@Component({
  clientMembers: {
    init(host) {
      host.addDocked(this.toExtConfig({ xtype: 'toolbar', items: [this.action('stamp')] }));
      host.addTool({ type: 'help', handler: () => this.loadChild('manual') });
    },
  },
})
class Stamper extends ExtPlugin<{ word: string }> {
  @Action() stamp() {
    return { endpoint: 'press' };
  }
  @Endpoint() press() {
    this.client.parent().setTitle(this.options.word);
  }
  @Child(() => Panel) manual() {}
}

@Component({ defaults: { title: 'Host', plugins: [child('stamper')] } })
class Host extends ExtComponent {
  @Child() stamper() {
    return { word: 'Approved' };
  }
}

const browser = useBrowser();
const app = useApp({
  providers: [Counter, Pair, Office, Books, Library, Stamper, Host],
  options: { extjs: { debug: true } },
});

it('ships the children in a layout, at any depth, with ids that follow the nesting', async () => {
  const tab = await browser.open(app, 'Office');
  expect((await tab.run((root) => root.query('ec-counter').map(({ id }) => id))).sort()).toEqual([
    'office__counter',
    'office__counter-1',
    'office__named',
    'office__pair__left',
    'office__pair__right',
  ]);
  await tab.sees('Deep', 'office__counter');
  expect(await tab.run((root) => root.getComponent('pair').region)).toBe('center');
  expect(await tab.text('Left out').count()).toBe(0);
  expect(tab.batches).toEqual([]);
});

it('keeps instances of one class apart, each configured as its ancestors say', async () => {
  const tab = await browser.open(app, 'Office');
  const titles = {
    office__pair__left: 'At 10',
    office__pair__right: 'At 2',
    'office__counter-1': 'At 200',
    office__named: 'At 14',
  };
  for (const [id, title] of Object.entries(titles)) {
    await tab.click('Add', id);
    await tab.click('Add', id);
    await tab.sees(title, id);
  }
  expect(await tab.run((root) => root.relative('counter').getTitle())).toBe('Deep');
});

it('finds parents, descendants and siblings by relative path', async () => {
  const tab = await browser.open(app, 'Office');
  const ids = await tab.run((root) => {
    const left = root.relative('pair/left');
    return [
      left,
      left.relative('..'),
      left.relative('../right'),
      left.relative('../../named'),
      root.findRelative('nope'),
    ].map((each) => each?.id);
  });
  expect(ids).toEqual([
    'office__pair__left',
    'office__pair',
    'office__pair__right',
    'office__named',
    undefined,
  ]);
  await expect(tab.run((root) => root.relative('pair/nope'))).rejects.toThrow('"pair/nope"');
});

it('queues calls for descendants, ancestors and siblings', async () => {
  const tab = await browser.open(app, 'Office');
  const titles = () =>
    tab.run((root) =>
      ['.', 'pair', 'pair/left', 'pair/right'].map((path) => root.relative(path).getTitle()),
    );
  await tab.run((root) => root.server.tellDescendants());
  expect(await titles()).toEqual(['Office', 'To a child', 'To a grandchild', null]);
  await tab.run((root) => root.relative('pair/left').server.tellRelatives());
  expect(await titles()).toEqual([
    'From far below',
    'From below',
    'To a grandchild',
    'From a sibling',
  ]);
});

it('configures a child from its parent’s context, and sends both contexts with its calls', async () => {
  const tab = await browser.open(app, 'Library');
  await tab.sees('Demian');
  await tab.click('Nabokov');
  await tab.text('Demian').waitFor({ state: 'detached' });
  await tab.sees('Lolita');
  const report = await tab.run((root) => {
    root.relative('books').context.page = 3;
    return root.relative('books').server.report();
  });
  expect(report).toEqual({ authorId: 2, page: 3 });
});

it('attaches a plugin with its own action, endpoint and child', async () => {
  const tab = await browser.open(app, 'Host');
  await tab.click('Stamp');
  await tab.sees('Approved');
  await tab.page.locator('.x-tool-help').click();
  await tab.sees('Manual', 'host__stamper__manual');
  const destroyed = await tab.run((root) => {
    const plugin = root.relative('stamper');
    root.destroy();
    return plugin.destroyed;
  });
  expect(destroyed).toBe(true);
});
