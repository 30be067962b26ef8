import { Component, Endpoint, ExtError } from 'nestjs-ext-components';
import { sql } from 'nestjs-ext-components/data';
import { Grid } from 'nestjs-ext-components/widgets';
import { gate } from '../support/app.js';
import { eventually } from '../support/browser.js';
import { Book } from '../support/library.js';
import { useScreens } from '../support/widgets.js';

let onRead: (query, grid) => unknown;
beforeEach(() => void (onRead = () => {}));

/** Its reads can overtake each other. */
@Component()
class Hooked extends Grid {
  @Endpoint({ readOnly: true, batched: false }) async read(query) {
    const page = await super.read(query);
    await onRead(query, this);
    return page;
  }
}

/** As if counting took until `counting` opens. */
@Component()
class SlowToCount extends Grid {
  static counting?: ReturnType<typeof gate>;

  @Endpoint({ readOnly: true }) async read(query) {
    const total = query.start + query.limit + 1;
    return { ...(await super.read(query)), total, totalIsEstimate: true };
  }

  @Endpoint({ readOnly: true, batched: false }) async count(query) {
    await SlowToCount.counting?.opened;
    return super.count(query);
  }
}

const ui = useScreens({ providers: [Hooked, SlowToCount] });
const BOOKS = { model: Book, columns: ['title', 'author.lastName', 'copies'] };
const many = (count) =>
  ui.db.query(
    `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count}) INSERT INTO book (title, copies) SELECT 'Book ' || i, i % 3 FROM n`,
  );
const tool = (grid, name) => grid.root.locator(`.x-tbar-page-${name}`);
const refresh = async (grid) => {
  await grid.root.locator('.x-tool-refresh').click();
  await grid.settled();
};

it('scrolls on in blocks of 300, seeking by key, and keeps its place on a refresh', async () => {
  await ui.fill({ book: [] });
  await many(1200);
  const grid = await ui.show(Grid, BOOKS);
  await grid.sees('1,200 rows');
  expect(grid.calls('read')[0][0]).toMatchObject({ start: 0, limit: 300 });
  await (await grid.cell('Title', 3)).hover();
  await grid.page.mouse.wheel(0, 33 * 395);
  await grid.sees('Book 400');
  await eventually(() =>
    expect(grid.calls('read').find(([{ start }]) => start === 300)[0].after).toEqual(
      expect.any(String),
    ),
  );

  await grid.select('Book 400');
  const topOf = (text) => grid.text(text).evaluate((cell) => cell.getBoundingClientRect().top);
  const top = await topOf('Book 400');
  await ui.db.query("UPDATE book SET title = 'Renamed' WHERE id = 400");
  await refresh(grid);
  await grid.sees('Renamed');
  expect(await grid.selected()).toEqual(['Renamed']);
  expect(await topOf('Renamed')).toBe(top);

  await grid.select('Renamed');
  await ui.db.query("UPDATE book SET title = 'With focus' WHERE id = 400");
  await grid.run((it) => it.reload());
  await grid.sees('With focus');
  expect(await topOf('With focus')).toBe(top);
});

it('pages by 25 unless told otherwise, or not at all', async () => {
  let grid = await ui.show(Grid, { ...BOOKS, paging: 'pages', pageSize: 2 });
  await grid.sees('of 2');
  await tool(grid, 'next').click();
  await grid.shows('Title', ['Magus', 'Foo']);

  await many(26);
  grid = await ui.show(Grid, { ...BOOKS, paging: 'pages' });
  await grid.sees('Displaying 1 - 25 of 30');
  grid = await ui.show(Grid, { ...BOOKS, paging: 'none' });
  expect(await grid.run((it) => it.getStore().getCount())).toBe(30);
});

it('goes back a page when the last one has lost its rows', async () => {
  const grid = await ui.show(Grid, { ...BOOKS, paging: 'pages', pageSize: 3 });
  await tool(grid, 'next').click();
  await grid.select('Foo');
  await grid.press('Delete');
  await grid.answer('Yes');
  await grid.shows('Title', ['Journey', 'Damian', 'Magus']);
});

it('asks before it leaves a page with edits, unless told not to', async () => {
  const options = { ...BOOKS, editing: 'inline', pageSize: 2 };
  let grid = await ui.show(Grid, options);
  await grid.editCell('Title', 0, 'Edited');
  await tool(grid, 'next').click();
  await grid.answer('No', 'Discard your unsaved changes?');
  await grid.sortBy('Title');
  await grid.answer('No');
  await grid.shows('Title', ['Edited', 'Damian']);
  expect(await grid.root.locator('input[name=inputItem]').inputValue()).toBe('1');
  await tool(grid, 'next').click();
  await grid.answer('Yes');
  await grid.shows('Title', ['Magus', 'Foo']);

  grid = await ui.show(Grid, { ...options, confirmDiscard: false });
  await grid.editCell('Title', 0, 'Edited');
  await tool(grid, 'next').click();
  await grid.shows('Title', ['Magus', 'Foo']);
  expect(ui.writes()).toEqual([]);
});

