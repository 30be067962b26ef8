import {
  AdminScreen,
  FILL_SHOP,
  request,
  SHOP,
  startAdmin,
  tableCalls,
  useAdmin,
} from '../support/autocrud.js';
import { typeInto, useBrowser } from '../support/browser.js';
import { DATABASES, TestDatabase, useDatabase } from '../support/databases.js';

const browser = useBrowser();
const at = (table, rest = '') => `/autocrud/db/${encodeURIComponent(table)}${rest}`;

const ODD = [
  `CREATE TABLE "Order Details" ("Line No" SERIAL_KEY, "select" VARCHAR(20), "it's ""quoted""" VARCHAR(20), "a.b" VARCHAR(20), "MixedCase" INT, "constructor" VARCHAR(20), "50% ?" VARCHAR(20))`,
  'CREATE TABLE "顧客" ("番号" VARCHAR(20) NOT NULL PRIMARY KEY, "имя" VARCHAR(20))',
  'CREATE TABLE "a.b/c#d" (id SERIAL_KEY, name VARCHAR(20))',
  'CREATE TABLE "rows" (id SERIAL_KEY, "from" VARCHAR(20))',
  'CREATE TABLE hall (id INT NOT NULL PRIMARY KEY, name VARCHAR(20))',
  'CREATE TABLE plan (hall_id INT NOT NULL PRIMARY KEY, note VARCHAR(20), FOREIGN KEY (hall_id) REFERENCES hall (id))',
  'CREATE TABLE seat (hall_id INT NOT NULL, num INT NOT NULL, note VARCHAR(20), PRIMARY KEY (hall_id, num), FOREIGN KEY (hall_id) REFERENCES hall (id))',
  'CREATE TABLE ticket (id SERIAL_KEY, hall_no INT, seat_no INT, FOREIGN KEY (hall_no, seat_no) REFERENCES seat (hall_id, num))',
  'CREATE TABLE door (id SERIAL_KEY, from_id INT, to_id INT, FOREIGN KEY (from_id) REFERENCES hall (id), FOREIGN KEY (to_id) REFERENCES hall (id))',
  'CREATE TABLE "group" (id INT NOT NULL PRIMARY KEY, name VARCHAR(20), "partOf" INT, FOREIGN KEY ("partOf") REFERENCES "group" (id))',
  'CREATE TABLE keyless (note VARCHAR(20))',
  'CREATE VIEW "hall view" AS SELECT name FROM hall',
  "INSERT INTO hall VALUES (1, 'Red'), (2, 'Blue')",
  "INSERT INTO seat VALUES (1, 1, 'aisle'), (2, 1, 'box')",
  `INSERT INTO "group" VALUES (1, 'All', NULL)`,
  "INSERT INTO keyless VALUES ('twin'), ('twin')",
];

/** For each table, the cells of a new row and their changes: column, label, value and, of a relation, its label. */
type Cell = [column: string, label: string, value: unknown, shown?: string];
const CASES: [table: string, created: Cell[], changed: Cell][] = [
  [
    'Order Details',
    [
      ['select', 'Select', 'a'],
      [`it's "quoted"`, `It's "quoted"`, 'b'],
      ['MixedCase', 'Mixed case', 4],
      ['constructor', 'Constructor', 'c'],
      ['50% ?', '50% ?', 'd'],
    ],
    ['a.b', 'A b', 'e'],
  ],
  ['顧客', [['番号', '番号', '一/二']], ['имя', 'Имя', 'Яна']],
  ['a.b/c#d', [['name', 'Name', 'a']], ['name', 'Name', 'b']],
  ['rows', [['from', 'From', 'a']], ['from', 'From', 'b']],
  ['plan', [['hall_id', 'Hall', 2, 'Blue']], ['note', 'Note', 'b']],
  [
    'seat',
    [
      ['hall_id', 'Hall', 2, 'Blue'],
      ['num', 'Num', 7],
    ],
    ['note', 'Note', 'b'],
  ],
  [
    'ticket',
    [
      ['hall_no', 'Hall no', 1],
      ['seat_no', 'Seat no', 1],
    ],
    ['hall_no', 'Hall no', 2],
  ],
  [
    'door',
    [
      ['from_id', 'From', 1, 'Red'],
      ['to_id', 'To', 1, 'Red'],
    ],
    ['to_id', 'To', 2, 'Blue'],
  ],
  [
    'group',
    [
      ['id', 'Id', 2],
      ['name', 'Name', 'Some'],
    ],
    ['partOf', 'Part of', 1, 'All'],
  ],
];
const IN_SCHEMA: (typeof CASES)[number] = [
  'Old Data.hall',
  [['id', 'Id', 5]],
  ['name', 'Name', 'b'],
];
const valuesOf = (cells: Cell[]) =>
  Object.fromEntries(cells.map(([column, , value]) => [column, value]));

