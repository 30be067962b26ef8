import { Component } from 'nestjs-ext-components';
import { Form, Grid } from 'nestjs-ext-components/widgets';
import { eventually, typeInto } from '../support/browser.js';
import { Book, Note } from '../support/library.js';
import { useScreens } from '../support/widgets.js';

@Component({ defaults: { items: ['notes', { xtype: 'component', html: 'A form of its own' }] } })
class NotesForm extends Form {}

const ui = useScreens({ providers: [NotesForm] });
const BOOKS = { model: Book, fields: ['title', 'author.lastName', 'copies', 'digitized', 'notes'] };
const INLINE = { ...BOOKS, editing: 'inline' };
const TITLES = ['Journey', 'Damian', 'Magus', 'Foo'];
const windows = (grid) => grid.page.locator('.x-window:not(.x-toast):visible').count();

describe('the bars and the menu', () => {
  it.each([
    ['inline', ['Add', 'Edit', 'Delete', 'Apply', 'Discard', 'Search']],
    [
      'both',
      [
        'Add',
        'Edit',
        'Duplicate',
        'Delete',
        'Apply',
        'Discard',
        'Add in form',
        'Edit in form',
        'Search',
      ],
    ],
  ])('fit editing %s, in pages', async (editing, buttons) => {
    const grid = await ui.show(Grid, { ...BOOKS, editing, savedViews: false });
    expect(await grid.buttons()).toEqual(buttons);
    await grid.sees('Displaying 1 - 4 of 4');
  });

  it('can be changed or removed', async () => {
    let grid = await ui.show(Grid, {
      ...BOOKS,
      bbar: ['search', 'add'],
      contextMenu: ['delete'],
      savedViews: false,
    });
    expect(await grid.buttons()).toEqual(['Search', 'Add']);
    await grid.click('Magus', { button: 'right' });
    expect(await grid.menuItems()).toEqual(['Delete']);

    grid = await ui.show(Grid, {
      ...BOOKS,
      bbar: null,
      tools: [],
      contextMenu: false,
      savedViews: false,
      quickSearch: false,
    });
    await grid.click('Magus', { button: 'right' });
    expect([
      await grid.buttons(),
      await grid.menuItems(),
      await grid.root.locator('.x-tool, input:visible').count(),
    ]).toEqual([[], [], 0]);
  });

  it('follow the selection, which a right-click sets', async () => {
    const grid = await ui.show(Grid, { ...BOOKS, editing: 'both', permissions: { destroy: true } });
    expect(await grid.disabledButtons()).toEqual([
      'Edit',
      'Duplicate',
      'Delete',
      'Apply',
      'Discard',
      'Edit in form',
    ]);
    await grid.click('Magus', { button: 'right' });
    expect([await grid.selected(), await grid.menuItems()]).toEqual([
      ['Magus'],
      ['Edit', 'Edit in form', 'Duplicate', 'Delete'],
    ]);
    await grid.key('Escape');
    expect(await grid.disabledButtons()).toEqual(['Apply', 'Discard']);
    await grid.press('Add');
    await eventually(async () =>
      expect(await grid.disabledButtons()).toEqual(['Edit', 'Duplicate', 'Edit in form']),
    );
  });
});

