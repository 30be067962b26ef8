import { jest } from '@jest/globals';
import fc from 'fast-check';
import { gate } from '../support/app.js';
import { column, DATABASES, useDatabase } from '../support/databases.js';

// Lower-case letters and digits, on whose order every collation agrees.
const WORDS = ['ab', 'abc', 'b', 'ba', 'c9', 'cab'];
const VALUES = {
  word: ['', ...WORDS],
  amount: [-2, 0, 1, 2, 10],
  price: ['-0.50', '0.00', '2.25', '10.00'],
  day: ['2024-02-29', '2024-12-31', '2025-01-01'],
  flag: [true, false],
  'group.name': WORDS.slice(0, 3),
};
const NAMES = Object.keys(VALUES);

const groups = VALUES['group.name'].map((name, index) => ({ id: 3 - index, name }));
const things = fc
  .sample(
    fc.record(
      Object.fromEntries(
        NAMES.map((name) => [name, fc.option(fc.constantFrom(...VALUES[name]), { freq: 4 })]),
      ),
    ),
    { seed: 7, numRuns: 45 },
  )
  .map((thing, index) => ({
    id: index + 1,
    ...thing,
    labels: WORDS.filter((_word, place) => (index * 7 + place) % 5 === 0),
  }));

const literal = (value) => (typeof value === 'string' ? `'${value}'` : String(value ?? 'NULL'));
const tuples = (rows) => rows.map((row) => `(${row.map(literal).join(', ')})`).join(', ');
const SCHEMA = [
  'CREATE TABLE grp (id INT PRIMARY KEY, name VARCHAR(9))',
  'CREATE TABLE thing (id INT PRIMARY KEY, word VARCHAR(9), amount INT, price DECIMAL(6,2), day DATE, flag BOOLEAN, group_id INT, FOREIGN KEY (group_id) REFERENCES grp (id))',
  'CREATE TABLE label (id SERIAL_KEY, thing_id INT, text VARCHAR(9), FOREIGN KEY (thing_id) REFERENCES thing (id))',
  `INSERT INTO grp VALUES ${tuples(groups.map(({ id, name }) => [id, name]))}`,
  `INSERT INTO thing VALUES ${tuples(things.map((thing) => [thing.id, thing.word, thing.amount, thing.price, thing.day, thing.flag, groups.find(({ name }) => name === thing['group.name'])?.id]))}`,
  `INSERT INTO label (thing_id, text) VALUES ${tuples(things.flatMap(({ id, labels }) => labels.map((text) => [id, text])))}`,
];

const condition = fc.constantFrom(...NAMES, 'label.text').chain((property) => {
  const value = fc.constantFrom(...(VALUES[property] ?? WORDS));
  const isText = !['amount', 'price', 'day', 'flag'].includes(property);
  const of = (operators, values) =>
    fc.record({
      property: fc.constant(property),
      operator: fc.constantFrom(...operators),
      value: values,
    });
  return fc.oneof(
    of(['eq', 'ne'], fc.option(value)),
    of(['lt', 'le', 'gt', 'ge'], value),
    of(['in', 'notin'], fc.array(fc.option(value), { maxLength: 3 })),
    of(['empty', 'notempty'], fc.constant(undefined)),
    ...(isText
      ? [of(['like', 'starts', 'ends'], fc.constantFrom('a', 'B', 'ab', '9', '%', '_'))]
      : []),
  );
});
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2, depthSize: 'small' },
    condition,
    fc.record({ or: fc.array(tie('filter'), { maxLength: 3 }) }),
    fc.record({ and: fc.array(tie('filter'), { maxLength: 2 }) }),
  ),
}));
const sort = fc.uniqueArray(
  fc.record({ property: fc.constantFrom(...NAMES), direction: fc.constantFrom('ASC', 'DESC') }),
  { maxLength: 3, selector: ({ property }) => property },
);

const rank = (property, value) => (property === 'price' ? Number(value) : value);

