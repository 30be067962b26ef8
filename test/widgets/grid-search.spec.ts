import { sql } from 'nestjs-ext-components/data';
import { Grid, QueryBuilder, SearchPanel } from 'nestjs-ext-components/widgets';
import { eventually, typeInto } from '../support/browser.js';
import { Book } from '../support/library.js';
import { type Screen, useScreens } from '../support/widgets.js';

const ui = useScreens();
const BOOKS = {
  model: Book,
  columns: ['title', 'author.firstName', 'author.born', 'copies', 'digitized', 'notes', 'lastRead'],
};
const titles = (...books) => ui.fill({ book: books });
const either = {
  get: (book) => book.title,
  filter: (row, _operator, text) =>
    sql`${row('title')} LIKE ${`%${text}%`} OR ${row('notes')} LIKE ${`%${text}%`}`,
};

describe('column filters', () => {
  it('match text in any case, combine, and go when unticked', async () => {
    const grid = await ui.show(Grid, { ...BOOKS, attributes: { title: { filter: false } } });
    await grid.filter('Notes', { like: 'READ' });
    await grid.shows('Title', ['Journey', 'Damian']);
    await grid.filter('Copies', { gt: '6' });
    await grid.shows('Title', ['Damian']);
    await grid.sees('1 row');
    await grid.headerMenu('Copies');
    await grid.page.locator('.x-menu-item-checked .x-menu-item-checkbox:visible').click();
    await grid.shows('Title', ['Journey', 'Damian']);
    await grid.key('Escape');
    await grid.headerMenu('Title');
    expect(await grid.menuItems()).not.toContain('Filter');
  });

  it('compare numbers to ten decimals', async () => {
    const grid = await ui.show(Grid, BOOKS);
    for (const [values, shown] of [
      [{ eq: '5' }, ['Journey']],
      [{ eq: '6' }, []],
      [{ eq: '', gt: '4.9999999999', lt: '5.0000000001' }, ['Journey']],
      [{ gt: '', lt: '3' }, ['Foo']],
    ]) {
      await grid.filter('Copies', values as any);
      await grid.shows('Title', shown as any);
    }
  });

  it('compare whole days in the zone of the browser', async () => {
    await titles(
      { title: 'A', lastRead: '2010-12-23 12:00:00' },
      { title: 'B', lastRead: '2011-04-26 05:00:00' },
      { title: 'C', lastRead: '2011-04-26 12:00:00' },
    );
    await ui.browser.moveTo('America/Los_Angeles');
    const grid = await ui.show(Grid, BOOKS);
    for (const [values, shown] of [
      [{ eq: '2011-04-25' }, ['B']],
      [{ eq: '', gt: '2011-04-25' }, ['C']],
      [{ gt: '2010-12-23', lt: '2011-04-26' }, ['B']],
    ]) {
      await grid.filter('Last read', values as any);
      await grid.shows('Title', shown as any);
    }
  });

  it('pick the true or the false rows', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await (await grid.filterMenu('Digitized')).click('Yes');
    await grid.shows('Title', ['Journey', 'Magus']);
    await grid.page.mouse.click(600, 600);
    await (await grid.filterMenu('Digitized')).click('No');
    await grid.shows('Title', ['Damian', 'Foo']);
  });

  it('filter by a related value in its own type, and by a rule', async () => {
    const grid = await ui.show(Grid, {
      ...BOOKS,
      computed: { either },
      columns: [...BOOKS.columns, 'either'],
    });
    await grid.filter('Author born', { gt: '1900' });
    await grid.shows('Title', ['Journey', 'Magus']);
    await grid.filter('Author first name', { like: 'carl' });
    await grid.shows('Title', ['Journey']);
    await grid.openMenu('Views');
    await grid.menu('Standard view');
    await grid.filter('Either', { like: 'read' });
    await grid.shows('Title', ['Journey', 'Damian']);
  });

  it('start with those of the options, which the menus show', async () => {
    await titles(
      { title: 'Read me', lastRead: '2011-04-25 12:00:00' },
      { title: 'Read old', lastRead: '2001-01-01 12:00:00' },
      { title: 'Other', lastRead: '2011-04-25 12:00:00' },
    );
    const filters = [
      { property: 'title', operator: 'like', value: 'read' },
      { property: 'lastRead', operator: 'gt', value: '2011-01-01' },
      { property: 'lastRead', operator: 'lt', value: '2012-01-01' },
    ];
    const grid = await ui.show(Grid, { ...BOOKS, filters });
    await grid.shows('Title', ['Read me']);
    expect(grid.calls()).toEqual(['read']);
    expect(await grid.header('Title').getAttribute('class')).toContain('filtered');
    const menu = await grid.filterMenu('Last read');
    expect([await menu.value('after'), await menu.value('before')]).toEqual([
      '2011-01-01',
      '2012-01-01',
    ]);
  });
});