describe('by form', () => {
  it('adds a row on OK, and none on Cancel', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.press('Add');
    await grid.window.sees('Add Book');
    expect(await grid.page.locator('.x-mask:visible').count()).toBe(1);
    await grid.window.press('Cancel');
    await grid.press('Add');
    await grid.window.type('title', 'Lolita');
    await grid.window.pick('Author last name', 'Hesse');
    await grid.window.press('OK');
    await grid.shows('Title', [...TITLES, 'Lolita']);
    expect([
      await windows(grid),
      (await ui.stored('title authorId copies digitized notes')).slice(4),
    ]).toEqual([0, [['Lolita', 2, null, 0, null]]]);
  });

  it('edits one row, by button or double-click, and writes only what changed', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.text('Damian').dblclick();
    await grid.window.sees('Edit Book');
    expect([await grid.window.value('Title'), await grid.window.value('Author last name')]).toEqual(
      ['Damian', 'Hesse'],
    );
    await grid.window.type('title', 'Demian');
    await grid.window.press('OK');
    await grid.shows('Title', ['Journey', 'Demian', 'Magus', 'Foo']);
    expect(ui.writes()).toEqual([expect.stringMatching(/^UPDATE "book" SET "title" = \? WHERE/)]);
    await grid.press('Edit');
    expect(await grid.window.value('Title')).toBe('Demian');
  });

  it('asks before it closes with edits', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.text('Damian').dblclick();
    await grid.window.type('title', 'Typed');
    await grid.window.press('Cancel');
    await grid.answer('No', 'Discard your unsaved changes?');
    expect(await grid.window.value('Title')).toBe('Typed');
    await grid.window.root.locator('.x-tool-close').click();
    await grid.answer('Yes');
    expect([await windows(grid), ui.writes()]).toEqual([0, []]);
  });

  it('writes only the chosen fields to several rows, a cleared one included', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.select('Journey', 'Damian');
    await grid.press('Edit');
    const { window } = grid;
    expect([await window.value('Title'), await window.value('Notes')]).toEqual(['', '']);
    await window.press('OK');
    await grid.notified('Choose at least one field to change.');
    await window.type('title', 'C');
    await window.root.locator('[name=change-notes]').click();
    await window.press('OK');
    await grid.shows('Title', ['C', 'C', 'Magus', 'Foo']);
    expect((await ui.stored('title notes digitized copies')).slice(0, 2)).toEqual([
      ['C', null, 1, 5],
      ['C', null, 0, 10],
    ]);
  });

  it('offers yes, no and leave alone to several rows, and stays open if one fails', async () => {
    await ui.db.query("UPDATE book SET title = 'Keep' WHERE id = 3");
    const beforeWrite = ({ entity }) => void (entity.title === 'Keep' && (entity.copies = -1));
    const grid = await ui.show(Grid, { ...BOOKS, beforeWrite });
    await grid.select('Journey', 'Keep');
    await grid.press('Edit');
    await grid.window.openList(grid.window.field('Digitized'));
    expect(await grid.options()).toEqual(['Leave as it is', 'Yes', 'No']);
    await grid.option('No');
    await grid.window.press('OK');
    await grid.notified('Copies must not be less than 0');
    expect([await windows(grid), await ui.stored('digitized')]).toEqual([1, [0, 0, 1, 0]]);
    await grid.shows('Digitized', [false, false, true, false]);
  });

  it('duplicates a row without its key', async () => {
    await ui.fill({ tag: [{ label: 'old' }], book_tag: [{ bookId: 1, tagId: 1 }] });
    const grid = await ui.show(Grid, { ...BOOKS, fields: ['id', ...BOOKS.fields, 'tags'] });
    await grid.select('Journey');
    await grid.press('Duplicate');
    await grid.window.sees('Add Book');
    expect(await grid.window.labels()).not.toContain('Id');
    await grid.window.press('OK');
    expect((await ui.stored('id title authorId copies digitized notes')).at(-1)).toEqual([
      5,
      'Journey',
      1,
      5,
      1,
      'To read',
    ]);
    expect(await ui.stored('bookId tagId', 'book_tag')).toEqual([
      [1, 1],
      [5, 1],
    ]);
  });

  it('takes a natural key for a new row only', async () => {
    const grid = await ui.show(Grid, { model: Note });
    await grid.press('Add');
    await grid.window.type('code', 'a/1');
    await grid.window.press('OK');
    await grid.text('a/1').dblclick();
    await grid.window.sees('a/1');
    expect(await grid.window.input('code').count()).toBe(0);
  });

  it('has windows that can be customised', async () => {
    const grid = await ui.show(Grid, {
      ...BOOKS,
      windows: {
        add: { title: 'New one', width: 400, form: { items: ['title'] } },
        edit: { form: { component: NotesForm } },
        multiEdit: { title: 'Many', form: { items: ['copies'] } },
        search: { title: 'Find', width: 650 },
      },
    });
    const open = async (button, text) => {
      await grid.press(button);
      await grid.window.sees(text);
      const seen = [await grid.window.labels(), (await grid.window.root.boundingBox()).width];
      await grid.window.press('Cancel');
      return seen;
    };
    expect(await open('Add', 'New one')).toEqual([['Title'], 400]);
    expect(await open('Search', 'Find')).toEqual([[], 650]);
    await grid.select('Journey');
    expect(await open('Edit', 'A form of its own')).toEqual([['Notes'], 560]);
    await grid.select('Magus', 'Foo');
    expect(await open('Edit', 'Many')).toEqual([['Copies'], 560]);
  });
});

