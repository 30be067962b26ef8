import { readFileSync } from 'node:fs';
import { ExtError } from 'nestjs-ext-components';
import { Grid, LiveRows } from 'nestjs-ext-components/widgets';
import { gate } from '../support/app.js';
import { eventually, typeInto, useBrowser } from '../support/browser.js';
import { Book } from '../support/library.js';
import { Screen, useScreens } from '../support/widgets.js';

const ui = useScreens({ options: { csp: false } });
const otherBrowser = useBrowser();
const BOOKS = { model: Book, fields: ['title', 'author', 'copies', 'price'] };
const MARKUP = '<img src=x onerror=alert(1)>';

const many = (count) =>
  ui.db.query(
    `WITH RECURSIVE n (i) AS (SELECT 5 UNION ALL SELECT i + 1 FROM n WHERE i < ${count}) INSERT INTO book (title, copies) SELECT 'Book ' || i, 1 FROM n`,
  );

async function exportAs(grid: Screen, format: string) {
  const download = grid.page.waitForEvent('download');
  await grid.openMenu('Export');
  await grid.menu(format);
  return {
    name: (await download).suggestedFilename(),
    buffer: readFileSync(await (await download).path()),
  };
}

async function choose(grid: Screen, content: string | Buffer) {
  if ((await grid.window.root.count()) === 0) await grid.press('Import');
  await grid.window.root
    .locator('input[type=file]')
    .setInputFiles({ name: 'books.csv', mimeType: 'text/csv', buffer: Buffer.from(content) });
  await grid.settled();
  return grid.window;
}

async function undo(grid: Screen, entry: RegExp) {
  await grid.openMenu('Undo');
  await grid.page.locator('.x-menu:visible').getByText(entry).click();
  await grid.settled();
}

it('offers none of it unless asked to, whatever is called', async () => {
  const grid = await ui.drive(Grid, BOOKS);
  await expect(grid.call('exportRows', 'csv', {}, ['title'])).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
  await expect(grid.call('recentChanges')).rejects.toMatchObject({ code: 'NOT_FOUND' });
  for (const name of ['importWindow', 'historyWindow'])
    await expect(grid.load(name)).rejects.toMatchObject({ code: 'UNKNOWN_CHILD' });
  await expect(
    (await ui.drive(Grid, { ...BOOKS, import: true, readOnly: true })).load('importWindow'),
  ).rejects.toMatchObject({ code: 'UNKNOWN_CHILD' });
  await expect(
    (await ui.drive(Grid, { ...BOOKS, import: true, form: { items: ['title'] } })).load(
      'importWindow',
    ),
  ).rejects.toMatchObject({ cause: { message: expect.stringContaining('"import.fields"') } });
});

describe('export', () => {
  it('has what the grid shows: scope, filter, order and columns, and the key', async () => {
    const grid = await ui.show(Grid, {
      ...BOOKS,
      export: true,
      scope: { id: [1, 2, 4] },
      attributes: { price: { hidden: true } },
    });
    await grid.filter('Copies', { gt: '0' });
    await grid.key('Escape', 'Escape');
    await grid.sortBy('Title');
    const { name, buffer } = await exportAs(grid, 'CSV');
    expect([name, String(buffer)]).toEqual([
      'Books.csv',
      '\uFEFFId,Title,Author,Copies\r\n2,Damian,Herman Hesse,10\r\n1,Journey,Carlos Castaneda,5\r\n',
    ]);
  });

  it.each(['CSV', 'Excel (XLSX)', 'JSON'])(
    'as %s imports back with no change, although labels repeat',
    async (format) => {
      await ui.fill({
        author: Array(3).fill({ firstName: 'Same', lastName: 'Name' }),
        tag: [{ label: 'a, b' }, { label: 'c' }],
        book_tag: [
          { bookId: 1, tagId: 1 },
          { bookId: 1, tagId: 2 },
        ],
      });
      const grid = await ui.show(Grid, {
        ...BOOKS,
        fields: [...BOOKS.fields, 'tags', 'lastRead', 'author.initials'],
        export: true,
        import: true,
      });
      const window = await choose(grid, (await exportAs(grid, format)).buffer);
      await window.sees('New: 0. Changed: 0. Unchanged: 4.');
      expect(await window.button('Import').isDisabled()).toBe(true);
    },
  );
});