const rows = (screen: Screen) => screen.root.locator('.ec-condition:visible');
const part = (row, name) =>
  row.locator('.x-field').filter({ has: row.page().locator(`[name=${name}]`) });
const inputs = (screen: Screen) =>
  rows(screen).evaluateAll((all) =>
    all.map((row) =>
      [...row.querySelectorAll('input')]
        .filter((input) => input.offsetParent)
        .map((input) => input.value)
        .join('|'),
    ),
  );

async function condition(screen: Screen, attribute: string, operator?: string, value?: string) {
  const row = rows(screen).nth((await rows(screen).count()) - 1);
  await screen.pick(part(row, 'attribute'), attribute);
  if (operator) await screen.pick(part(row, 'operator'), operator);
  if (value === 'Yes' || value === 'No') await screen.pick(part(row, 'value'), value);
  else if (value) await typeInto(row.locator('[name=value]'), value);
}

async function search(grid: Screen, ...conditions: [string, string?, string?][]) {
  await grid.press('Search');
  await grid.window.press('Clear');
  for (const each of conditions) await condition(grid.window, ...each);
  await grid.window.press('Search');
}

describe('the advanced search', () => {
  const isPressed = async (grid) =>
    (await grid.button('Search').getAttribute('class')).includes('x-btn-pressed');

  it('applies its conditions on Search only, keeps them, and shows that there are some', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.press('Search');
    await condition(grid.window, 'Title', undefined, 'a');
    await condition(grid.window, 'Copies', 'less than');
    await condition(grid.window, 'Notes', 'equals', 'nothing');
    await rows(grid.window).nth(2).locator('.x-btn').click();
    expect(await inputs(grid.window)).toEqual(['Title|contains|a', 'Copies|less than|', '']);
    await grid.window.press('Cancel');
    expect([await isPressed(grid), grid.calls('read').length]).toEqual([false, 1]);

    await grid.press('Search');
    await grid.window.press('Search');
    await grid.shows('Title', ['Damian', 'Magus']);
    expect(await isPressed(grid)).toBe(true);
    await search(grid);
    await grid.sees('Foo');
    expect(await isPressed(grid)).toBe(false);
  });

  it('offers the operators of each type', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.press('Search');
    const offered = {};
    for (const [index, attribute] of ['Title', 'Copies', 'Last read', 'Digitized'].entries()) {
      await condition(grid.window, attribute);
      await grid.openList(part(rows(grid.window).nth(index), 'operator'));
      offered[attribute] = (await grid.options()).join();
      await grid.option('is not empty');
    }
    expect(offered).toEqual({
      Title: 'contains,equals,starts with,ends with,is empty,is not empty',
      Copies: 'equals,greater than,less than,is empty,is not empty',
      'Last read': 'on,before,after,on or before,on or after,is empty,is not empty',
      Digitized: 'equals,is empty,is not empty',
    });
    await grid.window.press('Search');
    await grid.shows('Title', []);
    await search(grid, ['Notes', 'is empty'], ['Title', 'ends with', 'US']);
    await grid.shows('Title', ['Magus']);
  });

  it('finds yes and no, and whole days', async () => {
    await titles(
      ...[true, true, false, true].map((digitized, index) => ({
        title: `B${index}`,
        digitized,
        lastRead: ['2008-12-21 08:00:00', '2008-12-21 14:00:00'][index] ?? null,
      })),
    );
    await ui.browser.moveTo('UTC');
    const grid = await ui.show(Grid, BOOKS);
    for (const [each, shown] of [
      [
        ['Digitized', undefined, 'Yes'],
        ['B0', 'B1', 'B3'],
      ],
      [['Digitized', undefined, 'No'], ['B2']],
      [
        ['Last read', 'on', '2008-12-21'],
        ['B0', 'B1'],
      ],
      [['Last read', 'after', '2008-12-21'], []],
      [
        ['Last read', 'on or after', '2008-12-21'],
        ['B0', 'B1'],
      ],
    ]) {
      await search(grid, each as any);
      await grid.shows('Title', shown);
    }
  });

  it('searches relations, within the filters and the scope', async () => {
    await titles(...[1, 2, 3, 4].map((copies) => ({ title: `C${copies}`, authorId: 1, copies })), {
      title: 'H',
      authorId: 2,
      copies: 3,
    });
    const grid = await ui.show(Grid, {
      model: Book,
      fields: ['title', 'copies', 'author.lastName'],
      columns: ['title', 'copies'],
      scope: { copies: [1, 2, 3] },
    });
    await search(grid, ['Author last name', undefined, 'cas']);
    await grid.shows('Title', ['C1', 'C2', 'C3']);
    await grid.filter('Copies', { gt: '1' });
    await grid.shows('Title', ['C2', 'C3']);
  });

  it('joins tabs with OR, rules included, and clears or resets them', async () => {
    const grid = await ui.show(Grid, { ...BOOKS, computed: { either } });
    await grid.press('Search');
    const { window } = grid;
    await condition(window, 'Either', undefined, 'read');
    await condition(window, 'Copies', 'greater than', '6');
    for (const text of ['Foo', 'Magus']) {
      await window.click('+');
      await condition(window, 'Either', undefined, text);
    }
    expect(await window.root.locator('.x-tab-close-btn').count()).toBe(2);
    await window.press('Search');
    await grid.shows('Title', ['Damian', 'Magus', 'Foo']);

    await grid.press('Search');
    await window.root.locator('.x-tab-close-btn').last().click();
    await window.press('Search');
    await grid.shows('Title', ['Damian', 'Foo']);
    await grid.press('Search');
    await window.press('Reset');
    await window.click('Conditions');
    expect(await inputs(window)).toEqual(['Either|contains|', 'Copies|greater than|', '']);
    await window.press('Clear');
    expect([await inputs(window), await window.root.locator('.x-tab').allInnerTexts()]).toEqual([
      [''],
      ['Conditions', '+'],
    ]);
  });

  it('marks a value that is none, and stays open', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await search(grid, ['Last read', 'on', '2008-02-31']);
    await grid.window.root.locator('.x-form-invalid-field').waitFor();
    expect(grid.calls('read')).toHaveLength(1);
  });

  it('saves a query by name, and asks before replacing or removing it', async () => {
    const grid = await ui.show(Grid, BOOKS);
    const { window } = grid;
    await grid.press('Search');
    await condition(window, 'Title', 'starts with', 'J');
    await window.click('+');
    await condition(window, 'Digitized', undefined, 'No');
    await saveAs(window, 'Saved searches', 'Mine');
    await grid.notified('"Mine" was saved.');

    await grid.reload();
    await grid.press('Search');
    await window.openMenu('Saved searches');
    await grid.menu('Mine');
    expect(await inputs(window)).toEqual(['Title|starts with|J', '']);
    await window.press('Search');
    await grid.shows('Title', ['Journey', 'Damian', 'Foo']);

    await grid.press('Search');
    await saveAs(window, 'Saved searches', 'Mine');
    await grid.answer('No', 'Replace "Mine"?');
    expect(grid.calls('saveQuery')).toHaveLength(1);
    await window.openMenu('Saved searches');
    await grid.menu('Remove', 'Mine');
    await grid.answer('Yes', 'Remove "Mine"?');
    await grid.notified('"Mine" was removed.');
    await window.openMenu('Saved searches');
    expect(await grid.menuItems()).toEqual(['Save as…']);
  });
});

