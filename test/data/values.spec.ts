import fc from 'fast-check';
import {
  column,
  DATABASES,
  inTimeZone,
  TestDatabase,
  useDatabase,
  where,
} from '../support/databases.js';
import { failure } from '../support/driver.js';

const digits = (count) => fc.stringMatching(new RegExp(`^[0-9]{${count}}$`));
const text = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom(...`'"\\%_?$;, \n\t{}`),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
    maxLength: 30,
  })
  .filter((value) => !value.includes('\0'));
const moment = (min, max) =>
  fc
    .date({ min: new Date(min), max: new Date(max), noInvalidDate: true })
    .map((date) => date.toISOString().slice(0, 19));
const fraction = (count) =>
  digits(count)
    .map((value) => value.replace(/(000)+$/, ''))
    .map((value) => value && `.${value}`);
const joined = (...parts) => fc.tuple(...parts).map((values) => values.join(''));
const decimal = (whole) =>
  fc
    .bigInt(-(10n ** BigInt(whole + 6)) + 1n, 10n ** BigInt(whole + 6) - 1n)
    .map((value) =>
      String(value).replace(/\d+/, (all) => all.padStart(7, '0').replace(/\d{6}$/, '.$&')),
    );
const json = fc
  .jsonValue({ stringUnit: 'grapheme', maxDepth: 3 })
  .map((value) => JSON.parse(JSON.stringify(value)));

/** By name: the column's type in SQLite, PostgreSQL and MariaDB, and its values. */
function typesOf(kind) {
  const pick = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];
  const micro = fraction(pick(3, 6, 6));
  return Object.entries({
    text: ['TEXT', text],
    varchar: ['VARCHAR(30)', text],
    integer: ['INTEGER', fc.integer()],
    bigint: ['BIGINT', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)],
    unsigned: [pick(null, null, 'BIGINT UNSIGNED'), fc.bigInt(0n, 2n ** 64n - 1n).map(String)],
    decimal: ['DECIMAL(22,6)', decimal(pick(9, 16, 16))],
    double: [
      'DOUBLE PRECISION',
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
    ],
    single: [
      pick(null, 'REAL', 'FLOAT'),
      fc.integer({ min: -999_999, max: 999_999 }).map((value) => value / 1000),
    ],
    boolean: ['BOOLEAN', fc.boolean()],
    date: ['DATE', moment('0001-01-01', '9999-12-31').map((value) => value.slice(0, 10))],
    time: [
      'TIME(6)',
      joined(
        moment('2000-01-01', '2000-01-02').map((value) => value.slice(11)),
        micro,
      ),
    ],
    datetime: [
      pick('DATETIME', 'TIMESTAMP', 'DATETIME(6)'),
      joined(moment('1000-01-01', '9999-12-31'), micro),
    ],
    instant: [
      pick('TIMESTAMPTZ', 'TIMESTAMPTZ', 'TIMESTAMP(6) NULL'),
      joined(
        moment('1970-01-02', '2038-01-01'),
        micro.map((value) => `${value || '.000'}Z`),
      ),
    ],
    uuid: ['UUID', fc.uuid({ version: 4 })],
    enum: [
      pick(`TEXT CHECK (v IN ('a,b', 'it''s', '7'))`, 'odd', `ENUM('a,b', 'it''s', '7')`),
      fc.constantFrom('a,b', "it's", '7'),
    ],
    json: ['JSON', json],
    jsonb: [pick(null, 'JSONB', null), json],
    binary: [
      pick('BLOB', 'BYTEA', 'BLOB'),
      fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('base64')),
    ],
    texts: [pick(null, 'TEXT[]', null), fc.array(fc.option(fc.oneof(text, fc.constant('NULL'))))],
    bigints: [
      pick(null, 'BIGINT[]', null),
      fc.array(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String)),
    ],
    enums: [pick(null, 'odd[]', null), fc.array(fc.constantFrom('a,b', "it's"))],
    instants: [
      pick(null, 'TIMESTAMPTZ[]', null),
      fc.array(moment('1800-01-01', '2100-01-01').map((value) => `${value}.000Z`)),
    ],
    binaries: [
      pick(null, 'BYTEA[]', null),
      fc.array(fc.uint8Array().map((bytes) => Buffer.from(bytes).toString('base64'))),
    ],
    set: [pick(null, null, `SET('red', 'green', 'blue')`), fc.subarray(['red', 'green', 'blue'])],
  }).filter(([, [type]]) => type);
}