function holds(thing, { and, or, property, operator, value }) {
  if (and) return and.every((inner) => holds(thing, inner));
  if (or) return or.some((inner) => holds(thing, inner));
  const opposite = { ne: 'eq', notin: 'in', empty: 'notempty' }[operator];
  if (opposite) return !holds(thing, { property, operator: opposite, value });
  if (operator === 'in')
    return value.some((item) => holds(thing, { property, operator: 'eq', value: item }));

  const values = (property === 'label.text' ? thing.labels : [thing[property]]).filter(
    (own) => own !== null,
  );
  if (value === null) return values.length === 0;
  const [wanted, text] = [rank(property, value), String(value).toLowerCase()];
  return values
    .map((own) => rank(property, own))
    .some(
      {
        eq: (a) => a === wanted,
        lt: (a) => a < wanted,
        le: (a) => a <= wanted,
        gt: (a) => a > wanted,
        ge: (a) => a >= wanted,
        notempty: (a) => a !== '',
        like: (a) => a.includes(text),
        starts: (a) => a.startsWith(text),
        ends: (a) => a.endsWith(text),
      }[operator],
    );
}

function ordered(rows, sorters, nullsFirst) {
  const terms = [...sorters, { property: 'id', direction: sorters.at(-1)?.direction }];
  const compare = (property, a, b) =>
    a === b
      ? 0
      : a === null
        ? nullsFirst
          ? -1
          : 1
        : b === null
          ? -compare(property, b, a)
          : rank(property, a) < rank(property, b)
            ? -1
            : 1;
  return rows.toSorted(
    (a, b) =>
      terms
        .map(
          ({ property, direction }) =>
            compare(property, a[property], b[property]) * (direction === 'DESC' ? -1 : 1),
        )
        .find(Boolean) ?? 0,
  );
}

