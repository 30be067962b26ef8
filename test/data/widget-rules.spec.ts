import { Component } from 'nestjs-ext-components';
import {
  Chart,
  Form,
  Grid,
  MasterDetail,
  PagingForm,
  Tree,
  Window,
} from 'nestjs-ext-components/widgets';
import { gate } from '../support/app.js';
import { DATABASES } from '../support/databases.js';
import { failure } from '../support/driver.js';
import { Author, Book, Folder, Note } from '../support/library.js';
import { useWidgets } from '../support/widgets.js';

// Calls that no button would make.

@Component()
class Digitized extends Grid<Book> {
  narrowScope() {
    return { digitized: true };
  }
}

describe.each(DATABASES)('%s', (kind) => {
  const ui = useWidgets({ kind, providers: [Digitized] });
  const INLINE = { model: Book, editing: 'both' };
  const call = async (component, endpoint, ...args) =>
    (await component.call(endpoint, ...args)).result;
  const titles = async (grid, query = {}) =>
    (await call(grid, 'read', query)).rows.map(({ title }) => title);
  const codes = (outcomes) => outcomes.map((outcome) => outcome.failure?.code ?? 'done');
  const formIn = (list, window, context?) => list.child(window, { context }).child('content');

  describe('a scope', () => {
    it('limits rows and total, as values or as a function, and a subclass narrows it', async () => {
      const page = await call(
        await ui.drive(Grid, { model: Book, scope: { authorId: [1, 2] } }),
        'read',
        { limit: 1 },
      );
      expect([page.total, page.rows.length]).toEqual([2, 1]);
      const scope = ({ user }) => [{ property: 'copies', operator: 'ge', value: user.id }];
      expect(
        await titles(await ui.drive(Grid, { model: Book, scope }, { user: { id: 5 } })),
      ).toEqual(['Journey', 'Damian']);
      expect(
        await titles(await ui.drive(Digitized, { model: Book, scope }, { user: { id: 5 } })),
      ).toEqual(['Journey']);
    });

    it.each([undefined, { authorId: undefined }])(
      'of %j matches nothing, also in the options of a page',
      async (scope) => {
        expect(await titles(await ui.drive(Grid, { model: Book, scope }))).toEqual([]);
        expect(await titles(await ui.driveRoot(Grid, { model: 'Book', scope }))).toEqual([]);
      },
    );

    it('keeps other rows from being changed, deleted, opened or summed up', async () => {
      const grid = await ui.drive(Grid, {
        ...INLINE,
        scope: { id: [1, 2] },
        attributes: { copies: { summary: 'sum' } },
      });
      const change = (key) => ({ key, values: { notes: 'Mine' } });
      expect(codes(await call(grid, 'saveRows', [change('3'), change('1')]))).toEqual([
        'NOT_FOUND',
        'done',
      ]);
      expect(
        codes(await call(formIn(grid, 'multiEditWindow'), 'saveAll', ['2', '4'], { copies: 1 })),
      ).toEqual(['done', 'NOT_FOUND']);
      expect((await call(formIn(grid, 'editWindow'), 'save', change('3'))).failure.code).toBe(
        'NOT_FOUND',
      );
      for (const window of ['editWindow', 'addWindow'])
        await expect(grid.load(window, { context: { key: '3' } })).rejects.toMatchObject(
          failure('NOT_FOUND'),
        );
      await expect(formIn(grid, 'editWindow').call('read', '3')).rejects.toMatchObject(
        failure('NOT_FOUND'),
      );
      expect(await call(grid, 'summarise', {})).toMatchObject({
        count: 2,
        values: { copies: '6' },
      });
      expect(codes(await call(grid, 'destroyRows', ['4', '2']))).toEqual(['NOT_FOUND', 'done']);
      expect(await ui.stored('title notes copies')).toEqual([
        ['Journey', 'Mine', 5],
        ['Magus', null, 3],
        ['Foo', null, 0],
      ]);
    });

    it('of a master holds for its detail', async () => {
      const page = await ui.drive(MasterDetail, {
        master: { model: Author, scope: { id: 1 } },
        details: ['books'],
      });
      const booksOf = (key) => page.child('books', { context: { masterKeys: [key] } });
      expect([
        await titles(booksOf('1')),
        await titles(booksOf('2')),
        await titles(page.child('books')),
      ]).toEqual([['Journey'], [], []]);
      const add = async (key) =>
        (
          await call(formIn(booksOf(key), 'addWindow'), 'save', {
            values: { title: 'New', authorId: 3 },
          })
        ).failure?.code;
      expect([await add('2'), await add('1'), await ui.stored('authorId')]).toEqual([
        'FORBIDDEN',
        undefined,
        [1, 2, 3, null, 1],
      ]);
    });
  });

  describe('a write', () => {
    it('ignores read-only attributes, the key, and whatever the component does not show', async () => {
      const values = {
        id: 9,
        title: 'Set',
        copies: 99,
        notes: 'Sent',
        price: '1',
        unknown: 1,
        constructor: 1,
      };
      const options = {
        fields: ['id', 'title', 'copies'],
        attributes: { copies: { readOnly: true }, price: { dataOnly: true } },
      };
      const grid = await ui.drive(Grid, { ...INLINE, ...options });
      await call(grid, 'saveRows', [{ key: '1', values }]);
      const form = await ui.drive(Form, {
        model: Book,
        items: [
          'title',
          { name: 'copies', xtype: 'displayfield' },
          { excluded: true, items: ['notes'] },
        ],
      });
      await call(form, 'save', { key: '2', values });
      expect((await ui.stored('id title copies notes price')).slice(0, 2)).toEqual([
        [1, 'Set', 5, 'To read', null],
        [2, 'Set', 10, 'A must-read', null],
      ]);

      await ui.fill({ note: [{ code: 'a' }] });
      await call(await ui.drive(Grid, { model: Note, editing: 'inline' }), 'saveRows', [
        { key: 'a', values: { code: 'b' } },
      ]);
      expect(await ui.stored('code', 'note')).toEqual(['a']);
    });

    it('stores forced values instead, inline or by form', async () => {
      const grid = await ui.drive(Grid, { ...INLINE, forced: { notes: 'Fixed' } });
      const values = { title: 'T', notes: 'Attempted' };
      await call(grid, 'saveRows', [{ key: '1', values }, { values }]);
      await call(formIn(grid, 'editWindow'), 'save', { key: '2', values });
      await call(formIn(grid, 'addWindow'), 'save', { values });
      expect(await ui.stored('notes')).toEqual(['Fixed', 'Fixed', null, null, 'Fixed', 'Fixed']);
    });

    it('is refused where the UI offers none', async () => {
      const [create, update] = [{ values: { title: 'T' } }, { key: '1', values: { title: 'T' } }];
      let grid = await ui.drive(Grid, { ...INLINE, readOnly: true });
      expect(
        codes([
          ...(await call(grid, 'saveRows', [create, update])),
          ...(await call(grid, 'destroyRows', ['1'])),
        ]),
      ).toEqual(Array(3).fill('FORBIDDEN'));
      for (const window of ['addWindow', 'editWindow', 'multiEditWindow'])
        await expect(formIn(grid, window).call('save', update)).rejects.toMatchObject(
          failure('UNKNOWN_CHILD'),
        );

      grid = await ui.drive(Grid, { model: Book });
      expect(
        codes([
          await call(formIn(grid, 'addWindow'), 'save', update),
          await call(formIn(grid, 'editWindow'), 'save', create),
        ]),
      ).toEqual(['FORBIDDEN', 'FORBIDDEN']);
      const closed = [
        () => grid.call('saveRows', [update]),
        () => grid.call('moveRows', { keys: ['1'], target: '2', after: true }),
        () => grid.call('saveColumns', { columns: [] }),
        () => formIn(grid, 'editWindow').call('saveAll', ['1'], { title: 'T' }),
        async () =>
          (await ui.drive(Window)).call('saveGeometry', {
            x: 0,
            y: 0,
            width: 1,
            height: 1,
            maximized: false,
          }),
      ];
      for (const attempt of closed)
        await expect(attempt()).rejects.toMatchObject(failure('FORBIDDEN'));
      expect(
        (await call(await ui.drive(Form, { model: Book, readOnly: true }), 'save', update)).failure
          .code,
      ).toBe('FORBIDDEN');
      expect(ui.writes()).toEqual([]);
    });

    it('may point only at a row on offer, although another may stay', async () => {
      await ui.fill({
        tag: [{ label: 'open' }, { label: 'closed' }],
        book_tag: [{ bookId: 1, tagId: 2 }],
      });
      const attributes = {
        author: { choices: { scope: { id: 2 } } },
        tags: { choices: { scope: { label: 'open' } } },
      };
      const form = await ui.drive(Form, {
        model: Book,
        fields: ['title', 'author', 'tags'],
        attributes,
      });
      const errors = async (key, values) =>
        (await call(form, 'save', { key, values })).failure?.errors;
      expect(await errors('1', { authorId: 3 })).toEqual({
        authorId: ['Author must refer to an available row'],
      });
      expect(await errors('2', { 'tags._key': [2] })).toEqual({
        'tags._key': [expect.stringContaining('Tags must refer')],
      });
      expect(await errors('2', { 'tags._key': [{ label: 'made up' }] })).toBeDefined();
      expect(await errors('1', { title: 'T', authorId: 1, 'tags._key': [1, 2] })).toBeUndefined();
      expect([
        await ui.stored('bookId tagId', 'book_tag'),
        await ui.stored('label', 'tag'),
      ]).toEqual([
        [
          [1, 1],
          [1, 2],
        ],
        ['open', 'closed'],
      ]);
    });

    it('reaches only the nested rows of its own row, as their rules allow', async () => {
      const nested = { fields: ['title', 'author'], permissions: { destroy: false } };
      const form = await ui.drive(Form, {
        model: Author,
        items: ['lastName', 'books'],
        attributes: { books: { nested } },
      });
      const code = async (books) =>
        (
          await call(form, 'save', {
            key: '1',
            values: { lastName: 'Changed', 'books._value': { save: {}, destroy: [], ...books } },
          })
        ).failure?.code;
      expect(await code({ save: { a: { key: '2', values: { title: 'Stolen' } } } })).toBe(
        'NOT_FOUND',
      );
      expect(await code({ destroy: ['1'] })).toBe('FORBIDDEN');
      expect((await ui.stored('lastName', 'author'))[0]).toBe('Castaneda');
      expect(
        await code({ save: { a: { key: '1', values: { authorId: 2, copies: 77 } } } }),
      ).toBeUndefined();
      expect((await ui.stored('authorId copies'))[0]).toEqual([1, 5]);
    });

    it('creates a tag once, although two saves bring it at the same moment', async () => {
      const [first, both] = [gate(), []];
      const beforeWrite = async () =>
        both.push(1) === 1 && kind !== 'sqlite' ? first.opened : undefined;
      const form = await ui.drive(Form, {
        model: Book,
        items: ['tags'],
        attributes: { tags: { choices: { create: true } } },
        beforeWrite,
      });
      const save = (key) =>
        call(form, 'save', { key, values: { 'tags._key': [{ label: 'fresh' }] } });
      const saves = [save('1'), save('2')];
      while (kind !== 'sqlite' && ui.writes().filter((text) => /INTO .tag/.test(text)).length < 2)
        await new Promise(setImmediate);
      first.open();
      expect(codes(await Promise.all(saves))).toEqual(['done', 'done']);
      const [id] = await ui.stored('id', 'tag');
      expect([
        await ui.stored('label', 'tag'),
        await ui.stored('bookId tagId', 'book_tag'),
      ]).toEqual([
        ['fresh'],
        [
          [1, id],
          [2, id],
        ],
      ]);
    });

    it('counts as done although the hook after it fails', async () => {
      const grid = await ui.drive(Grid, {
        ...INLINE,
        onChange: () => Promise.reject(new Error('Boom')),
      });
      const { result, calls } = await grid.call('saveRows', [
        { key: '1', values: { title: 'Saved' } },
      ]);
      expect([codes(result), calls[0].method, (await ui.stored('title'))[0]]).toEqual([
        ['done'],
        'notify',
        'Saved',
      ]);
    });
  });

  describe('a read', () => {
    it('gets no attribute that is hidden from the user, not by a getter, a filter, a group or a drop-down', async () => {
      const attributes = { notes: { read: false }, author: { read: false } };
      const grid = await ui.drive(Grid, {
        ...INLINE,
        fields: ['title', 'notes', 'author', 'author.initials'],
        exclude: ['price'],
        attributes,
        groupable: true,
      });
      expect((await call(grid, 'read', {})).rows[0]).toEqual({
        _key: '1',
        id: 1,
        title: 'Journey',
      });
      expect(await titles(grid, { search: 'must' })).toEqual([]);
      for (const property of [
        'notes',
        'author',
        'author.initials',
        'author.name()',
        'price',
        'copies',
      ]) {
        for (const query of [
          { sort: [{ property }] },
          { filter: [{ or: [{ property, operator: 'empty' }] }] },
          { groupBy: property },
        ]) {
          await expect(grid.call('read', query)).rejects.toMatchObject(
            failure('INVALID_INPUT', 'has no attribute'),
          );
        }
        await expect(grid.call('choices', [property])).rejects.toMatchObject(failure('NOT_FOUND'));
        await expect(grid.call('file', '1', property)).rejects.toMatchObject(
          failure('INVALID_INPUT'),
        );
      }
    });

    it('is refused without permission, in each component', async () => {
      const denied = { permissions: { read: false } };
      const reads = [
        [Grid, 'read'],
        [Grid, 'count'],
        [Grid, 'summarise'],
        [PagingForm, 'readAt'],
        [Tree, 'read', Folder],
      ] as const;
      for (const [component, endpoint, model = Book] of reads)
        await expect(
          (await ui.drive(component, { model, ...denied })).call(endpoint, {}),
        ).rejects.toMatchObject(failure('FORBIDDEN'));
      await expect(
        (await ui.drive(Chart, { model: Book, groupBy: 'title', ...denied })).call('read'),
      ).rejects.toMatchObject({ code: expect.stringMatching(/FORBIDDEN|INVALID_INPUT/) });
    });

    it('takes one statement for a page with related values, and one more for tags', async () => {
      const grid = await ui.drive(Grid, {
        model: Book,
        fields: ['title', 'author', 'author.born', 'author.address.city', 'tags'],
      });
      ui.db.statements.length = 0;
      await call(grid, 'read', {});
      expect(ui.db.statements).toHaveLength(2);
    });

    it.each([
      ['read', 5],
      ['read', { filter: 'x' }],
      ['read', { sort: [null] }],
      ['saveRows', [{ values: [] }]],
      ['saveRows', undefined],
      ['destroyRows', [{}]],
      ['choices', 'author'],
      ['saveView', { name: '' }],
    ])('%s refuses %j by name', async (endpoint, argument) => {
      await expect((await ui.drive(Grid, INLINE)).call(endpoint, argument)).rejects.toMatchObject(
        failure('INVALID_INPUT'),
      );
    });
  });

  describe('a tree', () => {
    const TREE = { model: Folder, dragAndDrop: true };
    const parents = () => ui.stored('parentId', 'folder');
    beforeEach(() =>
      ui.fill({
        folder: [
          { name: 'a' },
          { name: 'b', parentId: 1 },
          { name: 'c', parentId: 2 },
          { name: 'd' },
          { name: 'e', leaf: true },
        ],
      }),
    );

    it('refuses a move that would make a cycle, or go into a leaf, and moves none of the nodes', async () => {
      const tree = await ui.drive(Tree, TREE);
      for (const move of [
        { keys: ['4', '1'], target: '3' },
        { keys: ['1'], target: '1' },
        { keys: ['1'], target: '3', after: true },
        { keys: ['4'], target: '5' },
      ]) {
        await expect(tree.call('moveNodes', move)).rejects.toMatchObject(
          failure('INVALID_INPUT', /below it|leaf/),
        );
      }
      expect(await parents()).toEqual([null, 1, 2, null, null]);
    });

    it('lets no two moves at once make one', async () => {
      const [both, arrived] = [gate(), []];
      const beforeWrite = () =>
        arrived.push(1) === 2 || kind === 'sqlite' ? both.open() : both.opened;
      const tree = await ui.drive(Tree, { ...TREE, beforeWrite });
      const moves = await Promise.allSettled([
        tree.call('moveNodes', { keys: ['1'], target: '4' }),
        tree.call('moveNodes', { keys: ['4'], target: '3' }),
      ]);
      expect(moves.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
      const [a, , , d] = await parents();
      expect([a, d]).toContain(null);
    });

    it('holds moves, flags and new nodes to its scope and its permissions', async () => {
      let tree = await ui.drive(Tree, {
        ...TREE,
        editing: 'both',
        scope: [{ property: 'name', operator: 'ne', value: 'd' }],
      });
      const outside = [
        () => tree.call('moveNodes', { keys: ['2'], target: '4' }),
        () => tree.call('moveNodes', { keys: ['4'], target: '1' }),
        () => tree.call('setFlag', { key: '4', feature: 'expanded', value: true }),
        () => tree.call('read', { parent: '4' }),
        () => tree.load('addWindow', { context: { parentKey: '4' } }),
      ];
      for (const attempt of outside)
        await expect(attempt()).rejects.toMatchObject(failure('NOT_FOUND'));
      expect(
        codes(await call(tree, 'saveRows', [{ values: { name: 'x' }, parentKey: '4' }])),
      ).toEqual(['NOT_FOUND']);

      for (const options of [
        { permissions: { update: false } },
        { dragAndDrop: false, node: { expanded: false } },
      ]) {
        tree = await ui.drive(Tree, { ...TREE, ...options });
        await expect(tree.call('moveNodes', { keys: ['2'] })).rejects.toMatchObject(
          failure('FORBIDDEN'),
        );
        await expect(
          tree.call('setFlag', { key: '1', feature: 'expanded', value: true }),
        ).rejects.toMatchObject(failure('FORBIDDEN'));
      }
      expect(ui.writes()).toEqual([]);
    });
  });

  it.each([
    [Grid, {}, 'needs either the option "model" or "table"'],
    [Grid, { model: Book, columns: ['titel'] }, 'Book has no attribute "titel". It has: id, title'],
    [Grid, { model: Book, attributes: { titel: {} } }, 'Book has no attribute "titel"'],
    [
      Grid,
      { model: Book, editing: 'inline', paging: 'scroll' },
      'cannot have inline editing while it scrolls',
    ],
    [
      Grid,
      { model: Book, columns: ['title'], groupBy: 'copies' },
      '"copies", which is not among its columns',
    ],
    [Tree, { model: Book }, 'A tree needs a relation from Book to its own single key'],
    [Chart, { model: Book }, 'needs the option "groupBy"'],
    [
      MasterDetail,
      { master: { model: Book }, details: ['title'] },
      '"title", which is no relation of Book',
    ],
  ])(
    'names the mistake in the options of a component (%#)',
    async (component, options, message) => {
      await expect(ui.drive(component, options)).rejects.toThrow(message);
    },
  );

  it('stores views and layouts with their version, and leaves those of a later one alone', async () => {
    const grid = await ui.drive(Grid, { model: Book, persistent: true });
    const view = {
      name: 'Mine',
      columns: [{ id: 'title', hidden: false, width: 90 }],
      sort: [],
      filters: [],
      liveSearch: [],
      groups: [{ and: [{ property: 'title', operator: 'eq', value: 'x' }] }],
      search: '',
    };
    await grid.state.set('view:Later', { version: 2, name: 'Later' });
    expect(await call(grid, 'saveView', view)).toEqual([view]);
    await call(grid, 'saveColumns', { columns: view.columns });
    expect(await grid.state.all()).toEqual({
      'view:Later': { version: 2, name: 'Later' },
      'view:Mine': { version: 1, ...view },
      columns: { version: 1, columns: view.columns },
    });
  });
});
