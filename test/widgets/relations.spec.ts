import { Child, child, Component } from 'nestjs-ext-components';
import { Container, Form, Grid, MasterDetail } from 'nestjs-ext-components/widgets';
import { eventually, typeInto } from '../support/browser.js';
import { Author, Blurb, Book } from '../support/library.js';
import { useScreens } from '../support/widgets.js';

@Component({
  defaults: {
    layout: { type: 'vbox', align: 'stretch' },
    defaults: { flex: 1 },
    items: ['authors', 'books', 'blurbs'].map((name) => child(name)),
  },
})
class Chain extends Container {
  @Child(() => Grid) authors() {
    return { model: Author, columns: ['lastName'] };
  }
  @Child(() => Grid) books() {
    return {
      model: Book,
      fields: ['title', 'author'],
      master: 'authors',
      editing: 'inline',
      paging: 'none',
    };
  }
  @Child(() => Grid) blurbs() {
    return { model: Blurb, master: 'books' };
  }
}

const ui = useScreens({ providers: [Chain] });
const withAuthor = (author = {}, name = 'author') => ({
  model: Book,
  editing: 'both',
  fields: ['title', name],
  attributes: { [name]: author },
});
const editor = (grid) => grid.page.locator('.x-grid-editor:visible');
const lists = (grid, options) =>
  eventually(async () => expect(await grid.options()).toEqual(options));

describe('a drop-down', () => {
  it('opens on the current label, saves the chosen key, and clears by its blank entry', async () => {
    const grid = await ui.show(Grid, withAuthor({}, 'author.lastName'));
    await grid.openCell('Author last name', 0);
    expect(await grid.cellEditor.inputValue()).toBe('Castaneda');
    await grid.openList(editor(grid));
    await lists(grid, ['---', 'Castaneda', 'Fowles', 'Hesse']);
    await grid.option('Hesse');
    await grid.key('Enter');
    await grid.openCell('Author last name', 1);
    await grid.pick(editor(grid), '---');
    await grid.press('Apply');
    await grid.shows('Author last name', ['Hesse', '', 'Fowles', '']);
    expect([await ui.stored('authorId'), await ui.stored('lastName', 'author')]).toEqual([
      [2, null, 3, null],
      ['Castaneda', 'Hesse', 'Fowles'],
    ]);
  });

  it('tells rows with one label apart', async () => {
    await ui.db.query(`UPDATE author SET "lastName" = 'Same'`);
    const form = await ui.show(Form, { ...withAuthor({}, 'author.lastName'), recordId: 1 });
    await form.openList(form.field('Author last name'));
    await form.page.locator('.x-boundlist-item').nth(3).click();
    await form.press('Apply');
    expect((await ui.stored('authorId'))[0]).toBe(3);
  });

  it('narrows as one types, by a computed label or by a rule', async () => {
    let form = await ui.show(Form, withAuthor());
    await form.input('authorId').pressSequentially('N HE');
    await lists(form, ['Herman Hesse']);

    const search = (year) => [{ property: 'born', operator: 'gt', value: Number(year) }];
    form = await ui.show(Form, withAuthor({ choices: { search } }));
    await form.input('authorId').pressSequentially('1920');
    await lists(form, ['Carlos Castaneda', 'John Fowles']);
  });

  it('refuses text that is no entry', async () => {
    const form = await ui.show(Form, { ...withAuthor(), recordId: 1 });
    await form.type('authorId', 'Nobody');
    await form.press('Apply');
    expect([await form.errorOf('Author'), await form.value('Author'), ui.writes()]).toEqual([
      'Choose an entry from the list.',
      'Nobody',
      [],
    ]);
  });

  it.each([
    [{ limit: 2, blank: false }, ['Carlos Castaneda', 'Herman Hesse']],
    [
      {
        scope: { born: [1877, 1926] },
        blank: 'Nobody',
        order: [{ property: 'born', direction: 'DESC' }],
      },
      ['Nobody', 'John Fowles', 'Herman Hesse'],
    ],
  ])('offers the same in cell and form under %j', async (choices, options) => {
    const grid = await ui.show(Grid, withAuthor({ choices }));
    await grid.shows('Author', ['Carlos Castaneda', 'Herman Hesse', 'John Fowles', '']);
    await grid.openCell('Author', 3);
    await grid.openList(editor(grid));
    await lists(grid, options);
    await grid.key('Escape', 'Escape');
    await grid.press('Add in form');
    await grid.openList(grid.window.field('Author'));
    await lists(grid, options);
  });
});

