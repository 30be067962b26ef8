import { column, type DatabaseKind, where } from '../support/databases.js';
import { loadSample } from '../support/samples.js';

/** Every table gives its true number of rows, and sorts and filters by each column that allows it. */
async function readEverything(db) {
  for (const { name, isView } of db.catalog.models) {
    const rows = await db.rows(name);
    const total = Number((await db.texts('COUNT(*)', `"${name}"`))[0]);
    const {
      total: listed,
      rows: [first],
    } = await rows.list({ limit: 1 });
    expect([name, listed]).toEqual([name, total]);
    for (const { name: property, sortable, kind } of first ? rows.fields() : []) {
      // A view that concatenates rows need not do so in the same order twice.
      const isExact = sortable && !(isView && kind === 'text');
      const filter = isExact
        ? where(property, 'eq', first[property])
        : where(property, first[property] ? 'notempty' : 'empty');
      const found = await rows.list({ ...filter, sort: sortable ? [{ property }] : [], limit: 1 });
      expect([name, property, kind, found.total > 0]).toEqual([name, property, kind, true]);
    }
  }
}

describe.each<DatabaseKind>(['sqlite', 'postgres', 'mariadb'])('Chinook on %s', (kind) => {
  const named = (name) =>
    kind === 'postgres' ? name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toLowerCase() : name;
  let db;
  beforeAll(async () => void (db = await loadSample('Chinook', kind)));

  it('has its tables, keys and relations', async () => {
    expect(db.catalog.models).toHaveLength(11);
    expect(db.catalog.model(named('PlaylistTrack')).key.map(({ name }) => name)).toEqual(
      ['PlaylistId', 'TrackId'].map(named),
    );
    const employee = db.catalog.model(named('Employee'));
    expect(
      employee.relations
        .filter(({ target, isOwner }) => target === employee && isOwner)
        .map(({ pairs }) => pairs[0][0].name),
    ).toEqual([named('ReportsTo')]);
    expect(
      db.catalog.model(named('Playlist')).relations.find(({ junction }) => junction),
    ).toMatchObject({ name: named('Track') });
  });

  it('has its rows', async () => {
    const total = async (table, query, options?) =>
      (await (await db.rows(named(table), options)).list({ ...query, limit: 1 })).total;
    expect([
      await total('Track'),
      await total('Track', where(named('Composer'), 'eq', null)),
      await total('PlaylistTrack'),
    ]).toEqual([3503, 977, 8715]);
    expect(
      await total('Album', where(named('Artist.Name'), 'eq', 'Iron Maiden'), {
        fields: [named('Artist.Name')],
      }),
    ).toBe(21);
    expect(await (await db.rows(named('Invoice'))).get(1)).toMatchObject({
      [named('Total')]: '1.98',
      [named('InvoiceDate')]: '2021-01-01T00:00:00',
    });
    await readEverything(db);
  });
});

describe('Sakila', () => {
  let db;
  beforeAll(async () => void (db = await loadSample('Sakila', 'postgres')));

  it('has its tables, views and rows', async () => {
    const count = (isView) => db.catalog.models.filter((model) => model.isView === isView).length;
    expect([count(false), count(true)]).toEqual([21, 7]);
    const totals = await Promise.all(
      ['film', 'rental', 'payment'].map(
        async (name) => (await (await db.rows(name)).list({ limit: 1 })).total,
      ),
    );
    expect(totals).toEqual([1000, 16_044, 16_049]);
    await readEverything(db);
  }, 180_000);

  it('has its enum, array, domain, tsvector and bytea', async () => {
    const kinds = (table) =>
      Object.fromEntries(
        db.catalog.model(table).columns.map(({ name, type }) => [name, type.kind]),
      );
    expect(kinds('film')).toMatchObject({
      rating: 'enum',
      special_features: 'array',
      release_year: 'integer',
      fulltext: 'unknown',
    });
    expect(kinds('staff').picture).toBe('binary');
    const films = await db.rows('film', {
      fields: ['title', 'rating', 'special_features', 'actor.last_name', 'category.name'],
    });
    expect(await films.get(1)).toMatchObject({
      title: 'ACADEMY DINOSAUR',
      rating: 'PG',
      special_features: ['Deleted Scenes', 'Behind the Scenes'],
      'category.name': ['Documentary'],
    });
    expect(column(await films.list({ limit: 1 }), 'actor.last_name')[0]).toHaveLength(10);
  });

  it('lets triggers fill a column, and says which rule a domain has', async () => {
    const films = await db.rows('film');
    expect((await films.create({ title: 'Quiet harbour', language_id: 1 })).fulltext).toContain(
      'harbour',
    );
    await expect(films.update(1, { release_year: 1800 })).rejects.toMatchObject({
      code: 'INVALID_INPUT',
      data: { errors: { release_year: [expect.any(String)] } },
    });
  });

  it('creates a payment, although rules may send it to an inheriting table', async () => {
    const values = { customer_id: 1, staff_id: 1, rental_id: 1, amount: '1.99' };
    for (const payment_date of ['2025-03-01T10:00:00', '2007-03-01T10:00:00']) {
      expect(await (await db.rows('payment')).create({ ...values, payment_date })).toMatchObject({
        ...values,
        payment_date,
      });
    }
  });
});
