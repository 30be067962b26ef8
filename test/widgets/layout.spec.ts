import { IsInt } from 'class-validator';
import { Child, child, Component, ExtComponent, Panel } from 'nestjs-ext-components';
import {
  Chart,
  Container,
  Form,
  Grid,
  lazy,
  ManagedLayout,
  TabPanel,
  Viewport,
  Window,
} from 'nestjs-ext-components/widgets';
import { eventually } from '../support/browser.js';
import { Book } from '../support/library.js';
import { Screen, useScreens } from '../support/widgets.js';

const booksOf = (authorId) => ({ model: Book, columns: ['title'], scope: { authorId } });

class Chosen {
  @IsInt() id: number;
}

@Component()
class Opener extends ExtComponent<any> {
  @Child(() => Window) window() {
    return {
      title: 'Shelf',
      width: 300,
      height: 200,
      x: 100,
      y: 80,
      maximizable: true,
      items: [child(Grid, booksOf(1))],
      ...this.options.window,
    };
  }
}

@Component({ defaults: { items: [child('first')] } })
class Screenful extends Viewport {
  @Child(() => Grid) first() {
    return booksOf(1);
  }
  @Child(() => Grid) second() {
    return booksOf(2);
  }
}

@Component()
class Tabs extends TabPanel {
  @Child(() => Grid) first() {
    return { ...booksOf(1), title: 'First' };
  }
  @Child(() => Grid) second() {
    return { ...booksOf(2), title: 'Second' };
  }
  @Child(() => Form) book({ id }: Chosen) {
    return { model: Book, recordId: id, items: ['title'] };
  }
}

@Component()
class Lazy extends ManagedLayout(Panel) {
  @Child(() => Grid) first() {
    return booksOf(1);
  }
  @Child(() => Grid) second() {
    return booksOf(2);
  }
}

const ui = useScreens({ providers: [Opener, Screenful, Tabs, Lazy] });

describe('a window', () => {
  const open = async (page: Screen) => {
    await page.run((it) => it.loadChild('window').then(() => {}));
    await page.settled();
    return page.window.root.boundingBox();
  };
  const reopen = async (page: Screen) => {
    await page.reload();
    return open(page);
  };
  async function rearrange(page: Screen) {
    await page.drag(page.window.text('Shelf'), { x: -50, y: -40 });
    await page.drag(page.window.root.locator('.x-resizable-handle-southeast'), {
      x: -150,
      y: -100,
    });
  }

  it('loads on demand, fits its one child, and remembers nothing by itself', async () => {
    const page = await ui.show(Opener);
    const box = await open(page);
    await page.window.sees('Journey');
    expect(
      box.width - (await page.window.root.locator('.x-grid').boundingBox()).width,
    ).toBeLessThan(12);
    await rearrange(page);
    await page.window.root.locator('.x-tool-maximize').click();
    await page.settled();
    expect(page.calls('saveGeometry')).toEqual([]);
    expect(await reopen(page)).toEqual({ x: 100, y: 80, width: 300, height: 200 });
  });

  it('keeps its size, its place and being maximised if persistent', async () => {
    const page = await ui.show(Opener, { window: { persistent: true, items: [] } });
    await open(page);
    await rearrange(page);
    const left = { x: 50, y: 40, width: 150, height: 100 };
    expect(await reopen(page)).toEqual(left);
    await page.window.root.locator('.x-tool-maximize').click();
    await page.settled();
    expect(await reopen(page)).toEqual({ x: 0, y: 0, width: 1280, height: 800 });
    await page.window.root.locator('.x-tool-restore').click();
    await page.settled();
    expect(await reopen(page)).toEqual(left);
  });
});

it('fills the browser with a viewport, which nests and loads children', async () => {
  const page = new Screen(await ui.browser.open(ui.app, 'Screenful'));
  await page.sees('Journey');
  await page.tab.run((root) => root.loadChild('second').then(() => {}));
  await page.sees('Damian');
  await page.page.setViewportSize({ width: 900, height: 500 });
  await eventually(async () =>
    expect(await page.root.locator('.x-grid').boundingBox()).toEqual({
      x: 0,
      y: 0,
      width: 900,
      height: 500,
    }),
  );
});