it.each(['scroll', 'pages'])(
  'refreshes unless a listener objects, and keeps the selection (%s)',
  async (paging) => {
    const grid = await ui.show(Grid, { ...BOOKS, paging });
    await grid.select('Damian', 'Magus');
    await ui.db.query("UPDATE book SET title = 'Demian' WHERE id = 2");
    await grid.run((it) => void it.on('beforerefresh', () => false, null, { single: true }));
    await refresh(grid);
    await grid.sees('Damian');
    await refresh(grid);
    await grid.sees('Demian');
    expect(await grid.selected()).toEqual(['Demian', 'Magus']);
    await ui.db.query('DELETE FROM book');
    await refresh(grid);
    await grid.sees('There are no rows.');
    expect(await grid.disabledButtons()).toContain('Edit');
  },
);

it('sorts on the server, by own and related values, instead of the initial order', async () => {
  const grid = await ui.show(Grid, {
    ...BOOKS,
    order: [{ property: 'copies', direction: 'DESC' }],
  });
  await grid.shows('Title', ['Damian', 'Journey', 'Magus', 'Foo']);
  expect(await grid.header('Copies').getAttribute('class')).toContain('sort-DESC');
  await grid.sortBy('Title');
  await grid.shows('Title', ['Damian', 'Foo', 'Journey', 'Magus']);
  await grid.sortBy('Title');
  await grid.shows('Title', ['Magus', 'Journey', 'Foo', 'Damian']);
  await grid.sortBy('Author last name');
  await grid.shows('Author last name', ['', 'Castaneda', 'Fowles', 'Hesse']);
});

it('starts in the order of several keys, shown or not, and sorts a getter by its rule', async () => {
  await ui.fill({
    book: [
      ['A', 1, 1],
      ['B', 2, 1],
      ['B', 2, 2],
      ['C', 2, 3],
      ['B', 2, 3],
    ].map(([title, copies, authorId]) => ({ title, copies, authorId })),
  });
  const order = [
    { property: 'copies', direction: 'DESC' },
    { property: 'title' },
    { property: 'author.lastName', direction: 'DESC' },
  ];
  const computed = {
    negated: { type: 'integer', get: (book) => -book.id, sort: (row) => sql`-${row('id')}` },
  };
  const grid = await ui.show(Grid, { model: Book, order, computed, columns: ['id', 'negated'] });
  await grid.shows('Id', ['3', '5', '2', '4', '1']);
  await grid.sortBy('Negated');
  await grid.shows('Negated', ['-5', '-4', '-3', '-2', '-1']);
});

it('runs the client calls that an overridden read queues', async () => {
  onRead = (_query, grid) => grid.client.notify('Fresh rows');
  const grid = await ui.show(Hooked, BOOKS);
  await grid.notified('Fresh rows');
  await grid.sees('Journey');
});

it.each(['scroll', 'pages'])(
  'says that it is loading, and never lets a slow reply replace a newer one (%s)',
  async (paging) => {
    const grid = await ui.show(Hooked, { ...BOOKS, paging, searchDelay: 0 });
    const slow = gate();
    onRead = ({ search }) => search === 'Jou' && slow.opened;
    await grid.type('quickSearch', 'Jou');
    await grid.sees('Loading…');
    await grid.type('quickSearch', 'Mag');
    await grid.shows('Title', ['Magus']);
    slow.open();
    await grid.settled();
    expect(await grid.column('Title')).toEqual(['Magus']);
    await grid.type('quickSearch', 'zz');
    await grid.sees('No rows match.');
  },
);

it.each(['scroll', 'pages'])(
  'says why rows cannot be read, and tries again (%s)',
  async (paging) => {
    onRead = () => Promise.reject(new ExtError('UNAVAILABLE', 'The database is away.'));
    const grid = await ui.show(Hooked, { ...BOOKS, paging });
    await grid.sees('The database is away.');
    onRead = () => {};
    await grid.press('Try again');
    await grid.sees('Journey');
    expect(await grid.text('The database is away.').count()).toBe(0);

    onRead = () => Promise.reject(new ExtError('UNAVAILABLE', 'Away again.'));
    await refresh(grid);
    await grid.sees('Away again.');
    onRead = () => {};
    await grid.press('Try again');
    await grid.sees('Journey');
  },
);

