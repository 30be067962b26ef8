import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { RowFiles } from 'nestjs-ext-components/widgets';
import { readSheet } from 'read-excel-file/node';
import { PLATFORMS } from '../support/app.js';
import { FILL_SHOP, request, SHOP, startAdmin, useAdmin } from '../support/autocrud.js';
import { DATABASES, useDatabase } from '../support/databases.js';

const FORMATS = ['csv', 'xlsx', 'json'];
const TEXTS = [
  '=1+1',
  "'=x",
  '-5',
  '@a',
  '+b',
  '\t=c',
  ' padded ',
  'a,b;"c"\r\nd\ne',
  '007',
  'NULL',
  '_x0041_ \x01 <&> 😀',
  '',
  null,
];

describe.each(DATABASES)('files in %s', (kind) => {
  const own = {
    sqlite: {
      wide: 'DECIMAL(15, 6)',
      local: 'DATETIME',
      instant: 'TIMESTAMPTZ',
      raw: 'BLOB',
      list: 'TEXT',
    },
    postgres: {
      wide: 'DECIMAL(22, 6)',
      local: 'TIMESTAMP',
      instant: 'TIMESTAMPTZ',
      raw: 'BYTEA',
      list: 'TEXT[]',
    },
    mariadb: {
      wide: 'DECIMAL(22, 6)',
      local: 'DATETIME(6)',
      instant: 'TIMESTAMP(6) NULL',
      raw: 'BLOB',
      list: "SET('red', 'a')",
    },
  }[kind];
  const everything = `CREATE TABLE everything (id SERIAL_KEY, "=text" VARCHAR(40), big BIGINT, price DECIMAL(8, 3), ratio DOUBLE PRECISION, flag BOOLEAN DEFAULT TRUE,
    day DATE, clock TIME, doc JSON, ${Object.entries(own).map(([name, type]) => `"${name}" ${type}`)})`;
  const db = useDatabase(
    kind,
    [...SHOP, everything, 'CREATE UNIQUE INDEX one_name ON customer (name)'],
    [...FILL_SHOP, 'DELETE FROM everything'],
  );
  const app = useAdmin(db);
  const exported = async (table, format, query = '') =>
    (await request(app, 'GET', `/autocrud/db/${table}/export?format=${format}${query}`)).bytes;
  const imported = async (table, file) =>
    (await request(app, 'POST', `/autocrud/db/${table}/import`, Buffer.from(file))).body;
  const writes = () => db.statements.filter((text) => /^\s*(INSERT|UPDATE|DELETE)/.test(text));

  async function fillEverything() {
    const rows = await db.rows('everything');
    const fraction = kind === 'sqlite' ? '123' : '123456';
    const lists = {
      sqlite: ['a, b', '[]'],
      postgres: [['red', 'a,b', null, ''], []],
      mariadb: [['red', 'a'], []],
    }[kind];
    await rows.create({
      ...{
        big: '-9223372036854775808',
        price: '1.234',
        ratio: 0.1 + 0.2,
        flag: true,
        day: '2025-03-01',
        clock: '23:59:59',
        doc: { a: [1, '=x'] },
      },
      ...{
        wide: kind === 'sqlite' ? '987654321.321012' : '9876543210987654.321012',
        local: `2025-03-30T02:30:00.${fraction}`,
      },
      ...{ instant: `2025-10-26T00:30:00.${fraction}Z`, raw: '+/8=', list: lists[0] },
    });
    await rows.create({
      big: '0',
      price: '-0.5',
      ratio: 1e-300,
      flag: false,
      day: '1815-12-10',
      doc: 'text',
      local: '2025-03-01T06:07:08',
      raw: '',
      list: lists[1],
    });
    for (const text of TEXTS) await rows.create({ '=text': text, flag: null });
    return rows;
  }

  it.each(FORMATS)(
    'an export as %s imports back with no change, and into an empty table with the same values',
    async (format) => {
      const rows = await fillEverything();
      const [before, file] = [(await rows.list()).rows, await exported('everything', format)];
      db.statements.length = 0;
      expect((await imported('everything', file)).data).toEqual({
        created: 0,
        updated: 0,
        unchanged: before.length,
        ignored: [],
      });
      expect(writes()).toEqual([]);

      await db.query('DELETE FROM everything');
      expect(await imported('everything', file)).toMatchObject({
        data: { created: before.length },
      });
      expect((await rows.list()).rows).toEqual(before);
    },
  );

  it('writes no text that a spreadsheet would run, and numbers and dates as such where that is exact', async () => {
    await fillEverything();
    const lines = parse(await exported('everything', 'csv'), { bom: true });
    expect(lines.map(([, text]) => text).filter((text) => /^\s*[=+\-@]/.test(text))).toEqual([]);
    expect([lines[0][1], lines[3][1], lines[2][3]]).toEqual(["'=text", "'=1+1", '-0.500']);

    const [, first, second, third] = await readSheet(await exported('everything', 'xlsx'));
    expect(first.slice(2, 8)).toEqual([
      '-9223372036854775808',
      1.234,
      0.1 + 0.2,
      true,
      new Date('2025-03-01'),
      '23:59:59',
    ]);
    expect([second[6], third[1]]).toEqual(['1815-12-10', '=1+1']);
  });

  it('exports in the order and with the filter of the rows, beyond one batch', async () => {
    const values = Array.from(
      { length: 700 },
      (_, n) => `(${1000 + n}, ${n % 7 === 0 ? 'NULL' : `'T${n % 5}'`})`,
    );
    await db.query(`INSERT INTO topic VALUES ${values}`);
    const query =
      '&sort=[{"property":"title","direction":"DESC"}]&filter=[{"property":"id","operator":"gt","value":1001}]';
    const { data } = (await request(app, 'GET', `/autocrud/db/topic/rows?limit=1000${query}`)).body;
    expect(data).toHaveLength(698);
    expect(JSON.parse(String(await exported('topic', 'json', query)))).toEqual(
      data.map(({ id, title }) => ({ id, title })),
    );
    expect(String(await exported('big_sale', 'csv'))).toBe(
      '\uFEFFid,total\r\n101,12.50\r\n103,40.00\r\n',
    );
    expect(
      (await request(app, 'GET', '/autocrud/db/topic/export?format=pdf')).body.message,
    ).toContain('csv, xlsx, json');
  });

  it('updates by key, inserts the others, and finds related rows by key or label, new ones too', async () => {
    const file =
      'id,name,Region,Sponsor,Topic\n102,Bo,South,Di,"Chess, sailing"\n103,Cy,,,\n5000,Di,101,Ed,\n,Ed,,Ada,\n';
    expect(await imported('customer', file)).toEqual({
      success: true,
      data: { created: 2, updated: 1, unchanged: 1, ignored: [] },
    });
    expect(
      (
        await db.query(
          'SELECT id, city, region_id, sponsor FROM customer WHERE id > 101 ORDER BY id',
        )
      ).map(Object.values),
    ).toEqual([
      [102, 'Alta', 102, 5000],
      [103, null, null, null],
      [5000, 'Oslo', 101, 5001],
      [5001, 'Oslo', null, 101],
    ]);
    expect(await db.texts('topic_id', 'interest WHERE customer_id = 102 ORDER BY 1')).toEqual([
      '101',
      '102',
    ]);
    expect(
      (await imported('interest', 'Customer,Topic\nAda,Sailing\nCy,Chess\n')).data,
    ).toMatchObject({ created: 1, unchanged: 1 });
  });

  it("is all or nothing, with errors by row and column, the database's own too", async () => {
    const early = await imported('sale', 'id,customer_id,total\n101,101,1\n,7,1\n\n,101,much\n');
    expect(early.errors).toEqual([
      { row: 3, column: 'customer_id', message: expect.stringContaining('no available row') },
      { row: 5, column: 'total', message: expect.stringContaining('must be a number') },
    ]);

    const late = await imported('customer', 'id,name,city\n101,Ada,Voss\n,Bo,\n,Di,\n,,Moss\n');
    expect(late.errors).toEqual([
      { row: 3, column: 'name', message: 'Name is already in use' },
      { row: 5, column: 'name', message: 'Name is required' },
    ]);

    expect(await db.texts('city', 'customer ORDER BY id')).toEqual(['Bergen', 'Alta', null]);
  });

  it('keeps to scopes and field rules', async () => {
    const files = app.app.get(RowFiles);
    const options = {
      table: 'customer',
      fields: ['id', 'name', 'city', 'secret', 'region'],
      scope: ({ user }) => ({ city: user.city }),
      attributes: { secret: { read: false }, name: { write: ({ user }) => user.mayRename } },
      relations: { region: { scope: { name: 'North' } } },
    };
    const context = { user: { id: 1, city: 'Bergen', mayRename: true } };
    const take = (text, who = context) => files.import(options, who, Buffer.from(text));
    expect(String(await buffer((await files.export(options, context, 'csv')).getStream()))).toBe(
      '\uFEFFid,name,city,region\r\n101,Ada,Bergen,North\r\n',
    );

    await expect(take('id,region\n101,South')).rejects.toThrow('no available row');
    await expect(take('id,city\n101,Alta')).rejects.toThrow('outside the part');
    await expect(take('id,secret\n101,x')).rejects.toThrow('"secret" is no field');
    expect(
      await take('id,name\n101,Ava', { user: { ...context.user, mayRename: false } }),
    ).toMatchObject({ unchanged: 1, ignored: ['name'] });
    // The key of a row outside the scope is as unknown as any other.
    expect(await take('id,name\n102,Bea')).toMatchObject({ created: 1, updated: 0 });
    expect((await db.texts('name', 'customer')).sort()).toEqual(['Ada', 'Bea', 'Bo', 'Cy']);
  });

  it.each(PLATFORMS)(
    'takes a large JSON file past the body parsers of %s, once under an idempotency key',
    async (platform) => {
      const other = await startAdmin(db, {}, { platform });
      const file = Buffer.from(`[{"title":"Go"}${' '.repeat(6_000_000)}]`);
      const headers = { 'idempotency-key': 'a-random-key-of-some-length' };
      for (let attempt = 0; attempt < 2; attempt++)
        expect(
          (await request(other, 'POST', '/autocrud/db/topic/import', file, headers)).body.data
            .created,
        ).toBe(1);
      const { text, headers: got } = await request(other, 'GET', '/autocrud/db/topic/export');
      expect([text.match(/Go/g), got.get('content-disposition')]).toEqual([
        ['Go'],
        expect.stringContaining('filename="topic.csv"'),
      ]);
    },
  );
});
