import { allScopes, sql } from 'nestjs-ext-components/data';
import { DATABASES, TestDatabase } from '../support/databases.js';
import { failure } from '../support/driver.js';
import { Author, Book, ENTITIES, fillLibrary } from '../support/library.js';

describe.each(DATABASES)('%s', (kind) => {
  const db = new TestDatabase(kind);
  beforeAll(() => db.open([], { entities: ENTITIES }));
  beforeEach(() =>
    fillLibrary(db, {
      book: [
        {
          title: 'a',
          authorId: 1,
          copies: 1,
          price: 0.1,
          published: '2001-01-01',
          digitized: true,
        },
        { title: 'A', authorId: 1, copies: 2, price: 0.2, published: '2003-01-01' },
        { title: 'a', authorId: 2, copies: 4 },
        { title: 'b' },
      ],
    }),
  );
  const of = (name, property?) => ({ function: name, property });

  it('sums up exactly, over all matching rows', async () => {
    const values = [
      of('count'),
      of('count', 'price'),
      of('sum', 'price'),
      of('sum', 'copies'),
      of('average', 'copies'),
      of('min', 'published'),
      of('max', 'price'),
    ];
    const rows = await db.rows(Book);
    expect(await rows.aggregate({ values })).toEqual([
      { group: null, values: [4, 2, '0.30', '7', 7 / 3, '2001-01-01', '0.20'] },
    ]);
    expect(
      (await rows.aggregate({ values, filter: [{ property: 'id', value: 0 }] }))[0].values,
    ).toEqual([0, 0, null, null, null, null, null]);
  });

  it('groups by own, related and computed values, letter for letter and within scopes', async () => {
    const rows = await db.rows(Book, {
      fields: ['title', 'digitized', 'author.lastName'],
      computed: {
        many: {
          type: 'integer',
          sql: (row) => sql`CASE WHEN ${row('copies')} > ${1} THEN 1 ELSE 0 END`,
        },
      },
      relations: { author: { scope: { id: 1 } } },
    });
    const counts = async (groupBy) =>
      Object.fromEntries(
        (await rows.aggregate({ groupBy, values: [of('count')] })).map(({ group, values }) => [
          group,
          values[0],
        ]),
      );
    expect(await counts('title')).toEqual({ a: 2, A: 1, b: 1 });
    expect(await counts('digitized')).toEqual({ true: 1, false: 3 });
    expect(await counts('author.lastName')).toEqual({ Castaneda: 2, null: 2 });
    expect(await counts('many')).toEqual({ 0: 2, 1: 2 });
  });

  it('refuses what is hidden, makes no sense or is too much', async () => {
    const rows = await db.rows(Book, {
      fields: ['id', 'title', 'copies', 'tags'],
      attributes: { copies: { read: false } },
      limits: { rowsPerPage: 3 },
    });
    for (const aggregation of [
      { values: [of('sum', 'copies')] },
      { values: [of('sum', 'title')] },
      { values: [of('median', 'id')] },
      { groupBy: 'tags', values: [] },
    ]) {
      await expect(rows.aggregate(aggregation)).rejects.toMatchObject(failure('INVALID_INPUT'));
    }
    await expect(rows.aggregate({ groupBy: 'id', values: [] })).rejects.toMatchObject(
      failure('LIMIT_EXCEEDED'),
    );
  });

  it('counts a large total once, for a page and for whoever waits for it', async () => {
    const rows = await db.rows(Book, { limits: { exactCount: 2 } });
    expect(await rows.list({ limit: 1 })).toMatchObject({ totalIsEstimate: true });
    expect(await rows.count()).toBe(4);
    expect(
      db.statements.filter((text) => /^SELECT COUNT\(\*\) AS n FROM [^(]/.test(text)),
    ).toHaveLength(1);
  });

  it('holds related rows to the scopes and the field rules of the dataset that leads to them', async () => {
    const relations = { author: { scope: { id: [1, 2] }, choosable: { id: 2 } } };
    const rows = await db.rows(Book, {
      relations,
      exclude: ['author.born'],
      attributes: { 'author.firstName': { read: false } },
    });
    const listed = async (choosable) =>
      (
        await (
          await rows.related('author', { choosable, fields: ['firstName', 'lastName', 'born'] })
        ).list()
      ).rows;
    expect(await listed(false)).toEqual([
      { _key: '1', lastName: 'Castaneda' },
      { _key: '2', lastName: 'Hesse' },
    ]);
    expect(await listed(true)).toEqual([{ _key: '2', lastName: 'Hesse' }]);
  });

  it('joins scopes, and starts a new row with their values', async () => {
    const rows = await db.rows(Book, {
      scope: allScopes({ authorId: 1 }, () => [{ property: 'copies', value: 2 }]),
    });
    expect(await rows.create({ title: 'New' })).toMatchObject({ authorId: 1, copies: 2 });
    expect((await rows.list({ fields: ['title'] })).rows).toEqual([
      { _key: '2', title: 'A' },
      { _key: '5', title: 'New' },
    ]);
    expect(await (await db.rows(Book, { scope: allScopes({}, undefined) })).count()).toBe(0);
  });

  it('gives getters related entities of their own class, and hooks a cleared relation as null', async () => {
    const seen = [];
    const rows = await db.rows(Book, {
      computed: { isAuthor: { needs: ['author'], get: ({ author }) => author instanceof Author } },
      beforeWrite: ({ entity }) => seen.push(entity.author),
    });
    expect((await rows.get(1)).isAuthor).toBe('true');
    await rows.update(1, { authorId: null });
    expect(seen).toEqual([null]);
  });
});
