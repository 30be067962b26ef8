import { sql } from 'nestjs-ext-components/data';
import { column, DATABASES, useDatabase, where } from '../support/databases.js';
import { failure } from '../support/driver.js';

describe.each(DATABASES)('on %s', (kind) => {
  const pick = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];
  const db = useDatabase(
    kind,
    [
      'CREATE TABLE publisher (id INT PRIMARY KEY, name VARCHAR(20))',
      'CREATE TABLE author (id INT PRIMARY KEY, name VARCHAR(20), publisher_id INT, FOREIGN KEY (publisher_id) REFERENCES publisher (id))',
      `CREATE TABLE book (id INT PRIMARY KEY, title VARCHAR(40), copies INT, author_id INT, editor_id INT, FOREIGN KEY (author_id) REFERENCES author (id), FOREIGN KEY (editor_id) REFERENCES author (id))`,
      `CREATE TABLE event (id SERIAL_KEY, name VARCHAR(40), doc JSON, local ${pick('DATETIME', 'TIMESTAMP', 'DATETIME(6)')}, at ${pick('TIMESTAMPTZ', 'TIMESTAMPTZ', 'TIMESTAMP(6) NULL')})`,
      `INSERT INTO publisher VALUES (1, 'Penguin'), (2, 'Faber')`,
      `INSERT INTO author VALUES ${[1, 2, 3, 4, 5, 6, 7].map((id) => `(${id}, 'Author ${id}', ${id === 4 ? 'NULL' : 1 + (id % 2)})`).join()}`,
      `INSERT INTO book VALUES ${Array.from({ length: 21 }, (_, index) => `(${index + 1}, 'Book ${index + 1}', ${index}, ${1 + (index % 7)}, ${7 - (index % 7)})`).join()}`,
    ],
    ['DELETE FROM event'],
  );

  describe('relations', () => {
    it('page by owner, keeping one who has no related row', async () => {
      const rows = await db.rows('author', {
        fields: ['id', 'publisher.name', 'book_by_author_id.title'],
      });
      const query = { sort: [{ property: 'publisher.name' }], limit: 5 };
      const pages = [await rows.list(query), await rows.list({ ...query, start: 5 })];
      expect(pages.map(({ total, rows: some }) => [total, some.length])).toEqual([
        [7, 5],
        [7, 2],
      ]);
      expect(pages.flatMap((page) => column(page, 'id')).filter((id) => id !== 4)).toEqual([
        1, 3, 5, 7, 2, 6,
      ]);
      expect(await rows.get(4)).toEqual({
        _key: '4',
        id: 4,
        'publisher.name': null,
        'book_by_author_id.title': ['Book 4', 'Book 11', 'Book 18'],
      });
    });

    it('to one table stay apart in sorting and filtering', async () => {
      const rows = await db.rows('book', {
        fields: ['id', 'author.name', 'editor.name', 'editor.publisher.name'],
      });
      expect((await rows.list({ sort: [{ property: 'editor.name' }], limit: 1 })).rows).toEqual([
        {
          _key: '7',
          id: 7,
          'author.name': 'Author 7',
          'editor.name': 'Author 1',
          'editor.publisher.name': 'Faber',
        },
      ]);
      expect(column(await rows.list(where('editor.name', 'eq', 'Author 2')), 'id')).toEqual([
        6, 13, 20,
      ]);
    });

    it('nest as far as they are listed, and no further', async () => {
      const rows = await db.rows('author', {
        fields: ['name'],
        include: {
          publisher: true,
          book_by_author_id: { fields: ['title'], include: { author: { fields: ['name'] } } },
        },
      });
      const book = (id) => ({
        _key: String(id),
        title: `Book ${id}`,
        author: { _key: '4', name: 'Author 4' },
      });
      expect(await rows.get(4)).toEqual({
        _key: '4',
        name: 'Author 4',
        publisher: null,
        book_by_author_id: [4, 11, 18].map(book),
      });
      expect((await rows.get(2)).publisher).toEqual({ _key: '1', id: 1, name: 'Penguin' });
      expect(
        column(await rows.list(where('book_by_author_id.title', 'eq', 'Book 9')), 'name'),
      ).toEqual(['Author 2']);
    });
  });

  it('breaks the ties of a sort rule by the key, even if the rule is the key’s own', async () => {
    const sort = (row) => sql`${row('id')} % 2`;
    const rows = await db.rows('author', { attributes: { id: { sort } } });
    const page = await rows.list({ sort: [{ property: 'id', direction: 'DESC' }] });
    expect(column(page, 'id')).toEqual([7, 5, 3, 1, 6, 4, 2]);
  });

  describe('the label of choices', () => {
    const open = (label, options, context) =>
      db.rows(
        'book',
        { fields: ['author'], relations: { author: { label } }, ...options },
        context,
      );

    it('is only for those who may read it', async () => {
      const attributes = { 'author.name': { read: ({ user }) => user === 'Ann' } };
      const asAnn = await open('name', { attributes }, { user: 'Ann' });
      expect(column(await asAnn.choices('author', { limit: 1 }), 'label')).toEqual(['Author 1']);
      for (const options of [{ attributes }, { exclude: ['author.name'] }]) {
        const asBob = await open('name', options, { user: 'Bob' });
        await expect(asBob.choices('author')).rejects.toMatchObject(
          failure('NOT_FOUND', 'no choices'),
        );
      }
    });

    it('keeps to the scope of a relation that it crosses', async () => {
      const rows = await db.rows('book', {
        fields: ['author'],
        relations: {
          author: { label: 'publisher.name' },
          'author.publisher': { scope: { id: 1 } },
        },
      });
      const labels = column(await rows.choices('author'), 'label');
      expect([labels.length, labels.filter(Boolean)]).toEqual([7, ['Penguin', 'Penguin']]);
    });
  });

  describe('computed attributes', () => {
    const computed = {
      byline: {
        needs: ['author.publisher'],
        get: async (book, { user }) => `${book.title} (${book.author.publisher?.name}) for ${user}`,
      },
      spare: { type: 'integer', sql: (row) => sql`${row('copies')} - ${2}` },
      shelf: {
        get: (book) => book.copies % 3,
        sort: (row) => sql`${row('copies')} % 3`,
        filter: (row, _operator, value) => sql`${row('copies')} % 3 = ${Number(value)}`,
      },
    };
    const open = () => db.rows('book', { fields: ['id'], computed }, { user: 'Ann' });

    it('come from a getter or from SQL', async () => {
      expect(await (await open()).get(2)).toEqual({
        _key: '2',
        id: 2,
        byline: 'Book 2 (Penguin) for Ann',
        spare: -1,
        shelf: '1',
      });
    });

    it('sort and filter by SQL or by a rule, but not by a getter alone', async () => {
      const rows = await open();
      expect(
        column(
          await rows.list({
            ...where('spare', 'ge', 17),
            sort: [{ property: 'spare', direction: 'DESC' }],
          }),
          'id',
        ),
      ).toEqual([21, 20]);
      expect(
        column(
          await rows.list({
            filter: [
              {
                or: [
                  { property: 'shelf', value: 2 },
                  { property: 'id', value: 4 },
                ],
              },
            ],
            sort: [{ property: 'shelf' }],
            limit: 3,
          }),
          'id',
        ),
      ).toEqual([4, 3, 6]);
      await expect(rows.list({ sort: [{ property: 'byline' }] })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'cannot be sorted by "byline"'),
      );
      await expect(rows.list(where('byline', 'like', 'x'))).rejects.toMatchObject(
        failure('INVALID_INPUT', 'cannot be filtered by "byline"'),
      );
    });

    it('count related rows within their scope', async () => {
      const rows = await db.rows('publisher', {
        computed: { authors: { count: 'author' } },
        relations: { author: { scope: [{ property: 'id', operator: 'le', value: 5 }] } },
        order: [{ property: 'authors', direction: 'DESC' }],
      });
      expect((await rows.list()).rows).toMatchObject([
        { name: 'Faber', authors: 3 },
        { name: 'Penguin', authors: 1 },
      ]);
    });
  });

  describe('filters', () => {
    async function namesFor(records) {
      const rows = await db.rows('event');
      for (const record of records) await rows.create(record);
      return async (query) => column(await rows.list(query), 'name');
    }

    it('find text in any case, and take wildcards literally', async () => {
      const all = [
        'To read',
        'A must-READ',
        '100%',
        'a_b',
        'a!b',
        'back\\slash',
        'ÉCOLE',
        'ecole',
        '😀',
        '😎',
      ];
      const names = await namesFor(all.map((name) => ({ name })));
      const expected = {
        read: all.slice(0, 2),
        '%': ['100%'],
        _: ['a_b'],
        '!': ['a!b'],
        '\\': ['back\\slash'],
        éco: ['ÉCOLE'],
        '😀': ['😀'],
        "' OR 1=1 --": [],
      };
      for (const [text, matches] of Object.entries(expected))
        expect(await names(where('name', 'like', text))).toEqual(matches);
      expect(await names(where('name', 'eq', 'x'.repeat(99)))).toEqual([]);
    });

    it('compare numbers more finely and widely than the column stores them', async () => {
      const rows = await db.rows('book');
      const totals = await Promise.all(
        [
          ['>', 19.5],
          ['==', 2.5],
          ['lt', '1e20'],
          ['lte', '0.0000000001'],
        ].map(
          async ([operator, value]) => (await rows.list(where('copies', operator, value))).total,
        ),
      );
      expect(totals).toEqual([1, 0, 21, 1]);
    });

    it('take a date for its whole day, in the viewer’s zone', async () => {
      const moments = {
        before: '2025-03-08T23:59:59.999',
        first: '2025-03-09T00:00:00',
        last: '2025-03-09T23:59:59.999',
        after: '2025-03-10T00:00:00',
      };
      // Clocks in Los Angeles go forward on that day.
      const names = await namesFor(
        Object.entries(moments).map(([name, local], index) => ({
          name,
          local,
          at: local + (index < 2 ? '-08:00' : '-07:00'),
        })),
      );
      const expected = {
        eq: ['first', 'last'],
        lt: ['before'],
        le: ['before', 'first', 'last'],
        gt: ['after'],
        ge: ['first', 'last', 'after'],
        ne: ['before', 'after'],
      };
      for (const [operator, matches] of Object.entries(expected)) {
        expect(await names(where('local', operator, '2025-03-09'))).toEqual(matches);
        expect(
          await names({ ...where('at', operator, '2025-03-09'), timeZone: 'America/Los_Angeles' }),
        ).toEqual(matches);
      }
      expect(await names(where('at', 'eq', '2025-03-09'))).toEqual(['before', 'first']);
      expect([
        (await names(where('at', 'gt', '1900-01-01'))).length,
        (await names(where('at', 'lt', '9999-12-31'))).length,
      ]).toEqual([4, 4]);
    });

    it.each([
      [where('nope', 'eq', 1), 'INVALID_INPUT', 'event has no attribute "nope"'],
      [where('id; DROP TABLE event', 'eq', 1), 'INVALID_INPUT', 'has no attribute'],
      [where('id', 'between', 1), 'INVALID_INPUT', '"between" is no operator'],
      [where('id', 'eq', 'abc'), 'INVALID_INPUT', 'id must be a number'],
      [where('id', 'eq', { $gt: 0 }), 'INVALID_INPUT', 'id must be a number'],
      [where('id', 'eq', undefined), 'INVALID_INPUT', 'id must be given a value'],
      [where('id', 'in', 1), 'INVALID_INPUT', 'id must be given a list'],
      [where('id', 'lt', null), 'INVALID_INPUT', 'cannot be compared with null'],
      [where('name', 'like', ['a']), 'INVALID_INPUT', 'name must be text'],
      [where('name', 'like', 'a\0'), 'INVALID_INPUT', 'U+0000'],
      [where('local', 'eq', '03/05/2024'), 'INVALID_INPUT', 'local must be a date and time'],
      [where('doc', 'eq', {}), 'INVALID_INPUT', 'doc can be filtered only with like'],
      [{ filter: [{ value: 1 }] }, 'INVALID_INPUT', 'exactly one of'],
      [{ filter: 'id = 1' }, 'INVALID_INPUT', '"filter" must be a list'],
      [{ sort: [{ property: 'nope' }] }, 'INVALID_INPUT', 'no attribute "nope"'],
      [{ sort: [{ property: 'doc' }] }, 'INVALID_INPUT', 'cannot be sorted by "doc"'],
      [
        { sort: [{ property: 'id', direction: 'ASC; --' }] },
        'INVALID_INPUT',
        '"ASC; --" is no direction',
      ],
      [{ start: -1 }, 'INVALID_INPUT', '"start"'],
      [{ limit: 'all' }, 'INVALID_INPUT', '"limit"'],
      [{ timeZone: 'Mars/Olympus' }, 'INVALID_INPUT', 'no time zone'],
      [{ limit: 5001 }, 'LIMIT_EXCEEDED', '5000 (limits.rowsPerPage)'],
      [where('id', 'in', Array(5001).fill(1)), 'LIMIT_EXCEEDED', 'limits.rowsPerPage'],
      [
        { filter: Array(201).fill({ property: 'id', value: 1 }) },
        'LIMIT_EXCEEDED',
        '200 (limits.filterConditions)',
      ],
    ])('refuse a bad query before any statement: %#', async (query, code, message) => {
      await expect((await db.rows('event')).list(query)).rejects.toMatchObject(
        failure(code, message),
      );
      expect(db.statements).toEqual([]);
    });

    it('work at their limits', async () => {
      const rows = await db.rows('book');
      const deep = Array(199)
        .fill()
        .reduce((inner, _, index) => ({ [index % 2 ? 'and' : 'or']: [inner] }), {
          property: 'id',
          value: 1,
        });
      const queries = [
        { filter: Array(200).fill({ property: 'id', value: 1 }) },
        { filter: [deep] },
        where('id', 'in', Array(5000).fill(1)),
      ];
      for (const query of queries)
        expect((await rows.list({ ...query, limit: 5000 })).total).toBe(1);
    });
  });

  describe('a scope', () => {
    it.each([
      [{ author_id: 1 }, 3],
      [{ author: [1, 2, undefined] }, 6],
      [{ 'author.publisher.name': 'Penguin' }, 6],
      [{ 'author.publisher_id': null }, 3],
      [
        [
          {
            or: [
              { property: 'id', value: 1 },
              { property: 'id', value: undefined },
            ],
          },
        ],
        1,
      ],
      [[(row) => sql`${row('copies')} > ${17} OR 1 = 0`], 3],
      [{}, 21],
      [{ author_id: undefined }, 0],
      [{ author_id: [] }, 0],
      [[{ property: 'author_id', operator: 'ne', value: undefined }], 0],
      [[{ property: 'author_id', operator: 'notin', value: [undefined] }], 0],
      [() => undefined, 0],
      [() => null, 0],
      [undefined, 0],
    ])('%j has %i rows', async (scope, total) => {
      const page = await (await db.rows('book', { fields: ['title'], scope })).list({ limit: 2 });
      expect([page.total, page.rows.length]).toEqual([total, Math.min(2, total)]);
    });

    it('that is a mistake fails, rather than being dropped', async () => {
      for (const scope of [{ nope: 1 }, { author_id: { id: 1 } }, [() => 'id = 1'], () => false]) {
        await expect((await db.rows('book', { scope })).list()).rejects.toThrow(
          /nope|must be a number|must return sql|an object or a list/,
        );
      }
    });
  });

  it.each([
    [{ fields: ['nope'] }, '"fields" names "nope", which book does not have'],
    [{ exclude: ['author.nope'] }, '"exclude" names "author.nope"'],
    [{ attributes: { nope: {} } }, '"attributes" names "nope"'],
    [{ include: { title: true } }, 'which is no relation'],
    [{ relations: { author: { label: 'nope' } } }, '"relations.author.label" names "nope"'],
    [{ fields: ['id'], listFields: ['title'] }, 'not among the fields'],
    [{ computed: { title: { get() {} } } }, 'already one of book'],
    [{ computed: { extra: {} } }, 'needs exactly one of'],
  ])('refuses the options %j at once', (options, message) => {
    expect(() => db.rows('book', options)).toThrow(message);
  });
});