describe('a related value', () => {
  it('is edited in place when nested', async () => {
    const grid = await ui.show(Grid, withAuthor({ nested: true }, 'author.firstName'));
    await grid.editCell('Author first name', 1, 'Hermann');
    await grid.press('Apply');
    expect([await ui.stored('firstName', 'author'), await ui.stored('authorId')]).toEqual([
      ['Carlos', 'Hermann', 'John'],
      [1, 2, 3, null],
    ]);
  });

  it('is so by default through one-to-one, from either side, and is created if missing', async () => {
    const grid = await ui.show(Grid, {
      model: Author,
      editing: 'inline',
      fields: ['lastName', 'address.city'],
    });
    for (const city of ['Calw', 'Montagnola']) {
      await grid.editCell('Address city', 1, city);
      await grid.press('Apply');
    }
    expect([await ui.stored('city', 'address'), await ui.stored('addressId', 'author')]).toEqual([
      ['Montagnola'],
      [null, 1, null],
    ]);

    const form = await ui.show(Form, { model: Book, items: ['title', 'blurb.text'] });
    await form.type('title', 'New');
    await form.type('blurb.text', 'Gripping');
    await form.press('Apply');
    expect([await ui.stored('text bookId', 'blurb'), await form.value('Blurb text')]).toEqual([
      [['Gripping', 5]],
      'Gripping',
    ]);
  });
});

describe('tags', () => {
  const TAGS = {
    tag: [{ label: 'old' }, { label: 'a, b' }, { label: 'new' }],
    book_tag: [
      [1, 1],
      [1, 2],
      [2, 2],
    ].map(([bookId, tagId]) => ({ bookId, tagId })),
  };
  const chips = (form) => form.root.locator('.x-tagfield-item-text').allInnerTexts();
  beforeEach(() => ui.fill(TAGS));

  it('show as labels, filter by any, and are edited in the form', async () => {
    const grid = await ui.show(Grid, { model: Book, fields: ['title', 'tags'] });
    await grid.shows('Tags', ['old, a, b', 'a, b', '', '']);
    await grid.filter('Tags', { like: 'old' });
    await grid.shows('Title', ['Journey']);
    await grid.text('Journey').dblclick();
    const { window } = grid;
    await window.root.locator('.x-tagfield-item-close').nth(1).click();
    await window.pick('Tags', 'new');
    expect(await chips(window)).toEqual(['old', 'new']);
    await window.input('tags._key').pressSequentially('unknown');
    await window.key('Enter', 'Tab');
    await window.press('OK');
    await grid.shows('Tags', ['old, new']);
    expect([await ui.stored('bookId tagId', 'book_tag'), await ui.stored('label', 'tag')]).toEqual([
      [
        [1, 1],
        [1, 3],
        [2, 2],
      ],
      ['old', 'a, b', 'new'],
    ]);
  });

  it('are created where that is allowed, and reused if they exist', async () => {
    const form = await ui.show(Form, {
      model: Book,
      recordId: 3,
      items: ['title', 'tags'],
      attributes: { tags: { choices: { create: true } } },
    });
    const input = form.root.locator('.x-tagfield-input-field');
    await input.pressSequentially('x, y');
    await form.settled();
    await form.key('Enter');
    await eventually(async () => expect(await chips(form)).toEqual(['x, y']));
    await input.pressSequentially('old');
    await form.press('Apply');
    expect(await chips(form)).toEqual(['old', 'x, y']);
    expect([
      await ui.stored('label', 'tag'),
      (await ui.stored('bookId tagId', 'book_tag')).slice(3),
    ]).toEqual([
      ['old', 'a, b', 'new', 'x, y'],
      [
        [3, 1],
        [3, 4],
      ],
    ]);
  });
});