describe('inline', () => {
  it('adds and edits rows, starting in the first cell that takes typing, and applies them together', async () => {
    const grid = await ui.show(Grid, {
      ...INLINE,
      fields: ['digitized', 'copies', 'notes', 'title'],
      attributes: { copies: { readOnly: true }, notes: { hidden: true } },
    });
    await grid.press('Add');
    await grid.page.keyboard.type('Lolita');
    await grid.key('Enter');
    await grid.select('Magus');
    await grid.press('Edit');
    expect(await grid.cellEditor.inputValue()).toBe('Magus');
    await typeInto(grid.cellEditor, 'The Magus');
    await grid.press('Apply');
    expect(await ui.stored('title')).toEqual(['Journey', 'Damian', 'The Magus', 'Foo', 'Lolita']);
    expect(grid.calls()).toEqual(['read', 'saveRows', 'read']);
    expect(await grid.root.locator('.x-grid-dirty-cell').count()).toBe(0);
    expect(await grid.disabledButtons()).toContain('Apply');
  });

  it('replaces the text of a cell with keys that come the moment it opens', async () => {
    const grid = await ui.show(Grid, INLINE);
    await grid.select('Magus');
    await grid.run((it) => {
      it.action('edit').execute();
      document.execCommand('insertText', false, 'T');
    });
    await grid.settled();
    await grid.page.keyboard.type('yped');
    expect(await grid.cellEditor.inputValue()).toBe('Typed');
  });

  it('saves by itself if asked to, a new row once the user leaves it', async () => {
    const grid = await ui.show(Grid, {
      ...INLINE,
      fields: ['copies', 'title', 'digitized'],
      autoSave: true,
    });
    await grid.openCell('Copies', 0);
    await typeInto(grid.cellEditor, '6');
    await grid.key('Tab');
    await eventually(async () => expect((await ui.stored('copies'))[0]).toBe(6));
    await grid.settled();
    await typeInto(grid.cellEditor, 'Ixtlan');
    await grid.key('Enter');
    await eventually(async () => expect((await ui.stored('title'))[0]).toBe('Ixtlan'));
    await grid.settled();

    await grid.press('Add');
    await grid.page.keyboard.type('2');
    await grid.key('Tab');
    await grid.settled();
    await typeInto(grid.cellEditor, 'New');
    await grid.key('Enter');
    await eventually(async () =>
      expect((await ui.stored('title copies')).slice(4)).toEqual([['New', 2]]),
    );
    await grid.settled();
    expect(grid.calls('saveRows')).toHaveLength(3);
  });

  it('keeps an invalid row with its messages, and saves the valid ones', async () => {
    const grid = await ui.show(Grid, { ...INLINE, fields: ['title', 'copies', 'published'] });
    await grid.editCell('Title', 0, '');
    await grid.editCell('Copies', 0, '77');
    await grid.editCell('Title', 1, 'Demian');
    await grid.editCell('Published', 2, '2025-02-31');
    await grid.press('Apply');
    await grid.notified('Title should not be empty', 'Published: Enter a date such as 2025-12-31.');
    expect(await ui.stored('title')).toEqual(['Journey', 'Demian', 'Magus', 'Foo']);
    await grid.shows('Copies', ['77', '10', '3', '0']);
    await grid.shows('Published', ['', '', '2025-02-31', '']);
    expect(await grid.root.locator('.ec-invalid-cell').count()).toBe(2);

    await grid.editCell('Title', 0, 'Mended');
    await grid.editCell('Published', 2, '2025-02-28');
    await grid.press('Apply');
    expect(await ui.stored('title copies published')).toEqual([
      ['Mended', 77, null],
      ['Demian', 10, null],
      ['Magus', 3, '2025-02-28'],
      ['Foo', 0, null],
    ]);
    expect(await grid.root.locator('.ec-invalid-cell').count()).toBe(0);
  });

  it('starts new rows and forms with the defaults', async () => {
    const attributes = {
      title: { default: 'Lolita' },
      'author.lastName': { default: 2 },
      copies: { default: 100 },
      digitized: { default: true },
    };
    const grid = await ui.show(Grid, { ...BOOKS, editing: 'both', attributes });
    await grid.press('Add');
    await grid.key('Enter');
    await grid.shows('Author last name', ['Castaneda', 'Hesse', 'Fowles', '', 'Hesse']);
    await grid.press('Apply');
    await grid.press('Add in form');
    expect(await grid.window.value('Author last name')).toBe('Hesse');
    await grid.window.press('OK');
    expect((await ui.stored('title authorId copies digitized')).slice(4)).toEqual(
      Array(2).fill(['Lolita', 2, 100, 1]),
    );
  });

  it('toggles a checkbox only where it may be edited', async () => {
    const toggle = async (options, row) => {
      const grid = await ui.show(Grid, options);
      if (row === 4) await grid.press('Add');
      await (await grid.cell('Digitized', row)).locator('.x-grid-checkcolumn').click();
      return [(await grid.column('Digitized'))[row], grid] as const;
    };
    const noUpdate = { ...INLINE, permissions: { update: false } };
    for (const options of [
      BOOKS,
      noUpdate,
      { ...INLINE, attributes: { digitized: { readOnly: true } } },
    ])
      expect((await toggle(options, 1))[0]).toBe(false);
    expect((await toggle(noUpdate, 4))[0]).toBe(true);
    const [isTicked, grid] = await toggle(INLINE, 1);
    await grid.press('Apply');
    expect([isTicked, await ui.stored('digitized')]).toEqual([true, [1, 1, 1, 0]]);
  });

  it('keeps what is typed while a save is under way, and never creates a row twice', async () => {
    const grid = await ui.show(Grid, INLINE);
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await grid.page.route('**/router', async (route) =>
      route.continue(await held.then(() => undefined)),
    );
    await grid.press('Add');
    await typeInto(grid.cellEditor, 'New');
    await grid.button('Apply').click();
    await grid.button('Apply').click();
    await grid.editCell('Notes', 4, 'Later');
    release();
    await eventually(async () =>
      expect((await ui.stored('title notes')).slice(4)).toEqual([['New', 'Later']]),
    );
  });
});