describe('summaries', () => {
  const attributes = { copies: { summary: 'sum' }, title: { summary: 'count' } };
  const summaries = (grid) =>
    grid.root
      .locator('.x-grid-row-summary')
      .evaluateAll((rows) => rows.map((row) => row.innerText.trim().replace(/\s+/g, ' ')));

  it('cover all matching rows while it scrolls', async () => {
    await many(900);
    const grid = await ui.show(Grid, { ...BOOKS, attributes });
    await eventually(async () => expect(await summaries(grid)).toEqual(['count: 904 918']));
    await grid.filter('Copies', { gt: '2' });
    await eventually(async () => expect(await summaries(grid)).toEqual(['count: 3 18']));
  });

  it('cover each whole group on a page, in the order of the server', async () => {
    await ui.fill({
      book: [
        [1, 1],
        [1, 2],
        [2, 4],
        [3, 8],
        [3, 16],
        [null, 32],
      ].map(([authorId, copies], index) => ({ title: `B${index}`, authorId, copies })),
    });
    const grid = await ui.show(Grid, {
      ...BOOKS,
      attributes,
      groupBy: 'author.lastName',
      pageSize: 4,
    });
    const groups = () => grid.root.locator('.x-grid-group-title').allInnerTexts();
    expect(await groups()).toEqual([
      'Author last name: (none) (1)',
      'Author last name: Castaneda (2)',
      'Author last name: Fowles (2)',
    ]);
    await eventually(async () =>
      expect(await summaries(grid)).toEqual([
        'count: 1 32',
        'count: 2 3',
        'count: 2 24',
        'count: 6 63',
      ]),
    );

    await grid.headerMenu('Copies');
    await grid.menu('Group by this field');
    expect(await groups()).toEqual([
      'Copies: 1 (1)',
      'Copies: 2 (1)',
      'Copies: 4 (1)',
      'Copies: 8 (1)',
    ]);
    await grid.sortBy('Copies');
    await grid.sortBy('Copies');
    expect(await groups()).toEqual([
      'Copies: 32 (1)',
      'Copies: 16 (1)',
      'Copies: 8 (1)',
      'Copies: 4 (1)',
    ]);
    await grid.headerMenu('Copies');
    await grid.menu('Show in groups');
    expect(await groups()).toEqual([]);
  });
});

describe('a long table', () => {
  const options = { model: Book, columns: ['title'] };
  const toEnd = async (grid) => {
    await grid.root.locator('.x-grid-view').hover();
    await grid.page.mouse.wheel(0, 40_000_000);
  };
  const isInView = (grid, text) =>
    eventually(async () => {
      const { y } = await grid.text(text).boundingBox({ timeout: 500 });
      expect(y > 100 && y < 760).toBe(true);
    }, 20);

  it('shows rows before they are counted, and then reaches the last', async () => {
    await ui.fill({ book: [] });
    await many(5000);
    const grid = await ui.show(SlowToCount, options);
    SlowToCount.counting = gate();
    await grid.tab.reload();
    await grid.sees('Book 1');
    await grid.sees(/^about \d+ rows$/i);
    SlowToCount.counting.open();
    await grid.sees('5,000 rows');
    await toEnd(grid);
    await isInView(grid, 'Book 5000');
  });

  it('scrolls through a million rows, and reaches those beyond in parts', async () => {
    await ui.fill({ book: [] });
    await many(1_000_000);
    let grid = await ui.show(Grid, options);
    await grid.sees('1,000,000 rows');
    await toEnd(grid);
    await isInView(grid, 'Book 1000000');
    await grid.type('goToRow', '500000');
    await grid.key('Enter');
    await isInView(grid, 'Book 500000');

    await many(200_000);
    await ui.db.query("UPDATE book SET title = 'Row ' || id WHERE id > 1000000");
    grid = await ui.show(Grid, {
      ...options,
      scope: [{ property: 'id', operator: 'gt', value: 0 }],
    });
    await grid.sees('Rows 1–1,000,000 of 1,200,000');
    await grid.root.locator('[aria-label="Later rows"]').click();
    await grid.sees('Rows 1,000,001–1,200,000 of 1,200,000');
    await isInView(grid, 'Row 1000001');
    await toEnd(grid);
    await isInView(grid, 'Row 1200000');
    await grid.type('goToRow', '777');
    await grid.key('Enter');
    await isInView(grid, 'Book 777');
  }, 120_000);
});