describe('import', () => {
  it('previews, lets columns be mapped anew, and then writes', async () => {
    const changes = [];
    const grid = await ui.show(Grid, {
      ...BOOKS,
      import: true,
      history: true,
      onChange: ({ operation }) => changes.push(operation),
    });
    const window = await choose(
      grid,
      `Id;Name;Author;Price;${MARKUP}\n1;Voyage;herman hesse;1,234;x\n;${MARKUP};;;y\n`,
    );
    await window.shows('Column', ['Name', MARKUP, 'Price']);
    await window.pick('Name', 'Title');
    await window.settled();
    await window.pick(MARKUP, '(skip)');
    await window.settled();
    await window.pick('Numbers', '1,234.5');
    await window.sees(`New: 1. Changed: 1. Unchanged: 0. Not imported: ${MARKUP}.`);
    await window.shows('Now', ['Journey', 'Carlos Castaneda', '', '']);
    await window.shows('New value', ['Voyage', 'herman hesse', '1234.00', MARKUP]);
    expect([ui.writes(), await grid.page.locator('img[src=x]').count()]).toEqual([[], 0]);

    await window.press('Import');
    await grid.notified('Imported. New: 1. Changed: 1.');
    await grid.shows('Title', ['Voyage', 'Damian', 'Magus', 'Foo', MARKUP]);
    expect([(await ui.stored('authorId price'))[0], changes]).toEqual([
      [2, 1234],
      ['update', 'create'],
    ]);

    await undo(grid, /import \(1 added, 1 changed\)/);
    await grid.shows('Title', ['Journey', 'Damian', 'Magus', 'Foo']);
  });

  it('shows progress, and a refusal by row and column, after which the file can be chosen again', async () => {
    const held = gate();
    const beforeWrite = async ({ entity }) => {
      if (entity.title === 'Slow') await new Promise((resolve) => setTimeout(resolve, 250));
      if (entity.title === 'Held') await held.opened;
    };
    const grid = await ui.show(Grid, { ...BOOKS, import: true, beforeWrite });
    const window = await choose(grid, 'Title,Copies\nSlow,1\nHeld,1\nBad,-1\n');
    await window.button('Import').click();
    await window.sees('1 of 3');
    held.open();
    await window.shows('Row', ['4']);
    await window.sees('Copies must not be less than 0');
    expect(await ui.stored('id')).toHaveLength(4);

    await choose(grid, 'Title,Copies\nGood,1\n');
    await window.press('Import');
    expect(await ui.stored('id')).toHaveLength(5);
  });

  it('asks for the encoding of a file that has two readings', async () => {
    const grid = await ui.show(Grid, { ...BOOKS, import: true });
    const window = await choose(grid, Buffer.from('Title\nSøren\n', 'latin1'));
    await window.sees(/"Søren" in windows-1252, but/);
    await window.pick('Encoding', 'windows-1252');
    await window.shows('New value', ['Søren']);
  });
});

describe('history', () => {
  it("shows a row's changes with labels, and undoes one", async () => {
    await ui.browser.context().addCookies([{ name: 'user', value: 'ann', url: ui.app.url }]);
    const grid = await ui.show(Grid, { ...BOOKS, history: true });
    await grid.select('Damian');
    await grid.press('Edit');
    await grid.window.type('title', MARKUP);
    await grid.window.pick('Author', 'John Fowles');
    await grid.window.press('OK');
    await grid.press('History');
    const { window } = grid;
    await window.shows('Who', ['ann', '']);
    await window.shows('From', ['Damian', 'Herman Hesse']);
    await window.shows('To', [MARKUP, 'John Fowles']);

    await window.click('Damian');
    await window.press('Undo this change');
    await grid.answer('Yes');
    await window.shows('What', ['Changed (undo)', '', 'Changed (undone)', '']);
    expect((await ui.stored('title authorId'))[1]).toEqual(['Damian', 2]);
  });

  it('undoes an edit of several rows, and a deletion of several, each as one change', async () => {
    const grid = await ui.drive(Grid, { ...BOOKS, history: true });
    const before = await ui.stored('id title copies');
    await grid.child('multiEditWindow').child('content').call('saveAll', ['1', '2'], { copies: 9 });
    await grid.call('destroyRows', ['2', '3']);
    const { result: recent } = await grid.call('recentChanges');
    expect(recent).toMatchObject([{ deleted: 2 }, { updated: 2 }]);
    await expect(grid.call('undoChange', recent[1].changeId)).rejects.toThrow(
      'Book 2 is not there any more',
    );
    for (const { changeId } of recent) await grid.call('undoChange', changeId);
    expect(await ui.stored('id title copies')).toEqual(before);
  });
});