describe('a conflict', () => {
  const theirs = () =>
    ui.db.query(
      `UPDATE book SET title = 'Theirs', "authorId" = 3, notes = 'Their notes' WHERE id = 1`,
    );

  it('in a form shows theirs beside mine, and saves what is chosen', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.text('Journey').dblclick();
    await grid.window.type('title', 'Mine');
    await grid.window.type('copies', '9');
    await grid.window.pick('Author last name', 'Hesse');
    await theirs();
    await grid.window.press('OK');
    expect(
      await grid.window.root
        .locator('td')
        .allInnerTexts()
        .then((texts) => texts.slice(4).map((text) => text.trim())),
    ).toEqual(['Title', 'Theirs', 'Mine', 'Author last name', 'Fowles', 'Hesse']);
    await grid.window.press('Cancel');
    expect([await grid.window.value('Title'), (await ui.stored('title'))[0]]).toEqual([
      'Mine',
      'Theirs',
    ]);

    await grid.window.press('OK');
    await grid.window.click('Fowles');
    await grid.window.press('Save these');
    expect([await windows(grid), (await ui.stored('title authorId copies notes'))[0]]).toEqual([
      0,
      ['Mine', 3, 9, 'Their notes'],
    ]);
  });

  it('in a cell does too', async () => {
    const grid = await ui.show(Grid, INLINE);
    await grid.editCell('Title', 0, 'My title');
    await grid.editCell('Notes', 0, 'My notes');
    await theirs();
    await grid.press('Apply');
    await grid.window.click('Their notes');
    await grid.window.press('Save these');
    expect((await ui.stored('title notes'))[0]).toEqual(['My title', 'Their notes']);
    await grid.shows('Author last name', ['Fowles', 'Hesse', 'Fowles', '']);
  });
});

