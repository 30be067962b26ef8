import { fileURLToPath } from 'node:url';
import { Component, html } from 'nestjs-ext-components';
import { Grid } from 'nestjs-ext-components/widgets';
import { eventually } from '../support/browser.js';
import { Author, Book, Note } from '../support/library.js';
import { useScreens } from '../support/widgets.js';

@Component({
  clientMembers: {
    mask: (value) => '*'.repeat(value.length),
    onStamp(record) {
      this.notify(`Stamped ${record.get('title')}`);
    },
  },
})
class Books extends Grid {
  attributeDefaults() {
    return { title: { label: 'Name', readOnly: true }, copies: { label: 'Stock' } };
  }
}

const ui = useScreens({
  providers: [Books],
  schema: ['CREATE TABLE log (line TEXT)', "INSERT INTO log VALUES ('same'), ('same')"],
  options: {
    i18n: {
      folders: [fileURLToPath(new URL('locales', import.meta.url))],
      languages: ['es', 'de'],
    },
  },
});

it('needs only a model: all stored attributes under the plural title, a relation by its label', async () => {
  const grid = await ui.show(Grid, { model: Book });
  await grid.sees('Books');
  expect(await grid.headers()).toEqual([
    'Title',
    'Author',
    'Copies',
    'Digitized',
    'Notes',
    'Published',
    'Last read',
    'Price',
  ]);
  await grid.shows('Author', ['Carlos Castaneda', 'Herman Hesse', 'John Fowles', '']);
  await grid.shows('Copies', ['5', '10', '3', '0']);
  await grid.shows('Digitized', [true, false, true, false]);
  await grid.sees('4 rows');
  expect(await grid.buttons()).toEqual(['Views', 'Add', 'Edit', 'Duplicate', 'Delete', 'Search']);

  await grid.headerMenu('Title');
  await grid.menu('Columns', 'Id');
  await grid.shows('Id', ['1', '2', '3', '4']);
});

it('labels a relation by its key when nothing better is there, and leaves a polymorphic key plain', async () => {
  await ui.fill({
    address: [{ city: 'Calw' }],
    author: [{ firstName: 'H', lastName: 'H', addressId: 1 }],
    book: [],
    note: [{ code: 'a', subjectType: 'Book', subjectId: 7 }],
  });
  await (await ui.show(Grid, { model: Author })).shows('Address', ['1']);
  const notes = await ui.show(Grid, { model: Note });
  expect(await notes.headers()).toEqual(['Code', 'Subject type', 'Subject id', 'Position']);
  await notes.shows('Subject id', ['7']);
});

it('shows a table without a key read-only, with each of its equal rows', async () => {
  const grid = await ui.show(Grid, { table: 'log' });
  await grid.shows('Line', ['same', 'same']);
  expect(await grid.buttons()).toEqual(['Views', 'Search']);
});

it('drives columns and forms from one list, which either side can override', async () => {
  const fields = ['id', 'title', 'copies'];
  let grid = await ui.show(Grid, { model: Book, fields, columns: ['copies'] });
  expect(await grid.headers()).toEqual(['Copies']);
  await grid.select('10');
  await grid.press('Edit');
  expect(await grid.window.labels()).toEqual(['Id', 'Title', 'Copies']);
  expect(await grid.window.field('Id').locator('input').count()).toBe(0);

  grid = await ui.show(Grid, { model: Book, fields, form: { items: ['notes'] } });
  expect(await grid.headers()).toEqual(['Id', 'Title', 'Copies']);
  await grid.press('Add');
  expect(await grid.window.labels()).toEqual(['Notes']);
});

it('merges the settings of the class and of the parent, for column and field alike', async () => {
  const attributes = {
    copies: {
      column: { width: 222 },
      field: { fieldLabel: 'On the shelf' },
      editor: { maxValue: 20 },
    },
    title: { readOnly: false },
  };
  const grid = await ui.show(Books, { model: Book, fields: ['title', 'copies'], attributes });
  expect(await grid.headers()).toEqual(['Name', 'Stock']);
  expect((await grid.header('Stock').boundingBox()).width).toBe(222);
  await grid.press('Add');
  expect(await grid.window.labels()).toEqual(['Name', 'On the shelf']);
  await grid.window.type('title', 'New');
  await grid.window.type('copies', '21');
  await grid.window.press('OK');
  expect(await grid.window.errorOf('On the shelf')).toContain('maximum value for this field is 20');
  expect(ui.writes()).toEqual([]);
});