describe('live', () => {
  const LIVE = { ...BOOKS, live: true, history: true };
  const write = (options = {}) => ui.db.rows(Book, options);
  const streams = (screen) => screen.tab.urls.filter((url) => url.endsWith('/api/events')).length;

  async function second() {
    await otherBrowser.context().addCookies([{ name: 'user', value: 'bob', url: ui.app.url }]);
    const screen = new Screen(await otherBrowser.open(ui.app, '/pages/Host'));
    await screen.settled();
    return screen;
  }

  it('shows two people an update, a conflict and an undo', async () => {
    const ann = await ui.show(Grid, {
      ...LIVE,
      editing: 'inline',
      attributes: { copies: { summary: 'sum' } },
    });
    const bob = await second();
    await ann.openCell('Title', 0);
    await typeInto(ann.cellEditor, 'Mne');
    await ann.key('Home', 'ArrowRight');

    await bob.editCell('Title', 0, 'Theirs');
    await bob.editCell('Copies', 1, '11');
    await bob.press('Apply');
    await ann.shows('Copies', ['5', '11', '3', '0']);
    await ann.settled();
    await ann.key('i');
    expect(await ann.cellEditor.inputValue()).toBe('Mine');

    await ann.key('Enter');
    await ann.press('Apply');
    await ann.window.sees('Theirs');
    await ann.window.press('Save these');
    await bob.shows('Title', ['Mine', 'Damian', 'Magus', 'Foo']);

    await undo(bob, /2 changed/);
    await bob.notified(/title of Book 1 has been changed since/);
    await undo(ann, /1 changed/);
    await bob.shows('Title', ['Theirs', 'Damian', 'Magus', 'Foo']);
    await undo(bob, /2 changed/);
    await ann.shows('Title', ['Journey', 'Damian', 'Magus', 'Foo']);
    expect([streams(ann), streams(bob)]).toEqual([1, 1]);
  });

  it('lets rows come and go only once an edit is over, and keeps the totals right', async () => {
    const grid = await ui.show(Grid, {
      ...LIVE,
      editing: 'inline',
      attributes: { copies: { summary: 'sum' } },
    });
    await grid.editCell('Title', 2, 'Unsaved');
    await (await write()).destroy(1);
    await (await write()).create({ title: 'New', copies: 100 });
    await grid.sees('113');
    await grid.shows('Title', ['Journey', 'Damian', 'Unsaved', 'Foo']);
    await grid.press('Discard');
    await grid.answer('Yes');
    await grid.shows('Title', ['Damian', 'Magus', 'Foo', 'New']);
    expect(await grid.selected()).toEqual(['Magus']);
  });

  it.each([
    ['scroll', 0],
    ['scroll', 395],
    ['pages', 40],
  ])(
    'with %s paging at row %i keeps scroll, selection and focus, and shows no mask',
    async (paging, row) => {
      await many(1000);
      const grid = await ui.show(Grid, {
        ...LIVE,
        paging,
        pageSize: paging === 'pages' ? 100 : undefined,
      });
      await (await grid.cell('Title', 3)).hover();
      await grid.page.mouse.wheel(0, 33 * row);
      const title = `Book ${row + 8}`;
      await grid.select(title);
      await grid.settled();
      const top = () => grid.text(title).evaluate((cell) => cell.getBoundingClientRect().top);
      const before = await top();
      await grid.run((it) => it.getView().loadMask.on('show', () => (it.wasMasked = true)));

      const rows = await write();
      await rows.transaction(
        async () =>
          void [await rows.update(row + 9, { title: 'Renamed' }), await rows.destroy(row + 10)],
      );
      await grid.sees('Renamed');
      await grid.sees(/999/);
      expect([await top(), await grid.selected(), await grid.run((it) => it.wasMasked)]).toEqual([
        before,
        [title],
        undefined,
      ]);
      await grid.key('ArrowDown');
      expect(await grid.selected()).toEqual(['Renamed']);
    },
  );

  it('keeps a selection that has been scrolled far out of view', async () => {
    await many(3000);
    const grid = await ui.show(Grid, LIVE);
    await grid.select('Damian');
    await grid.page.mouse.wheel(0, 33 * 2000);
    await grid.sees('Book 2005');
    await (await write()).update(2005, { title: 'Renamed' });
    await grid.sees('Renamed');
    await grid.settled();
    expect(await grid.run((it) => it.selectedKeys())).toEqual(['2']);
    await grid.page.mouse.wheel(0, -33 * 2100);
    await eventually(async () => expect(await grid.selected()).toEqual(['Damian']));
  });

  it('hears nothing of other scopes or of refused writes, but of labels and of what is announced', async () => {
    const grid = await ui.show(Grid, { ...LIVE, scope: { digitized: true } });
    await (await write()).update(2, { title: 'Elsewhere' });
    await (await write()).destroy(4);
    const afterWrite = () => Promise.reject(new ExtError('REJECTED', 'No.'));
    await (await write({ afterWrite })).update(1, { title: 'Never' }).catch(() => {});
    await new Promise((resolve) => setTimeout(resolve, 500));
    expect(grid.calls('read')).toHaveLength(1);

    await (await (await write()).related('author')).update(3, { firstName: 'J.' });
    await grid.shows('Author', ['Carlos Castaneda', 'J. Fowles']);
    await (await write()).destroy(1);
    await grid.shows('Title', ['Magus']);
    await ui.db.query("UPDATE book SET title = 'By hand' WHERE id = 3");
    await ui.app.app.get(LiveRows).announce(Book);
    await grid.shows('Title', ['By hand']);
  });

  it('connects again after a break, and catches up', async () => {
    const grid = await ui.show(Grid, LIVE);
    await eventually(() => expect(streams(grid)).toBe(1));
    await grid.page.route('**/api/events', (route) => route.abort());
    ui.app.app.getHttpServer().closeAllConnections();
    await eventually(() => expect(streams(grid)).toBeGreaterThan(1));
    await (await write()).update(1, { title: 'Meanwhile' });
    await grid.page.unroute('**/api/events');
    await grid.sees('Meanwhile');
    await grid.tab.expectError(/net::ERR/);
  });
});