async function saveAs(screen: Screen, button: string, name: string) {
  await screen.openMenu(button);
  await screen.menu('Save as…');
  await typeInto(screen.page.locator('.x-message-box input:visible'), name);
  await screen.answer('OK');
}

describe('alone', () => {
  const title = { property: 'title', operator: 'like', value: 'war' };
  const heard = async (screen) => {
    await screen.run((it) => void it.on('search', (groups) => (globalThis.heard = groups)));
    await screen.press('Search');
    return screen.run(() => globalThis.heard);
  };

  it('the builder starts from a query and announces it', async () => {
    const groups = [{ and: [title] }, { and: [{ property: 'author', operator: 'empty' }] }];
    const builder = await ui.show(QueryBuilder, {
      model: Book,
      groups,
      fields: ['title', 'author'],
      attributes: { author: { filter: () => sql`1` } },
    });
    expect(await heard(builder)).toEqual(groups);
  });

  it('the panel starts from given conditions, and later from those saved last', async () => {
    const panel = await ui.show(SearchPanel, {
      model: Book,
      conditions: [title],
      persistent: true,
    });
    await condition(panel, 'Copies', undefined, '3');
    expect(await heard(panel)).toEqual([
      { and: [title, { property: 'copies', operator: 'eq', value: 3 }] },
    ]);
    await panel.reload();
    expect(await inputs(panel)).toEqual(['Title|contains|war', 'Copies|equals|3', '']);
  });
});