describe('tabs', () => {
  const titles = (page) => page.root.locator('.x-tab-inner').allInnerTexts();
  const openTab = async (page, name, options = {}) => {
    await page.run((it, [child, given]) => void it.openTab(child, given), [name, options]);
    await page.settled();
  };

  it('can be two grids of one class', async () => {
    const page = await ui.show(Tabs, { items: ['first', 'second'] });
    await page.shows('Title', ['Journey']);
    await page.click('Second');
    await page.shows('Title', ['Damian']);
  });

  it('open declared children, in place or as new ones, each by itself', async () => {
    const page = await ui.show(Tabs);
    await openTab(page, 'book', { context: { id: 1 }, title: 'One <b>', icon: 'book' });
    expect([await page.value('Title'), await page.root.locator('.x-tab .fa-book').count()]).toEqual(
      ['Journey', 1],
    );
    await openTab(page, 'book', { context: { id: 2 }, title: 'Two', newTab: true });
    await page.type('title', 'Demian');
    await page.press('Apply');
    await page.click('One <b>');
    await page.type('title', 'Typed');
    await openTab(page, 'first');
    await page.answer('No');
    expect(await titles(page)).toEqual(['One <b>', 'Two']);
    await openTab(page, 'first');
    await page.answer('Yes');
    await page.shows('Title', ['Journey']);
    expect([await titles(page), await ui.stored('title')]).toEqual([
      ['First', 'Two'],
      ['Journey', 'Demian', 'Magus', 'Foo'],
    ]);
    await page.root.locator('.x-tab-close-btn').first().click();
    expect(await titles(page)).toEqual(['Two']);

    await openTab(page, 'Grid');
    await page.notified('Tabs has no child "Grid".');
    expect(await titles(page)).toEqual(['Two']);
  });
});

it.each([
  ['tabs', Tabs, {}, (page) => page.click('Second')],
  ['an accordion', Lazy, { layout: 'accordion' }, (page) => page.click('Second')],
  ['cards', Lazy, { layout: 'card' }, (page) => page.run((it) => void it.setActiveItem(1))],
])('loads each child of %s when it first shows', async (_name, component, options, turn) => {
  const page = await ui.show(component, { ...options, items: [lazy('first'), lazy('second')] });
  await page.sees('Journey');
  expect(page.tab.batches.flat().filter(({ method }) => method === 'load')).toHaveLength(1);
  await turn(page);
  await page.sees('Damian');
  expect(page.tab.batches.flat().filter(({ method }) => method === 'load')).toHaveLength(2);
});

it('keeps the size of border regions, and which are collapsed', async () => {
  const region = (side, size) => ({
    region: side,
    itemId: side,
    title: side,
    split: true,
    collapsible: true,
    animCollapse: false,
    ...size,
  });
  const items = [
    child(Panel, region('west', { width: 100 })),
    region('east', { width: 200 }),
    region('north', { height: 100 }),
    region('south', { flex: 0.2 }),
    { region: 'center' },
  ];
  const page = await ui.show(Container, { layout: 'border', persistent: true, items });
  const sizes = () =>
    page.run((it) =>
      ['west', 'east', 'north', 'south'].map((side, index) =>
        it.down(`#${side}`).collapsed
          ? 'collapsed'
          : it.down(`#${side}`)[index < 2 ? 'getWidth' : 'getHeight'](),
      ),
    );
  const splitter = async (side) =>
    page.page.locator(`[id="${await page.run((it, id) => it.down(`#${id}`).splitter.id, side)}"]`);
  const stored = async (count) => {
    await eventually(() => expect(page.calls('saveRegion')).toHaveLength(count));
    await page.settled();
    await page.reload();
  };
  const south = (await sizes())[3] + 40;
  for (const [side, by] of [
    ['south', { x: 0, y: -40 }],
    ['west', { x: 10, y: 0 }],
    ['east', { x: -20, y: 0 }],
    ['north', { x: 0, y: 30 }],
  ] as const) {
    await page.drag(await splitter(side), by);
  }
  await stored(4);
  expect(await sizes()).toEqual([110, 220, 130, south]);

  await page.root.locator('.x-tool-collapse-left').click();
  await stored(5);
  expect(await sizes()).toEqual(['collapsed', 220, 130, south]);
  await page.root.locator('.x-tool-expand-right').click();
  await stored(6);
  expect(await sizes()).toEqual([110, 220, 130, south]);
});

describe('a chart', () => {
  const drawn = (page) =>
    page.run((it) =>
      it.items
        .first()
        .getStore()
        .getRange()
        .map(({ data }) => [data.label, ...data.exact]),
    );
  const chartFiles = (page) => page.tab.urls.filter((url) => url.includes('/charts/'));

  it('is the only thing to load the charts package', async () => {
    expect(chartFiles(await ui.show(Grid, { model: Book }))).toEqual([]);
  });

  it.each(['bar', 'line', 'pie'])(
    'groups and sums the rows in its scope: %s',
    async (chartType) => {
      await ui.db.query('UPDATE book SET "authorId" = 1 WHERE id = 3');
      const series = [{ function: 'sum', property: 'copies' }, { function: 'count' }];
      const page = await ui.show(Chart, {
        model: Book,
        groupBy: 'author.lastName',
        series,
        chartType,
        scope: { id: [1, 3, 4] },
      });
      await page.sees('Copies (sum), Books by Author last name');
      expect(await drawn(page)).toEqual([
        ['(none)', '0', 1],
        ['Castaneda', '8', 2],
      ]);
      expect(chartFiles(page)).toHaveLength(2);
      await ui.db.query('DELETE FROM book');
      await page.root.locator('.x-tool-refresh').click();
      await page.sees('There are no rows.');
    },
  );
});