it('keeps what was typed through a dropped connection and an expired session', async () => {
  const signIn = (value) =>
    ui.browser.context().addCookies([{ name: 'user', value, url: ui.app.url }]);
  await signIn('ann');
  const grid = await ui.show(Grid, { ...BOOKS, editing: 'both' });
  await grid.editCell('Title', 1, 'In a cell');
  await grid.select('Journey');
  await grid.press('Edit in form');
  await grid.window.type('title', 'In a form');

  await grid.page.route('**/router', (route) => route.abort(), { times: 1 });
  await grid.window.press('OK');
  await grid.notified('The server could not be reached.');
  await grid.tab.expectError(/ERR_FAILED/);
  await signIn('bob');
  await grid.window.press('OK');
  await grid.answer('No', /no longer valid/);
  expect(await grid.window.value('Title')).toBe('In a form');

  await signIn('ann');
  await grid.window.press('OK');
  await grid.shows('Title', ['In a form', 'In a cell', 'Magus', 'Foo']);
  await signIn('bob');
  await grid.press('Apply');
  await grid.answer('No');
  await signIn('ann');
  await grid.press('Apply');
  expect(await ui.stored('title')).toEqual(['In a form', 'In a cell', 'Magus', 'Foo']);
});

it('asks before the page is left with edits', async () => {
  const grid = await ui.show(Grid, INLINE);
  await grid.editCell('Title', 0, 'Typed');
  const asked = grid.page.waitForEvent('dialog');
  await grid.page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe('beforeunload');
  await (await asked).dismiss();
});

it('deletes the selected rows after asking, but for one that refuses', async () => {
  await ui.db.query("UPDATE book SET title = 'Untouchable' WHERE id = 3");
  const grid = await ui.show(Grid, BOOKS);
  await grid.select('Journey', 'Untouchable', 'Foo');
  await grid.press('Delete');
  await grid.answer('No', 'Delete the 3 selected rows?');
  expect(ui.writes()).toEqual([]);
  await grid.press('Delete');
  await grid.answer('Yes');
  await grid.notified('This book is untouchable.');
  await grid.shows('Title', ['Damian', 'Untouchable']);
  expect([await ui.stored('title'), await grid.selected()]).toEqual([
    ['Damian', 'Untouchable'],
    ['Untouchable'],
  ]);
});

it('tells a hook of each change, by form, inline or delete', async () => {
  const changes = [];
  const grid = await ui.show(Grid, {
    ...BOOKS,
    editing: 'both',
    onChange: ({ operation, key, row }) => changes.push([operation, key, row?.title]),
  });
  await grid.press('Add in form');
  await grid.window.press('OK');
  await grid.window.type('title', 'New');
  await grid.window.press('OK');
  await grid.editCell('Title', 0, 'Edited');
  await grid.press('Apply');
  await grid.press('Delete');
  await grid.answer('Yes');
  expect(changes).toEqual([
    ['create', '5', 'New'],
    ['update', '1', 'Edited'],
    ['destroy', '1', undefined],
  ]);
});

it('stores the positions of dragged rows, and puts a new one last', async () => {
  await ui.fill({
    note: ['a', 'b', 'c'].map((code, index) => ({ code, position: 10 * (index + 1) })),
  });
  const grid = await ui.show(Grid, { model: Note, fields: ['code'], position: 'position' });
  await grid.drag(grid.text('c'), grid.text('a'), 0.1);
  await grid.shows('Code', ['c', 'a', 'b']);
  await grid.press('Add');
  await grid.window.type('code', 'aa');
  await grid.window.press('OK');
  expect(await ui.stored('code position', 'note')).toEqual([
    ['a', 20],
    ['aa', 31],
    ['b', 30],
    ['c', 10],
  ]);
});