describe('live search', () => {
  const liveSearch = ['title', { name: 'author.lastName', operator: 'starts' }, 'digitized'];
  beforeEach(() =>
    titles(
      { title: 'Art of War', authorId: 1, digitized: true },
      { title: 'Lord of Light', authorId: 2 },
      { title: 'Dune', authorId: 2 },
      { title: 'Emma' },
    ),
  );

  it('joins its filled fields, on attributes that need not be shown', async () => {
    const grid = await ui.show(Grid, {
      model: Book,
      fields: ['title'],
      liveSearch,
      searchDelay: 20,
    });
    await grid.type('title', 'of');
    await grid.shows('Title', ['Art of War', 'Lord of Light']);
    await grid.type('author.lastName', 'he');
    await grid.shows('Title', ['Lord of Light']);
    await grid.type('author.lastName', '');
    await grid.type('title', 'war');
    await grid.shows('Title', ['Art of War']);
  });

  it('waits half a second after typing, but not after picking', async () => {
    const grid = await ui.show(Grid, { model: Book, fields: ['title'], liveSearch });
    await grid.run(() => {
      const { setTimeout } = globalThis;
      globalThis.held = [];
      globalThis.setTimeout = ((run, delay) =>
        delay === 500 ? globalThis.held.push(run) && 0 : setTimeout(run, delay)) as any;
    });
    await grid.type('title', 'dune');
    await eventually(async () =>
      expect(await grid.run(() => globalThis.held.length)).toBeGreaterThan(0),
    );
    await grid.settled();
    expect(grid.calls('read')).toHaveLength(1);
    await grid.run(() => globalThis.held.splice(0).forEach((run) => run()));
    await grid.shows('Title', ['Dune']);

    await grid.type('title', '');
    await grid.pick(part(grid.root, 'digitized'), 'Yes');
    await grid.shows('Title', ['Art of War']);
  });
});

it('searches texts and related labels quickly, and sees a changed relation at once', async () => {
  const grid = await ui.show(Grid, { model: Book, columns: ['title', 'author.lastName', 'notes'] });
  const find = async (text, shown) => {
    await grid.type('quickSearch', text);
    await grid.key('Enter');
    await grid.shows('Title', shown);
  };
  await find('must', ['Damian']);
  await find('hess', ['Damian']);
  await ui.db.query('UPDATE book SET "authorId" = CASE id WHEN 4 THEN 2 END');
  await find('hesse', ['Foo']);
  await find('%', []);
});

describe('a saved view', () => {
  const options = { ...BOOKS, liveSearch: ['notes'], groupable: true };

  it('brings back columns, order, groups, filters and searches, for its user only', async () => {
    await ui.browser.context().addCookies([{ name: 'user', value: 'ann', url: ui.app.url }]);
    const grid = await ui.show(Grid, options);
    await grid.headerMenu('Title');
    await grid.menu('Columns', 'Author born');
    await grid.page.mouse.click(600, 600);
    await grid.headerMenu('Digitized');
    await grid.menu('Group by this field');
    await grid.sortBy('Title');
    await grid.filter('Copies', { gt: '1' });
    await search(grid, ['Title', undefined, 'n']);
    await grid.type('notes', 'read');
    await grid.type('quickSearch', 'a');
    await grid.shows('Title', ['Damian', 'Journey']);
    await grid.key('Enter');
    await grid.settled();
    const [query] = grid.calls('read').at(-1);
    await saveAs(grid, 'Views', 'To do');

    await grid.reload();
    expect(await grid.headers()).toContain('Author born');
    await grid.openMenu('Views');
    await grid.menu('To do');
    expect(grid.calls('read').at(-1)).toEqual([query]);
    expect(await grid.headers()).not.toContain('Author born');
    await grid.sees('Digitized: No (1)');
    expect([
      await grid.input('notes').inputValue(),
      await grid.input('quickSearch').inputValue(),
    ]).toEqual(['read', 'a']);
    await grid.press('Search');
    expect(await inputs(grid.window)).toEqual(['Title|contains|n', '']);
    await grid.window.press('Cancel');

    await grid.openMenu('Views');
    await grid.menu('Standard view');
    await grid.shows('Title', ['Journey', 'Damian', 'Magus', 'Foo']);
    expect(await grid.headers()).toContain('Author born');

    await ui.browser.context().addCookies([{ name: 'user', value: 'bob', url: ui.app.url }]);
    await grid.reload();
    await grid.openMenu('Views');
    expect(await grid.menuItems()).toEqual(['Standard view', 'Save as…']);
  });

  it('says so when part of it no longer applies', async () => {
    let grid = await ui.show(Grid, BOOKS);
    await grid.filter('Copies', { gt: '1' });
    await grid.filter('Title', { like: 'o' });
    await saveAs(grid, 'Views', 'Old');
    grid = await ui.show(Grid, { ...BOOKS, exclude: ['copies'] });
    await grid.openMenu('Views');
    await grid.menu('Old');
    await grid.notified(/no longer apply/);
    await grid.shows('Title', ['Journey', 'Foo']);
  });
});