describe.each(DATABASES)('AutoCRUD on an odd schema in %s', (kind) => {
  const schemas =
    kind === 'postgres'
      ? [
          'CREATE SCHEMA "Old Data"',
          'CREATE TABLE "Old Data".hall (id INT PRIMARY KEY, name VARCHAR(20))',
        ]
      : [];
  const cases = kind === 'postgres' ? [...CASES, IN_SCHEMA] : CASES;
  const db = useDatabase(kind, [...ODD, ...schemas]);
  const app = useAdmin(db);
  const stored = async (table) =>
    (
      await db.query(
        `SELECT * FROM ${table === IN_SCHEMA[0] ? '"Old Data".hall' : `"${table}"`} ORDER BY 1, 2`,
      )
    ).map((row) => ({ ...row }));

  it.each(cases)(
    'creates, reads, updates and deletes in %s by its routes',
    async (table, created, changed) => {
      const before = await stored(table);
      const made = await request(app, 'POST', at(table, '/rows'), valuesOf(created));
      expect(made).toMatchObject({ status: 201, body: { data: valuesOf(created) } });
      const row = at(table, `/rows/${made.body.data._key}`);
      expect((await request(app, 'PUT', row, valuesOf([changed]))).status).toBe(200);
      const now = valuesOf([...created, changed]);
      expect(await stored(table)).toEqual([...before, expect.objectContaining(now)]);
      expect((await request(app, 'GET', row)).body.data).toMatchObject(now);

      const [property, , value, shown = String(value)] = changed;
      const query = new URLSearchParams({ filter: JSON.stringify([{ property, value }]) });
      expect((await request(app, 'GET', at(table, `/rows?${query}`))).body.total).toBe(1);
      query.set('sort', property);
      expect((await request(app, 'GET', at(table, `/browse?${query}`))).text).toContain(
        `>${shown}<`,
      );

      expect((await request(app, 'DELETE', row)).status).toBe(200);
      expect(await stored(table)).toEqual(before);
    },
  );

  it.each(cases)('does the same in %s in a browser', async (table, created, changed) => {
    const before = await stored(table);
    const admin = await AdminScreen.open(browser, app, at(table));
    const { grid } = admin;
    const fill = async (cells: Cell[]) => {
      for (const [, label, value, shown] of cells) {
        if (shown) await admin.window.pick(label, shown);
        else await typeInto(admin.window.field(label).locator('input'), String(value));
      }
      await admin.window.press('OK');
    };
    const selectNew = async () =>
      (await grid.cell(changed[1], before.length)).click({ position: { x: 3, y: 3 } });

    await grid.press('Add');
    await fill(created);
    await selectNew();
    await grid.press('Edit');
    await fill([changed]);
    expect((await grid.column(changed[1])).at(-1)).toBe(changed[3] ?? String(changed[2]));
    expect(await stored(table)).toEqual([
      ...before,
      expect.objectContaining(valuesOf([...created, changed])),
    ]);

    await selectNew();
    await grid.press('Delete');
    await admin.answer('Yes');
    expect(await stored(table)).toEqual(before);
  });

  it.each([
    ['keyless', 'Note', ['twin', 'twin'], 'it has no key'],
    ['hall view', 'Name', ['Blue', 'Red'], 'it is a view'],
  ])('shows %s read-only', async (table, label, values, reason) => {
    const { grid } = await AdminScreen.open(browser, app, at(table));
    await grid.shows(label, values);
    expect(await grid.buttons()).not.toContain('Add');
    expect(await request(app, 'POST', at(table, '/rows'), {})).toMatchObject({
      status: 403,
      body: { message: expect.stringContaining(reason) },
    });
  });

  it('follows a composite foreign key, and lists the rows that use either of two keys', async () => {
    await db.query('INSERT INTO ticket (hall_no, seat_no) VALUES (2, 1)');
    await db.query('INSERT INTO door (from_id, to_id) VALUES (1, 2)');
    const admin = await AdminScreen.open(browser, app, at('ticket'));
    await (await admin.grid.cell('Hall no', 0)).click();
    await admin.grid.openMenu('Go to');
    await admin.menu('seat');
    await admin.grid.shows('Note', ['box']);
    await admin.detail.sees('Displaying 1 - 1 of 1');

    await admin.choose('hall');
    await admin.grid.select('Blue');
    await admin.click('door (To)');
    await admin.settled();
    await admin.detail.shows('From', ['Red']);
    await admin.click('door (From)');
    await admin.settled();
    await admin.detail.shows('To', []);
  });
});

