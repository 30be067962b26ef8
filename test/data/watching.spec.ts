import { watchWrites } from 'nestjs-ext-components/data';
import { FILL_SHOP, SHOP } from '../support/autocrud.js';
import { DATABASES, useDatabase } from '../support/databases.js';

describe.each(DATABASES)('watching writes in %s', (kind) => {
  const db = useDatabase(kind, SHOP, FILL_SHOP);
  const writes = [];
  beforeAll(() => watchWrites(db.dataSource, (committed) => writes.push(...committed)));
  beforeEach(() => void (writes.length = 0));

  it('tells of keys and columns after a commit, and of nothing that was rolled back', async () => {
    const rows = await db.rows('customer');
    await rows.transaction(async () => {
      await rows.update(101, { city: 'Voss' });
      await rows
        .transaction(() => rows.destroy(103).then(() => Promise.reject(new Error())))
        .catch(() => {});
      await rows.update(102, { city: 'Voss' });
      expect(writes).toEqual([]);
    });
    await rows
      .transaction(() => rows.destroy(103).then(() => Promise.reject(new Error())))
      .catch(() => {});
    expect(writes).toEqual([
      {
        table: expect.stringMatching(/\/customer$/),
        operation: 'update',
        keys: ['101', '102'],
        columns: ['city'],
      },
    ]);
  });

  const north = { fields: ['name', 'region.name', 'topic.title'], scope: { region_id: 101 } };
  const update = (key, values) => (rows) => rows.update(key, values);
  it.each<[string, boolean, object, string, (rows) => unknown]>([
    ['a shown field of a row in scope', true, north, 'customer', update(101, { name: 'X' })],
    ['a field that is not shown', false, north, 'customer', update(101, { secret: 'X' })],
    [
      'a field that may not be read',
      false,
      { attributes: { city: { read: false } } },
      'customer',
      update(101, { city: 'X' }),
    ],
    ['a row outside the scope', false, north, 'customer', update(103, { name: 'X' })],
    ['a row that enters the scope', true, north, 'customer', update(103, { region_id: 101 })],
    ['a row that leaves it', true, north, 'customer', update(102, { region_id: 102 })],
    [
      'a row that moves between other scopes',
      false,
      north,
      'customer',
      update(103, { region_id: 102 }),
    ],
    [
      'a new row in scope',
      true,
      north,
      'customer',
      (rows) => rows.create({ name: 'X', region_id: 101 }),
    ],
    ['a new row outside', false, north, 'customer', (rows) => rows.create({ name: 'X' })],
    ['a deleted row in scope', true, north, 'customer', (rows) => rows.destroy(102)],
    ['a deleted row outside', false, north, 'customer', (rows) => rows.destroy(103)],
    ['a deleted row where there is no scope', true, {}, 'customer', (rows) => rows.destroy(103)],
    ['a label that shows', true, north, 'region', update(101, { name: 'X' })],
    ['a label that does not', false, north, 'region', update(102, { name: 'X' })],
    [
      'a label outside its own scope',
      false,
      { ...north, relations: { topic: { scope: { id: 102 } } } },
      'topic',
      update(101, { title: 'X' }),
    ],
    ['a label across a junction', true, north, 'topic', update(101, { title: 'X' })],
    [
      'a neighbour that the scope is about',
      true,
      { fields: ['name'], scope: { 'region.name': 'North' } },
      'region',
      update(101, { name: 'X' }),
    ],
  ])('%s concerns a viewer: %s', async (_case, expected, options, table, write) => {
    const watch = (await db.rows('customer', options)).watch();
    const size = await watch.size();
    await write(await db.rows(table));
    expect(
      await watch.isTouchedBy(
        writes.filter((each) => watch.tables.includes(each.table)),
        size,
      ),
    ).toBe(expected);
  });
});