describe('rows inside a form', () => {
  const options = {
    model: Author,
    recordId: 1,
    items: ['lastName', 'books'],
    attributes: { books: { nested: { fields: ['title', 'copies', 'author'] } } },
  };
  beforeEach(() => ui.db.query('UPDATE book SET "authorId" = 1 WHERE id = 2'));

  it('are saved with it, all or none', async () => {
    const form = await ui.show(Form, options);
    expect(await form.headers()).toEqual(['Title', 'Copies']);
    await form.type('lastName', 'Aranha');
    await form.editCell('Copies', 0, '6');
    await form.select('Damian');
    await form.press('Remove row');
    await form.press('Add row');
    await typeInto(form.cellEditor, 'Eagle');
    await form.key('Enter');
    await form.editCell('Copies', 1, '-1');
    await form.press('Apply');
    await form.notified('Copies must not be less than 0');
    expect(await form.root.locator('.ec-invalid-cell').allInnerTexts()).toEqual(['-1']);
    expect([(await ui.stored('lastName', 'author'))[0], await ui.stored('copies')]).toEqual([
      'Castaneda',
      [5, 10, 3, 0],
    ]);

    await form.editCell('Copies', 1, '1');
    await form.press('Apply');
    expect((await ui.stored('lastName', 'author'))[0]).toBe('Aranha');
    expect(await ui.stored('title authorId copies')).toEqual([
      ['Journey', 1, 6],
      ['Magus', 3, 3],
      ['Foo', null, 0],
      ['Eagle', 1, 1],
    ]);
    expect(await form.run((it) => it.hasUnsavedChanges())).toBe(false);
  });

  it('come with a new row, and have conflicts of their own', async () => {
    const form = await ui.show(Form, {
      ...options,
      recordId: undefined,
      items: ['firstName', ...options.items],
    });
    await form.type('firstName', 'Jane');
    await form.type('lastName', 'Austen');
    await form.press('Add row');
    await typeInto(form.cellEditor, 'Emma');
    await form.press('Apply');
    expect((await ui.stored('title authorId')).at(-1)).toEqual(['Emma', 4]);

    await form.editCell('Title', 0, 'Mine');
    await ui.db.query("UPDATE book SET title = 'Other' WHERE id = 5");
    await form.press('Apply');
    await form.window.sees('Other');
    await form.window.press('Save these');
    expect((await ui.stored('title')).at(-1)).toBe('Mine');
  });
});

describe('a detail grid', () => {
  it('follows its master by the relation alone, and gives new rows its key', async () => {
    const page = await ui.show(MasterDetail, {
      master: { model: Author, columns: ['lastName'] },
      details: ['books'],
    });
    const books = page.within('host__it__books');
    await books.sees('Select a row to see what belongs to it.');
    expect(await books.disabledButtons()).toContain('Add');
    await page.select('Hesse');
    await books.shows('Title', ['Damian']);
    expect(await books.headers()).not.toContain('Author');
    await books.press('Add');
    await page.window.type('title', 'Siddhartha');
    await page.window.press('OK');
    await books.shows('Title', ['Damian', 'Siddhartha']);
    await page.select('Fowles');
    await books.shows('Title', ['Magus']);
    expect((await ui.stored('title authorId')).at(-1)).toEqual(['Siddhartha', 2]);
  });

  it('follows across a junction', async () => {
    await ui.fill({
      tag: [{ label: 'one' }, { label: 'two' }],
      book_tag: [{ bookId: 2, tagId: 2 }],
    });
    const page = await ui.show(MasterDetail, {
      master: { model: Book, columns: ['title'] },
      details: ['tags'],
    });
    await page.select('Damian');
    await page.within('host__it__tags').shows('Label', ['two']);
  });

  it('can be a master itself, and keeps its edits with the row that they were typed under', async () => {
    await ui.fill({ blurb: [{ text: 'Wise', bookId: 2 }] });
    const page = await ui.show(Chain);
    const [authors, books, blurbs] = ['authors', 'books', 'blurbs'].map((name) =>
      page.within(`host__it__${name}`),
    );
    await authors.select('Hesse');
    await books.select('Damian');
    await blurbs.shows('Text', ['Wise']);

    await books.press('Add');
    await typeInto(books.cellEditor, 'Typed');
    await authors.select('Castaneda');
    await page.answer('No');
    expect(await authors.selected()).toEqual(['Hesse']);
    await books.press('Apply');
    expect((await ui.stored('title authorId')).at(-1)).toEqual(['Typed', 2]);

    await books.editCell('Title', 0, 'Dropped');
    await authors.select('Castaneda');
    await page.answer('Yes');
    await books.shows('Title', ['Journey']);
    await blurbs.shows('Text', []);
  });
});

it('counts related rows in a sortable column, in one statement', async () => {
  await ui.db.query('UPDATE book SET "authorId" = 2 WHERE id > 2');
  const grid = await ui.show(Grid, {
    model: Author,
    computed: { works: { count: 'books' } },
    columns: ['lastName', 'works'],
  });
  ui.db.statements.length = 0;
  await grid.sortBy('Works');
  await grid.shows('Works', ['0', '1', '3']);
  expect(ui.db.statements).toHaveLength(1);
});
