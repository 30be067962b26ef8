import { Catalog, openDatabase } from 'nestjs-ext-components/data';
import { column, DATABASES, useDatabase, where } from '../support/databases.js';
import { failure } from '../support/driver.js';

const ODD_TABLE = `Odd "table" $1 ?`;
const ODD_COLUMNS = ['a.b', `it's "x"`, 'select', 'имя', 'why?', 'tick`', '__proto__', 'id'];
const quote = (name) => `"${name.replaceAll('"', '""')}"`;

describe.each(DATABASES)('on %s', (kind) => {
  const pick = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];
  const db = useDatabase(kind, [
    `CREATE TABLE person (id SERIAL_KEY, name VARCHAR(20) NOT NULL DEFAULT 'it''s me', score INT DEFAULT -5, ok BOOLEAN DEFAULT TRUE, born DATE DEFAULT (CURRENT_DATE), boss_id INT,
      twice INT GENERATED ALWAYS AS (score * 2) STORED, FOREIGN KEY (boss_id) REFERENCES person (id))`,
    'CREATE TABLE passport (person_id INT PRIMARY KEY, number VARCHAR(9), FOREIGN KEY (person_id) REFERENCES person (id))',
    'CREATE TABLE seat (hall INT, num INT, PRIMARY KEY (hall, num))',
    'CREATE TABLE booking (hall INT, num INT, person_id INT, PRIMARY KEY (hall, num, person_id), FOREIGN KEY (hall, num) REFERENCES seat (hall, num), FOREIGN KEY (person_id) REFERENCES person (id))',
    `CREATE TABLE token (id ${pick('TEXT PRIMARY KEY DEFAULT (hex(randomblob(8)))', 'UUID PRIMARY KEY DEFAULT gen_random_uuid()', 'UUID PRIMARY KEY DEFAULT (uuid())')})`,
    `CREATE TABLE log (at INT, line VARCHAR(9))`,
    `INSERT INTO log VALUES (2, 'b'), (1, 'b'), (1, 'a')`,
    'CREATE VIEW seen AS SELECT line, COUNT(*) AS times FROM log GROUP BY line',
    `CREATE TABLE ${quote(ODD_TABLE)} ("my key" VARCHAR(20) PRIMARY KEY, ${ODD_COLUMNS.map((name) => `${quote(name)} VARCHAR(9) UNIQUE`).join()})`,
    ...pick(
      [
        'CREATE TABLE gone (a INT)',
        'CREATE VIEW broken AS SELECT a FROM gone',
        'DROP TABLE gone',
        'CREATE TABLE loose (id PRIMARY KEY, anything, boss REFERENCES LOOSE)',
        `INSERT INTO loose VALUES (1, 2.5, NULL), ('x', 'y', 1)`,
      ],
      [
        'CREATE SCHEMA other',
        'CREATE DOMAIN code AS VARCHAR(3)',
        'CREATE TABLE other.person (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, code code, twin_id INT REFERENCES public.person)',
      ],
      ['CREATE TABLE gone (a INT)', 'CREATE VIEW broken AS SELECT a FROM gone', 'DROP TABLE gone'],
    ),
  ]);
  const relationsOf = (table) =>
    db.catalog
      .model(table)
      .relations.map(
        ({ name, target, isMany, junction }) =>
          `${name}: ${target.name}${isMany ? '[]' : ''}${junction ? ` via ${junction.model.name}` : ''}`,
      )
      .sort();

  it('knows defaults and generated columns, and never asks for the latter', async () => {
    const { columns } = db.catalog.model('person');
    expect(
      columns.map(({ name, type, hasDefault, isGenerated, default: constant }) => [
        name,
        type.kind,
        hasDefault,
        isGenerated,
        constant,
      ]),
    ).toEqual([
      ['id', 'integer', true, true, undefined],
      ['name', 'text', true, false, "it's me"],
      ['score', 'integer', true, false, -5],
      ['ok', 'boolean', true, false, true],
      ['born', 'date', true, false, undefined],
      ['boss_id', 'integer', false, false, undefined],
      ['twice', 'integer', true, true, undefined],
    ]);
    expect(await (await db.rows('person')).create({ twice: 1 })).toMatchObject({
      id: 1,
      name: "it's me",
      twice: -10,
      born: expect.stringMatching(/^\d{4}-/),
    });
    expect((await (await db.rows('token')).create({})).id.length).toBeGreaterThan(15);
  });

  it('finds relations both ways, to the same table, one to one and across a junction', () => {
    expect(relationsOf('person')).toEqual([
      'booking: booking[]',
      'boss: person',
      'passport: passport',
      ...pick([], ['person: other.person[]'], []),
      'person_by_boss_id: person[]',
      'seat: seat[] via booking',
    ]);
    expect(relationsOf('booking')).toEqual(['person: person', 'seat: seat']);
  });

  it('links and follows composite foreign keys', async () => {
    const [seats, people] = [
      await db.rows('seat', { fields: ['hall', 'num', 'person.name'] }),
      await db.rows('person', { fields: ['name', 'seat'] }),
    ];
    const keys = [];
    for (const [hall, num] of [
      [1, 1],
      [1, 2],
      [2, 1],
    ])
      keys.push((await seats.create({ hall, num }))._key);
    const { _key } = await people.create({ name: 'Ann', seat: keys.slice(0, 2) });
    expect((await people.update(_key, { seat: keys.slice(1) })).seat).toEqual(keys.slice(1));
    expect(column(await seats.list(), 'person.name')).toEqual([[], ['Ann'], ['Ann']]);
    await expect(
      (await db.rows('booking')).create({ hall: 2, num: 2, person_id: Number(_key) }),
    ).rejects.toMatchObject(
      failure('INVALID_INPUT', 'hall with num must refer to an available row'),
    );
  });

  it('pages views and tables without a key, and writes to neither', async () => {
    const log = await db.rows('log');
    const pages = await Promise.all([0, 1, 2].map((start) => log.list({ start, limit: 1 })));
    expect(pages.flatMap(({ rows }) => rows)).toEqual([
      { at: 1, line: 'a' },
      { at: 1, line: 'b' },
      { at: 2, line: 'b' },
    ]);
    await expect(log.create({ at: 3 })).rejects.toMatchObject(
      failure('FORBIDDEN', 'it has no key'),
    );
    await expect(log.get('1')).rejects.toMatchObject(failure('INVALID_INPUT', 'has no key'));
    const seen = await db.rows('seen', { permissions: { destroy: true } });
    expect([
      column(await seen.list(where('times', 'eq', '2')), 'line'),
      seen.can('destroy'),
    ]).toEqual([['b'], false]);
  });

  it('copes with odd names and odd keys', async () => {
    const rows = await db.rows(ODD_TABLE);
    const values = Object.fromEntries([
      ['my key', '../a b/?#%'],
      ...ODD_COLUMNS.map((name, index) => [name, `v${index}`]),
    ]);
    const { _key } = await rows.create(values);
    expect(encodeURIComponent(_key)).toBe(_key);
    await rows.create({ 'my key': 'second' });
    for (const [index, name] of ODD_COLUMNS.entries()) {
      const clash = await rows
        .update('second', Object.fromEntries([[name, `v${index}`]]))
        .catch((error) => error);
      expect(Object.keys(clash.data.errors)).toEqual([name]);
      await rows.update(_key, Object.fromEntries([[name, 'changed']]));
      const { rows: found } = await rows.list({
        ...where(name, 'like', 'CHANGE'),
        sort: [{ property: name }],
      });
      expect(found.map((row) => Object.entries(row).find(([key]) => key === name))).toEqual([
        [name, 'changed'],
      ]);
    }
    await rows.destroy(_key);
    expect(await db.texts('"my key"', quote(ODD_TABLE))).toEqual(['second']);
  });

  if (kind === 'postgres') {
    it('names a table in another schema, and sees through a domain', async () => {
      const rows = await db.rows('other.person');
      expect(await rows.create({ id: 7, code: 'abc' })).toMatchObject({ id: 1, code: 'abc' });
      await expect(rows.create({ code: 'abcd' })).rejects.toThrow('at most 3 characters');
    });
  } else {
    it('sets a broken view aside', () => {
      expect([...db.catalog.unreadable.keys()]).toEqual(['broken']);
      expect(() => db.catalog.model('broken')).toThrow(/"broken" cannot be read: ./);
    });
  }

  if (kind === 'sqlite') {
    it('takes columns without a type for text', async () => {
      const rows = await db.rows('loose', { fields: ['id', 'anything', 'loose.anything'] });
      await rows.update('1', { anything: 'z' });
      expect((await rows.list()).rows).toEqual([
        { _key: '1', id: '1', anything: 'z', 'loose.anything': null },
        { _key: 'x', id: 'x', anything: 'y', 'loose.anything': 'z' },
      ]);
    });
  }

  it('opens from a path or a URL alone, and shows a later change when read again', async () => {
    const dataSource = await openDatabase(db.location);
    try {
      expect(() => db.catalog.model('later')).toThrow('There is no table "later"');
      await db.query('CREATE TABLE later (id INT PRIMARY KEY)');
      expect((await Catalog.read(dataSource)).model('later').key).toHaveLength(1);
    } finally {
      await dataSource.destroy();
    }
  });
});