it('translates headers, actions and formats, and lets a label win', async () => {
  await ui.fill({ book: [{ title: 'A', published: '2005-01-23', price: 1.5 }] });
  const grid = await ui.show(
    Grid,
    {
      model: Book,
      fields: ['author', 'copies', 'title', 'published', 'price'],
      attributes: { title: { label: 'Own' } },
    },
    '?language=es',
  );
  await grid.sees('Libros');
  expect(await grid.headers()).toEqual(['Autor', 'Ejemplares', 'Own', 'Published', 'Price']);
  await grid.shows('Published', ['23/01/2005']);
  await grid.shows('Price', ['1,50']);
  await grid.press('Añadir');
  await grid.window.sees('Añadir Libro');
});

it.each(['America/Los_Angeles', 'Pacific/Auckland'])(
  'formats dates as asked, without shifting them in %s',
  async (zone) => {
    await ui.fill({
      book: [{ title: 'A', published: '2025-03-01', lastRead: '2025-03-01 06:00:00' }],
    });
    await ui.browser.moveTo(zone);
    const columns = ['published', { name: 'lastRead', format: 'j M Y, H:i' }];
    const grid = await ui.show(Grid, { model: Book, columns });
    await grid.shows('Published', ['2025-03-01']);
    await grid.shows('Last read', [
      zone.startsWith('America') ? '28 Feb 2025, 22:00' : '1 Mar 2025, 19:00',
    ]);
  },
);

it('leaves an excluded attribute out everywhere, and gives a data-only one no column', async () => {
  const attributes = { notes: { excluded: true }, copies: { dataOnly: true } };
  const grid = await ui.show(Grid, {
    model: Book,
    fields: ['title', 'notes', 'copies', 'price'],
    exclude: ['price'],
    attributes,
  });
  expect(await grid.headers()).toEqual(['Title']);
  expect(await grid.run((it) => it.getStore().getAt(0).data)).toEqual({
    _key: '1',
    id: 1,
    title: 'Journey',
    copies: 5,
  });
  await grid.press('Add');
  expect(await grid.window.labels()).toEqual(['Title']);
});

it('shows getters and methods read-only, unsorted and unfiltered, and edits through a setter', async () => {
  const computed = {
    shout: { get: (book) => book.title.toUpperCase() },
    borrowed: {
      type: 'integer',
      get: () => null,
      set: (book, count) => (book.notes = `Borrowed to: ${count}`),
    },
  };
  const grid = await ui.show(Grid, {
    model: Book,
    editing: 'inline',
    computed,
    columns: ['shout', 'author.initials', 'borrowed'],
  });
  await grid.shows('Author initials', ['CC', 'HH', 'JF', '']);
  await grid.sortBy('Shout');
  await grid.shows('Shout', ['JOURNEY', 'DAMIAN', 'MAGUS', 'FOO']);
  await (await grid.cell('Shout', 0)).dblclick();
  expect(await grid.cellEditor.count()).toBe(0);
  await grid.editCell('Borrowed', 0, '10');
  await grid.press('Apply');
  expect((await ui.stored('notes'))[0]).toBe('Borrowed to: 10');
  await grid.headerMenu('Shout');
  expect(await grid.menuItems()).not.toContain('Filter');
});

it('renders with a stock format, with its arguments, or with a client method', async () => {
  const columns = [
    { name: 'author.firstName', renderer: 'uppercase' },
    { name: 'notes', renderer: ['ellipsis', 6] },
    { name: 'author.lastName', renderer: 'mask' },
  ];
  const grid = await ui.show(Books, { model: Book, scope: { id: [1, 2] }, columns });
  await grid.shows('Author first name', ['CARLOS', 'HERMAN']);
  await grid.shows('Notes', ['To ...', 'A m...']);
  await grid.shows('Author last name', ['*********', '*****']);
});

it('calls a client method from an icon in a row of a nested grid', async () => {
  const grid = await ui.show(Books, {
    model: Book,
    columns: ['title'],
    rowActions: [{ icon: 'star', tooltip: 'Stamp it', handler: 'onStamp' }],
  });
  const icon = grid.root.locator('.x-action-col-icon').nth(1);
  await icon.hover();
  await grid.sees('Stamp it');
  await icon.click();
  await grid.notified('Stamped Damian');
});