describe('from the keyboard', () => {
  const focusIn = (grid, selector) =>
    eventually(async () =>
      expect(
        await grid.page.evaluate(
          (each) => document.activeElement.matches(each) || document.activeElement.className,
          selector,
        ),
      ).toBe(true),
    );

  it('adds, edits, saves, cancels and deletes by form', async () => {
    const grid = await ui.show(Grid, BOOKS);
    await grid.select('Journey');
    await grid.key('Insert');
    await focusIn(grid, '[name=title]');
    await grid.page.keyboard.type('Typed');
    await grid.key('Enter');
    await grid.shows('Title', [...TITLES, 'Typed']);

    await focusIn(grid, '.x-grid-cell');
    await grid.key('ArrowDown', 'Enter');
    await focusIn(grid, '[name=title]');
    await grid.key('Escape');
    await focusIn(grid, '.x-grid-cell');
    await grid.key('F2');
    await focusIn(grid, '[name=title]');
    await grid.key('End', '!', 'Control+s');
    await grid.sees('Damian!');

    await focusIn(grid, '.x-grid-cell');
    await grid.key('Delete');
    await focusIn(grid, '.x-message-box .x-btn');
    await grid.key('Space');
    await grid.shows('Title', ['Journey', 'Magus', 'Foo', 'Typed']);
    await focusIn(grid, '.x-grid-cell, .x-grid-view');
    expect(await ui.stored('title')).toEqual(['Journey', 'Magus', 'Foo', 'Typed']);
  });

  it('does so inline', async () => {
    const grid = await ui.show(Grid, INLINE);
    await grid.select('Journey');
    await grid.key('Alt+n');
    await focusIn(grid, '[name=title]');
    await grid.page.keyboard.type('Typed');
    await grid.key('Tab');
    await focusIn(grid, '[name=authorId]');
    await grid.page.keyboard.type('fow');
    await eventually(async () => expect(await grid.options()).toEqual(['Fowles']));
    await grid.key('Enter', 'Control+s');
    await eventually(async () =>
      expect((await ui.stored('title authorId')).slice(4)).toEqual([['Typed', 3]]),
    );
    await grid.settled();

    await grid.select('Magus');
    await grid.key('Enter');
    await focusIn(grid, '[name=title]');
    await grid.key('x', 'Escape');
    await grid.sees('Magus');
    await grid.key('F2');
    await focusIn(grid, '[name=title]');
    await typeInto(grid.cellEditor, 'y');
    await grid.key('Enter');
    await grid.sees('y');
    await grid.settled();
    await grid.key('Escape');
    await grid.answer('Yes');
    await grid.shows('Title', [...TITLES, 'Typed']);
  });
});

describe('permissions', () => {
  it('take away the buttons, the menu items and the double-click', async () => {
    let grid = await ui.show(Grid, { ...BOOKS, readOnly: true, savedViews: false });
    await grid.text('Magus').dblclick();
    await grid.click('Magus', { button: 'right' });
    expect([await grid.buttons(), await grid.menuItems(), await windows(grid)]).toEqual([
      ['Search'],
      [],
      0,
    ]);

    grid = await ui.show(Grid, {
      ...INLINE,
      readOnly: true,
      permissions: { create: true },
      savedViews: false,
    });
    expect(await grid.buttons()).toEqual(['Add', 'Apply', 'Discard', 'Search']);
    await grid.text('Magus').dblclick();
    expect(await grid.cellEditor.count()).toBe(0);
    await grid.press('Add');
    await typeInto(grid.cellEditor, 'New');
    await grid.press('Apply');
    expect(await ui.stored('title')).toEqual([...TITLES, 'New']);
  });

  it('that have been withdrawn meanwhile give a notification', async () => {
    let mayDelete = true;
    const grid = await ui.show(Grid, { ...BOOKS, permissions: { destroy: () => mayDelete } });
    mayDelete = false;
    await grid.select('Magus');
    await grid.press('Delete');
    await grid.answer('Yes');
    await grid.notified('You may not delete rows of Book.');
    expect(ui.writes()).toEqual([]);
  });

  it('leave the grid empty without read', async () => {
    const grid = await ui.show(Grid, { ...BOOKS, permissions: { read: false } });
    await grid.sees('You may not see these rows.');
    await grid.press('Add');
    await grid.window.type('title', 'Blind');
    await grid.window.press('OK');
    expect([
      await windows(grid),
      await grid.root.locator('.x-grid-row').count(),
      (await ui.stored('title')).at(-1),
    ]).toEqual([0, 0, 'Blind']);
  });
});