describe.each(DATABASES)('AutoCRUD on a shop in %s', (kind) => {
  const db = useDatabase(kind, SHOP, FILL_SHOP);
  const app = useAdmin(db);
  const consequences = async (table, ...keys) =>
    (await (await tableCalls(app, '/autocrud', table)).call(['grid'], 'consequences', keys)).result
      .value;

  it('says what goes with a row, through several cascades, and changes nothing by asking', async () => {
    expect(await consequences('customer', '101')).toEqual(
      expect.arrayContaining([
        { kind: 'clear', table: 'customer', count: 1 },
        { kind: 'cascade', table: 'interest', count: 1 },
        { kind: 'cascade', table: 'sale', count: 2 },
        { kind: 'cascade', table: 'line', count: 3 },
      ]),
    );
    expect(await consequences('customer', '101', '102')).not.toContainEqual(
      expect.objectContaining({ kind: 'clear' }),
    );
    expect(await consequences('customer', '103')).toEqual([]);
    expect(await consequences('region', '101')).toEqual([
      { kind: 'refuse', table: 'customer', count: 2 },
    ]);
    expect(
      db.statements.filter((text) => /^(INSERT|UPDATE|DELETE|CREATE|ALTER)/.test(text)),
    ).toEqual([]);
  });

  it('shows a changed schema after a refresh', async () => {
    const admin = await AdminScreen.open(browser, app, at('topic'));
    await db.query('ALTER TABLE topic ADD COLUMN weight INT');
    await db.query('CREATE TABLE fresh (id SERIAL_KEY)');
    await admin.reload();
    expect(await admin.grid.headers()).toContain('Weight');
    expect(await admin.entries()).toContain('fresh');

    await db.query('ALTER TABLE topic DROP COLUMN weight');
    await db.query('DROP TABLE fresh');
    await admin.reload();
    await admin.grid.shows('Title', ['Sailing', 'Chess']);
    expect((await request(app, 'GET', at('fresh', '/rows'))).status).toBe(404);
  });

  it('keeps the other tables when a view cannot be read', async () => {
    const broken = {
      sqlite: [
        'CREATE TABLE gone (n INT)',
        'CREATE VIEW broken AS SELECT n FROM gone',
        'DROP TABLE gone',
      ],
      postgres: ['CREATE VIEW broken AS SELECT 1 / (id - id) AS n FROM region'],
    };
    const own = await new TestDatabase(kind).open([
      ...SHOP,
      ...FILL_SHOP,
      ...(broken[kind] ?? broken.sqlite),
    ]);
    const other = await startAdmin(own);
    const admin = await AdminScreen.open(browser, other, '/autocrud');
    await admin.choose('broken');
    await admin.sees(
      kind === 'postgres' ? /Unexpected error/ : /"broken" cannot be read: .*(gone|invalid)/,
    );
    await admin.choose('region');
    await admin.grid.shows('Name', ['North', 'South']);
    expect((await request(other, 'GET', at('broken', '/rows'))).body.success).toBe(false);
  });
});