describe.each(DATABASES)('on %s', (kind) => {
  const db = useDatabase(kind, SCHEMA);
  const open = (options?) =>
    db.rows('thing', { fields: ['id', ...NAMES, 'label.text'], ...options });

  it.each(['offset', 'seeking'])(
    'walking the pages by %s gives the rows of an in-memory reference',
    async (way) => {
      const rows = await open();
      let seeks = 0;
      const property = fc.asyncProperty(
        fc.array(filter, { maxLength: 2 }),
        sort,
        fc.integer({ min: 1, max: 20 }),
        async (filters, sorters, limit) => {
          const expected = ordered(
            things.filter((thing) => holds(thing, { and: filters })),
            sorters,
            kind !== 'postgres',
          );
          const seen = [];
          for (let page; !page || page.rows.length === limit;) {
            const after = way === 'seeking' ? page?.next : undefined;
            if (after) seeks++;
            // A cursor replaces the start, so a wrong one must do no harm.
            page = await rows.list({
              filter: filters,
              sort: sorters,
              limit,
              after,
              start: after ? 0 : seen.length,
            });
            expect(page.total).toBe(expected.length);
            seen.push(...page.rows);
          }
          expect(seen).toEqual(
            expected.map(({ labels, ...thing }) => ({
              ...thing,
              'label.text': labels,
              _key: String(thing.id),
            })),
          );
        },
      );
      await fc.assert(property, { seed: 20_250_301, numRuns: 200 });
      expect(seeks > 200).toBe(way === 'seeking');
    },
  );

  it('needs as many statements for many rows as for few', async () => {
    const rows = await open({
      include: { label: { fields: ['text'], include: { thing: { fields: ['word'] } } } },
      computed: {
        labels: { count: 'label' },
        summary: {
          needs: ['group', 'label'],
          get: (thing) => `${thing.group?.name}/${thing.label.length}`,
        },
      },
    });
    const counts = [];
    for (const limit of [2, 40]) {
      db.statements.length = 0;
      expect((await rows.list({ limit })).rows).toHaveLength(limit);
      counts.push(db.statements.length);
    }
    // The rows, the one to-many relation, and the total.
    expect(counts).toEqual([3, 3]);
  });

  it('does not count when the page is the last', async () => {
    const rows = await db.rows('thing');
    expect((await rows.list({ start: 40, limit: 10 })).total).toBe(45);
    expect(db.statements).toHaveLength(1);
    expect(await rows.list({ start: 99, limit: 10 })).toEqual({ rows: [], total: 45 });
  });

  it('marks a large total as an estimate, corrects it later, and keeps scopes apart', async () => {
    const limits = { exactCount: 10 };
    const rows = await open({ limits, scope: [{ property: 'id', operator: 'gt', value: 5 }] });
    expect(await rows.list({ limit: 2 })).toMatchObject({ total: 11, totalIsEstimate: true });
    while ((await rows.list({ limit: 2 })).total === 11) await new Promise(setImmediate);

    db.statements.length = 0;
    expect(await rows.list({ limit: 2 })).toMatchObject({ total: 40, totalIsEstimate: true });
    expect(db.statements.filter((statement) => statement.includes('COUNT'))).toEqual([]);
    expect(await rows.list({ limit: 2, exactTotal: true })).not.toHaveProperty('totalIsEstimate');

    const other = await open({ limits, scope: [{ property: 'id', operator: 'gt', value: 39 }] });
    expect(await other.list({ limit: 2 })).toMatchObject({ total: 6 });
    const whole = await open({ limits });
    expect((await whole.list({ limit: 2 })).total).toBeGreaterThan(10);
    while ((await whole.list({ limit: 2 })).total !== 45) await new Promise(setImmediate);
  });

  it('reads far pages in order and in scope, and reuses a recent total only if asked to', async () => {
    const rows = await db.rows('label', {
      fields: ['id', 'thing.word'],
      scope: [{ property: 'id', operator: 'gt', value: 9999 }],
    });
    const ids = Array.from({ length: 1500 }, (_, index) => 10_000 + index);
    await db.query(
      `INSERT INTO label (id, thing_id, text) VALUES ${ids.map((id) => `(${id}, 1, 'x')`).join()}`,
    );
    const query = {
      start: 1200,
      limit: 3,
      sort: [{ property: 'thing.word' }, { property: 'id', direction: 'DESC' as const }],
    };
    const page = await rows.list({ ...query, totalMaxAge: 60_000 });
    expect([column(page, 'id'), page.total, page.totalIsEstimate]).toEqual([
      [10_299, 10_298, 10_297],
      1500,
      undefined,
    ]);

    await db.query('DELETE FROM label WHERE id = 10000');
    expect(await rows.list({ ...query, totalMaxAge: 60_000 })).toMatchObject({
      total: 1500,
      totalIsEstimate: true,
    });
    expect([await rows.count({}), (await rows.list(query)).total]).toEqual([1499, 1499]);
    await db.query('DELETE FROM label WHERE id > 9999');
  });

  it('gives pages without waiting for a slow count, which they share with count()', async () => {
    const rows = await db.rows('thing');
    const { database } = db.catalog.model('thing');
    const query = database.query.bind(database);
    const counting = gate();
    const slow = jest.spyOn(database, 'query').mockImplementation(async (statement) => {
      if (database.render(statement)[0].includes('COUNT')) await counting.opened;
      return query(statement);
    });
    const pages = await Promise.all(
      [0, 10].map((start) => rows.list({ start, limit: 10, totalMaxAge: 1000 })),
    );
    expect(pages).toMatchObject([
      { total: 11, totalIsEstimate: true },
      { total: 21, totalIsEstimate: true },
    ]);

    const total = rows.count({});
    await new Promise(setImmediate);
    counting.open();
    expect(await total).toBe(45);
    expect(db.statements.filter((statement) => statement.includes('COUNT'))).toHaveLength(1);
    slow.mockRestore();
  });

  it('skips no row when one is deleted while seeking, and refuses a cursor of another order', async () => {
    const rows = await db.rows('label');
    const first = await rows.list({ limit: 2 });
    const failed = rows.transaction(async () => {
      await rows.destroy(1);
      expect(column(await rows.list({ limit: 2, after: first.next }), 'id')).toEqual([3, 4]);
      throw new Error('Undo');
    });
    await expect(failed).rejects.toThrow('Undo');
    for (const query of [
      { after: first.next, sort: [{ property: 'text' }] },
      { after: 'nonsense' },
    ]) {
      await expect(rows.list(query)).rejects.toThrow('"after" is not the "next" of a page');
    }
  });
});