describe.each(DATABASES)('on %s', (kind) => {
  const pick = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];

  describe('any value', () => {
    const types = typesOf(kind);
    const db = useDatabase(
      kind,
      [
        kind === 'postgres' && `CREATE TYPE odd AS ENUM ('a,b', 'it''s', '7')`,
        ...types.map(([name, [type]]) => `CREATE TABLE of_${name} (id SERIAL_KEY, v ${type})`),
      ],
      [],
      kind === 'postgres' ? { extra: { options: '-c timezone=Europe/Amsterdam' } } : {},
    );

    it.each(types)(
      'of the type %s survives create, update and read, and is found by itself',
      async (name, [, values]) => {
        const rows = await db.rows(`of_${name}`);
        const canCompare = !['json', 'array'].includes(rows.fields()[1].kind);
        const property = fc.asyncProperty(
          fc.option(values),
          fc.option(values),
          async (first, second) => {
            const { _key, id, v } = await rows.create({ v: first });
            expect(v).toEqual(first);
            await rows.update(_key, { v: second }, { v: first });
            expect((await rows.get(_key)).v).toEqual(second);
            const filter = [
              { property: 'id', value: id },
              ...(canCompare ? [{ property: 'v', value: second }] : []),
            ];
            expect(column(await rows.list({ filter }), 'v')).toEqual([second]);
          },
        );
        await inTimeZone('Pacific/Auckland', () =>
          fc.assert(property, { seed: 20_250_301, numRuns: 60 }),
        );
      },
    );
  });

  describe('cases', () => {
    const db = useDatabase(
      kind,
      [
        kind === 'postgres' && `CREATE TYPE payment AS ENUM ('paid', 'unpaid')`,
        `CREATE TABLE big (id BIGINT PRIMARY KEY, name TEXT)`,
        `CREATE TABLE seat (hall INT, num INT, label TEXT, PRIMARY KEY (hall, num))`,
        `CREATE TABLE item (id SERIAL_KEY, name VARCHAR(5), nick TEXT, memo TEXT, qty SMALLINT, day DATE, price DECIMAL(22,6), doc JSON,
        at ${pick('TIMESTAMPTZ', 'TIMESTAMPTZ', 'TIMESTAMP(6) NULL')}, local ${pick('DATETIME', 'TIMESTAMP(0)', 'DATETIME')}, token UUID, flag BOOLEAN, photo ${pick('BLOB', 'BYTEA', 'BLOB')},
        state ${pick(`TEXT CHECK (state IN ('paid', 'unpaid'))`, 'payment', `ENUM('paid', 'unpaid')`)}, tags ${pick('TEXT', 'TEXT[]', `SET('red', 'blue')`)}, odd ${pick('GEOGRAPHY', 'INET', 'INET6')})`,
      ],
      ['DELETE FROM item'],
    );

    it('keeps keys beyond 2^53 apart', async () => {
      await db.query(
        `INSERT INTO big VALUES (9007199254740992, 'first'), (9007199254740993, 'second')`,
      );
      const rows = await db.rows('big');
      const page = await rows.list();
      expect(column(page, 'id')).toEqual(['9007199254740992', '9007199254740993']);
      await rows.update(page.rows[1]._key, { name: 'renamed' });
      expect(await db.texts('name', 'big ORDER BY id')).toEqual(['first', 'renamed']);
      await rows.destroy(page.rows[1]._key);
      expect([await db.texts('id', 'big'), await db.texts('name', 'big')]).toEqual([
        ['9007199254740992'],
        ['first'],
      ]);
      await expect(rows.get(2 ** 53)).rejects.toMatchObject(
        failure('INVALID_INPUT', 'must be sent as a string'),
      );
    });

    it('touches exactly one row of a composite key', async () => {
      await db.query(`INSERT INTO seat VALUES (1, 1, 'a'), (1, 2, 'b'), (2, 1, 'c')`);
      const rows = await db.rows('seat');
      const labels = () => db.texts('label', 'seat ORDER BY hall, num');
      const [first, second] = (await rows.list()).rows;
      expect(second._key).toMatch(/^[\w~-]+$/);
      await rows.update(second._key, { label: 'edited' });
      expect(await labels()).toEqual(['a', 'edited', 'c']);
      await rows.destroy(first._key);
      await rows.create({ hall: 2, num: 2, label: 'added' });
      expect(await labels()).toEqual(['edited', 'c', 'added']);

      for (const key of [
        { hall: 1 },
        { hall: 1, num: null },
        { hall: 1, num: undefined },
        '1',
        undefined,
        null,
        '~WzEsbnVsbF0',
      ]) {
        await expect(rows.destroy(key)).rejects.toMatchObject(
          failure('INVALID_INPUT', /(hall|num) is missing/),
        );
        await expect(rows.update(key, { label: 'x' })).rejects.toMatchObject(
          failure('INVALID_INPUT', 'is missing'),
        );
      }
      await expect(rows.get('~nonsense')).rejects.toMatchObject(
        failure('INVALID_INPUT', 'malformed'),
      );
      await expect(rows.create({ hall: 2, num: 1, label: 'again' })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'hall with num is already in use'),
      );
      await expect(rows.create({ hall: 3, num: null })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'num is required'),
      );
      expect(await labels()).toEqual(['edited', 'c', 'added']);
    });

    it.each(['America/Los_Angeles', 'Pacific/Auckland'])(
      'keeps a date, and a time that %s skips',
      (zone) =>
        inTimeZone(zone, async () => {
          const values = {
            day: '2025-03-01',
            local: zone.startsWith('America') ? '2025-03-09T02:30:00' : '2025-09-28T02:30:00',
          };
          expect(await (await db.rows('item')).create(values)).toMatchObject(values);
          expect([await db.texts('day', 'item'), await db.texts('local', 'item')]).toEqual([
            [values.day],
            [values.local.replace('T', ' ')],
          ]);
        }),
    );

    it('keeps an instant that is sent from another zone', async () => {
      const rows = await db.rows('item');
      const { _key } = await rows.create({ at: '2025-03-01T06:00:00Z' });
      for (let saves = 0; saves < 2; saves++) {
        expect((await rows.update(_key, { at: '2025-03-01T16:00:00+09:00' })).at).toBe(
          '2025-03-01T07:00:00.000Z',
        );
        const seconds = await db.texts(
          pick('unixepoch(at)', 'extract(epoch FROM at)', 'UNIX_TIMESTAMP(at)'),
          'item',
        );
        expect(seconds.map(Number)).toEqual([Date.UTC(2025, 2, 1, 7) / 1000]);
      }
    });

    it('keeps the digits of a decimal, or refuses what the database would round', async () => {
      const creation = (await db.rows('item')).create({ price: '9876543210987654.321012' });
      if (kind === 'sqlite')
        await expect(creation).rejects.toMatchObject(
          failure('INVALID_INPUT', 'price has more digits than SQLite can store'),
        );
      else expect((await creation).price).toBe('9876543210987654.321012');
      expect(await db.texts('price', 'item')).toEqual(
        kind === 'sqlite' ? [] : ['9876543210987654.321012'],
      );
    });

    it('tells null, empty and zero apart', async () => {
      await db.query(`INSERT INTO item (id, name, nick, memo, qty) VALUES (1, 'old', NULL, '', 5)`);
      const rows = await db.rows('item');
      const stored = async () => (await db.query('SELECT nick, memo, qty FROM item'))[0];
      await rows.update(1, { ...(await rows.get(1)), name: 'new' });
      expect(await stored()).toEqual({ nick: null, memo: '', qty: 5 });
      await rows.update(1, { qty: null });
      expect(await stored()).toEqual({ nick: null, memo: '', qty: null });
      expect((await rows.update(1, { qty: 0 })).qty).toBe(0);
      expect(await stored()).toEqual({ nick: null, memo: '', qty: 0 });
    });

    if (kind === 'postgres') {
      it('keeps a comma within an array, and an empty array apart from null', async () => {
        await db.query(`INSERT INTO item (id, tags) VALUES (1, ARRAY['red', 'a,b'])`);
        const rows = await db.rows('item');
        await rows.update(1, { tags: [...(await rows.get(1)).tags, 'blue'] });
        expect(await db.texts('tags', 'item')).toEqual(['{red,"a,b",blue}']);
        await rows.update(1, { tags: [] });
        expect(await db.texts('tags', 'item')).toEqual(['{}']);
        expect((await rows.list(where('tags', 'empty'))).total).toBe(1);
      });
    }

    it('filters and searches columns that are not text', async () => {
      const rows = await db.rows('item');
      const token = '123e4567-e89b-42d3-a456-426614174000';
      await rows.create({ name: 'one', state: 'paid', token, qty: 7 });
      await rows.create({ name: 'two', state: 'unpaid' });
      const names = async (query) => column(await rows.list(query), 'name');
      for (const query of [
        where('state', 'like', 'paid'),
        where('state', 'eq', 'paid'),
        where('token', 'like', 'E89B'),
        where('token', 'eq', token.toUpperCase()),
        { search: 'paid' },
        { search: '7' },
      ]) {
        expect(await names(query)).toEqual(['one']);
      }
      expect([await names({ search: 'zz' }), await names(where('state', 'like', 'unp'))]).toEqual([
        [],
        ['two'],
      ]);
    });

    it('writes only what changed, even when the whole row is sent back', async () => {
      const odd = pick(`'somewhere'`, `'10.0.0.1'`, `'::1'`);
      const strange = pick(`'soon'`, `'infinity'`, `'0000-00-00'`);
      await db.query(
        `INSERT INTO item (id, name, day, price, doc, odd) VALUES (1, 'old', ${strange}, 1.5, '{"b": 1.0,  "a": 9007199254740993}', ${odd})`,
      );
      const rows = await db.rows('item');
      const row = await rows.get(1);
      expect(row).toMatchObject({
        day: strange.slice(1, -1),
        odd: odd.slice(1, -1),
        price: '1.500000',
      });
      const updates = () =>
        db.statements.splice(0).filter((statement) => statement.startsWith('UPDATE'));

      await rows.update(1, { ...row, price: 1.5, odd: 'read-only' }, row);
      expect(updates()).toEqual([]);
      await rows.update(1, { ...row, name: 'new' }, row);
      expect(updates()).toEqual([expect.stringMatching(/ SET .name. = \S+ WHERE /)]);

      await rows.update(1, { doc: { ...row.doc, b: 2 } });
      expect(await db.texts('doc', 'item')).toEqual(['{"b":2,"a":9007199254740993}']);
    });

    it.each([
      [{ name: 'sixsix' }, 'name must be at most 5 characters'],
      [{ name: 5 }, 'name must be text'],
      [{ name: '\ud800' }, 'name must be valid Unicode'],
      [{ qty: 'abc' }, 'qty must be a whole number'],
      [{ qty: '' }, 'qty must be a whole number'],
      [{ qty: 1.5 }, 'qty must be a whole number'],
      [{ qty: '1e30' }, 'qty must be between'],
      [{ price: '1,5' }, 'price must be a number'],
      [{ price: '0.1234567' }, 'price must have at most 6 decimal places'],
      [{ price: '1e16' }, 'price must have at most 16 digits'],
      [{ day: '2025-02-30' }, 'day must be a date'],
      [{ day: '2025-03-01T00:00:00Z' }, 'day must be a date'],
      [{ at: '2025-03-01T06:00:00' }, 'at must be a date and time with a zone'],
      [{ at: '2025-03-01T06:00:00.1234567Z' }, 'digits after the second'],
      [{ local: '2025-03-01T06:00:00Z' }, 'local must be a date and time without a zone'],
      [{ token: 'abc' }, 'token must be a UUID'],
      [{ flag: 'maybe' }, 'flag must be true or false'],
      [{ photo: 'not base64!' }, 'photo must be base64'],
      [{ state: 'lost' }, 'state must be one of: paid, unpaid'],
      [{ colour: 'red' }, 'item has no attribute "colour"'],
      [{ constructor: 1 }, 'item has no attribute "constructor"'],
    ])('refuses %j by name, and writes nothing', async (values, message) => {
      await db.query(`INSERT INTO item (id, nick) VALUES (1000, 'kept')`);
      const rows = await db.rows('item');
      await expect(rows.create({ nick: 'new', ...values })).rejects.toMatchObject(
        failure('INVALID_INPUT', message),
      );
      await expect(rows.update(1000, { nick: 'new', ...values })).rejects.toMatchObject(
        failure('INVALID_INPUT', message),
      );
      expect(await db.texts('nick', 'item')).toEqual(['kept']);
    });

    it('takes a browser’s milliseconds for the instant that it was shown', async () => {
      const rows = await db.rows('item');
      const { _key } = await rows.create({
        at: pick(
          '2025-03-01T06:00:00.123Z',
          '2025-03-01T06:00:00.123456Z',
          '2025-03-01T06:00:00.123456Z',
        ),
      });
      const change = (was) => rows.update(_key, { at: '2025-03-01T07:00:00Z' }, { at: was });
      await expect(change('2025-03-01T06:00:00.124Z')).rejects.toMatchObject(failure('CONFLICT'));
      expect((await change('2025-03-01T06:00:00.123Z')).at).toBe('2025-03-01T07:00:00.000Z');
    });
  });

  if (kind === 'mariadb') {
    it('refuses a character that a column’s character set lacks', async () => {
      const db = await new TestDatabase(kind).open([
        'CREATE TABLE note (id SERIAL_KEY, body VARCHAR(9) CHARACTER SET latin1)',
      ]);
      const rows = await db.rows('note');
      expect((await rows.create({ body: 'café' })).body).toBe('café');
      await expect(rows.create({ body: '😀' })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'body cannot be stored'),
      );
      await expect(rows.list(where('body', 'eq', '😀'))).rejects.toMatchObject(
        failure('INVALID_INPUT', 'cannot hold'),
      );
      expect([
        (await rows.list(where('body', 'like', 'É'))).total,
        (await rows.list({ search: '😀' })).total,
      ]).toEqual([1, 0]);
    });

    it('keeps text as text without backslash escapes, and instants in a session with an offset', async () => {
      const db = await new TestDatabase(kind).open(
        ['CREATE TABLE note (id SERIAL_KEY, body TEXT, at TIMESTAMP NULL)'],
        { poolSize: 1 },
      );
      await db.query(`SET sql_mode = 'NO_BACKSLASH_ESCAPES', time_zone = '+09:00'`);
      const rows = await db.rows('note');
      const values = { body: `\\' OR 1=1 -- `, at: '2025-03-01T06:00:00.000Z' };
      await rows.create({ body: 'other' });
      expect(await rows.create(values)).toMatchObject(values);
      expect((await rows.list(where('body', 'eq', values.body))).total).toBe(1);
      expect(await db.texts('at', 'note WHERE id = 2')).toEqual(['2025-03-01 15:00:00']);
    });
  }
});