it('passes locked columns, groups of columns and summary rows through', async () => {
  await ui.fill({
    book: Array.from({ length: 33 }, (_, index) => ({ title: `B${index}`, copies: 1 })),
  });
  const grid = await ui.show(Grid, {
    model: Book,
    paging: 'none',
    editing: 'inline',
    features: [{ ftype: 'summary', dock: 'bottom' }],
    columns: [
      { name: 'title', locked: true, summaryType: 'count' },
      { text: html`<i>Stock</i>`, columns: ['copies', 'price'] },
    ],
  });
  await grid.root.locator('.x-grid-inner-locked').getByText('Title').waitFor();
  await eventually(async () =>
    expect((await grid.root.locator('.x-grid-row-summary').first().innerText()).trim()).toBe('33'),
  );
  await grid.editCell('Title', 0, 'Locked');
  await grid.editCell('Copies', 0, '7');
  await grid.press('Apply');
  expect((await ui.stored('title copies'))[0]).toEqual(['Locked', 7]);
});

it('shows related values, zero and empty text included, at any depth', async () => {
  await ui.db.query('UPDATE author SET born = 0 WHERE id = 1');
  await ui.db.query(`INSERT INTO book (title, "authorId") VALUES ('Eagle', 1)`);
  const attributes = {
    'author.born': { emptyText: 'unknown' },
    'author.books.title': {
      first: true,
      label: 'First',
      get: (book) => `${book.title} (${book.copies})`,
    },
    'author.books.id': { label: 'All' },
  };
  const grid = await ui.show(Grid, {
    model: Book,
    columns: ['author.firstName', 'author.born', 'author.books.title', 'author.books.id'],
    attributes,
  });
  await grid.shows('Author first name', ['Carlos', 'Herman', 'John', '', 'Carlos']);
  await grid.shows('Author born', ['0', '1877', '1926', 'unknown', '0']);
  await grid.shows('First', ['Journey (5)', 'Damian (10)', 'Magus (3)', '', 'Journey (5)']);
  await grid.shows('All', ['1, 5', '2', '3', '', '1, 5']);
});

describe('a persistent layout', () => {
  const columns = ['title', 'copies', 'notes', 'price'];
  async function rearrange(grid) {
    await grid.drag(grid.header('Price'), grid.header('Title'));
    const box = await grid.header('Copies').boundingBox();
    await grid.page.mouse.move(box.x + box.width - 2, box.y + 10);
    await grid.page.mouse.down();
    await grid.page.mouse.move(box.x + box.width + 48, box.y + 10, { steps: 5 });
    await grid.page.mouse.up();
    await grid.headerMenu('Title');
    await grid.menu('Columns', 'Notes');
    expect(await grid.headers()).toEqual(['Price', 'Title', 'Copies']);
    return (await grid.header('Copies').boundingBox()).width;
  }

  it('survives a reload, and is dropped when the columns change', async () => {
    let grid = await ui.show(Grid, { model: Book, columns, persistent: true });
    const width = await rearrange(grid);
    expect(width).toBeGreaterThan(150);
    await eventually(() =>
      expect(grid.calls('saveColumns').at(-1)[0].columns).toContainEqual({
        id: 'notes',
        hidden: true,
      }),
    );
    await grid.settled();
    await grid.reload();
    expect(await grid.headers()).toEqual(['Price', 'Title', 'Copies']);
    expect((await grid.header('Copies').boundingBox()).width).toBe(width);
    await grid.shows('Copies', ['5', '10', '3', '0']);

    grid = await ui.show(Grid, { model: Book, columns: [...columns, 'author'], persistent: true });
    expect(await grid.headers()).toEqual(['Title', 'Copies', 'Notes', 'Price', 'Author']);
  });

  it('is not kept unless asked for', async () => {
    const grid = await ui.show(Grid, { model: Book, columns });
    await rearrange(grid);
    await grid.reload();
    expect(await grid.headers()).toEqual(['Title', 'Copies', 'Notes', 'Price']);
    expect(grid.calls('saveColumns')).toEqual([]);
  });
});
