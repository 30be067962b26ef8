import { readFileSync } from 'node:fs';
import { Form, Grid } from 'nestjs-ext-components/widgets';
import { eventually, typeInto } from '../support/browser.js';
import { DATABASES } from '../support/databases.js';
import { useScreens } from '../support/widgets.js';

type Sample = [type: string, ...stored: string[]];

/** Each column's type, and its value in each row; NULL in any further row. */
const COMMON: Record<string, Sample> = {
  line: ['VARCHAR(40)', "' two\nlines '", "''"],
  area: ['TEXT', "'\nfirst\r\nsecond '", "''"],
  whole: ['INTEGER', '-7', '0'],
  big: ['BIGINT', '9007199254740993', '-9223372036854775808'],
  ratio: ['DOUBLE PRECISION', '1.239e-7', '0.1'],
  flag: ['BOOLEAN', 'TRUE', 'FALSE'],
  day: ['DATE', "'2025-03-01'", "'0099-12-31'"],
  data: ['JSON', `'{"b": 1.10, "a": [12345678901234567890, null]}'`, `'"text"'`],
};
const SAMPLES: Record<string, Record<string, Sample>> = {
  sqlite: {
    ...COMMON,
    day: ['DATE', "'2025-03-01'", "'someday'"],
    exact: ['DECIMAL(15, 6)', '123456789.000012', '0'],
    clock: ['TIME', "'23:59:59.123'", "'00:00'"],
    // Los Angeles and Auckland each skip one of these times.
    stamp: ['DATETIME', "'2025-03-09 02:30:00.123'", "'2025-09-28T02:30:00'"],
    moment: ['TIMESTAMPTZ', "'2025-11-02 09:30:00.123'", "'2025-04-05 14:30:00'"],
    state: ["TEXT CHECK (state IN ('paid', 'unpaid'))", "'paid'", "'unpaid'"],
    code: ['UUID', "'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'"],
    blob: ['BLOB', "X'00FF'", "X''"],
    odd: ['GEOMETRY', "'POINT(1 2)'"],
  },
  postgres: {
    ...COMMON,
    exact: ['DECIMAL(22, 6)', '9876543210987654.321012', "'NaN'"],
    clock: ['TIME', "'23:59:59.123456'", "'24:00'"],
    stamp: ['TIMESTAMP', "'2025-03-09 02:30:00.123456'", "'2025-09-28 02:30:00'", "'infinity'"],
    // Each is the second of two instants at which one of those zones shows the same time.
    moment: ['TIMESTAMPTZ', "'2025-11-02 09:30:00.123456Z'", "'2025-04-05 14:30:00Z'"],
    state: ['payment', "'paid'", "'unpaid'"],
    code: ['UUID', "'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'"],
    blob: ['BYTEA', "'\\x00ff'", "''"],
    list: ['TEXT[]', `'{red,"a,b"}'`, `'{"",NULL,"x\ny"}'`, "'{}'"],
    states: ['payment[]', "'{paid,paid}'"],
    odd: ['INTERVAL', "'1 day'"],
  },
  mariadb: {
    ...COMMON,
    exact: ['DECIMAL(22, 6)', '9876543210987654.321012', '0'],
    clock: ['TIME(6)', "'23:59:59.123456'", "'-100:00:00'"],
    stamp: [
      'DATETIME(6)',
      "'2025-03-09 02:30:00.123456'",
      "'2025-09-28 02:30:00'",
      "'0000-00-00 00:00:00'",
    ],
    moment: ['TIMESTAMP(6) NULL', 'FROM_UNIXTIME(1762075800.123456)', 'FROM_UNIXTIME(1743863400)'],
    state: ["ENUM('paid', 'unpaid')", "'paid'", "'unpaid'"],
    code: ['BINARY(4)', "X'00FF10AB'"],
    blob: ['BLOB', "X'00FF'", "''"],
    states: ["SET('a', 'b')", "'a,b'", "''"],
    odd: ['POINT', 'POINT(1, 2)'],
  },
};
const ROWS = [0, 1, 2];
const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

describe.each(DATABASES)('%s', (kind) => {
  const samples = Object.entries(SAMPLES[kind]);
  const blobType = { sqlite: 'BLOB', postgres: 'BYTEA', mariadb: 'LONGBLOB' }[kind];
  const ui = useScreens({
    kind,
    options: { i18n: { languages: ['de'] } },
    schema: [
      kind === 'postgres' && "CREATE TYPE payment AS ENUM ('paid', 'unpaid')",
      `CREATE TABLE sample (id INTEGER PRIMARY KEY, owner_id INTEGER, ${samples.map(([name, [type]]) => `"${name}" ${type}`)}, FOREIGN KEY (owner_id) REFERENCES sample (id))`,
      `CREATE TABLE paper (id SERIAL_KEY, title VARCHAR(99) NOT NULL, shelf INTEGER, scan ${blobType}, scan_name VARCHAR(99))`,
    ],
  });
  beforeEach(async () => {
    await ui.db.query('UPDATE sample SET owner_id = NULL');
    for (const table of ['sample', 'paper']) await ui.db.query(`DELETE FROM ${table}`);
    for (const row of ROWS) {
      const values = samples.map(([, [, ...stored]]) => stored[row] ?? 'NULL');
      await ui.db.dataSource.query(
        `INSERT INTO sample VALUES (${row + 1}, ${row === 1 ? 1 : 'NULL'}, ${values})`,
      );
    }
  });
  const stored = async (name, id = 1) =>
    (await ui.db.texts(`"${name}"`, `sample WHERE id = ${id}`))[0];

  it.each([
    ['America/Los_Angeles', 'en', 'Apply', 'Edit in form'],
    ['America/Los_Angeles', 'de', 'Übernehmen', 'Im Formular bearbeiten'],
    ['Pacific/Auckland', 'en', 'Apply', 'Edit in form'],
    ['Pacific/Auckland', 'de', 'Übernehmen', 'Im Formular bearbeiten'],
  ])(
    'writes nothing when each editor is opened and saved in %s, in %s',
    async (zone, language, apply, editInForm) => {
      await ui.browser.moveTo(zone);
      const grid = await ui.show(
        Grid,
        { table: 'sample', editing: 'both' },
        `?language=${language}`,
      );
      await grid.resize(2800, 1200);

      const inFormOnly = ['Flag', 'Blob', 'States', 'Odd'];
      for (const header of (await grid.headers()).filter(
        (text) => text !== 'Id' && !inFormOnly.includes(text),
      )) {
        for (const row of ROWS) {
          await grid.openCell(header, row);
          await grid.key('Enter');
          await grid.cellEditor.waitFor({ state: 'hidden' });
        }
      }
      await grid.key('Control+s');
      await grid.settled();
      expect(await grid.disabledButtons()).toContain(apply);

      for (const row of ROWS) {
        await (await grid.cell('Odd', row)).click();
        await grid.press(editInForm);
        for (const input of await grid.window.root.locator(':is(input, textarea):visible').all())
          await input.focus();
        await grid.window.press('OK');
      }
      expect([
        grid.calls('save').map(([{ values }]) => values),
        grid.calls('saveRows'),
        ui.writes(),
      ]).toEqual([[{}, {}, {}], [], []]);
    },
    120_000,
  );

  it('stores what is typed digit for digit, in German too', async () => {
    await ui.browser.moveTo('Asia/Tokyo');
    const form = await ui.show(Form, { table: 'sample', recordId: 1 }, '?language=de');
    await form.resize(1280, 1400);
    const exact = kind === 'sqlite' ? '123456789.015625' : '9876543210987654.321013';
    const part = (label, index) => form.field(label).locator('input').nth(index);
    expect([
      await form.value('Exact'),
      await form.value('Day'),
      await part('Moment', 1).inputValue(),
    ]).toEqual([
      SAMPLES[kind].exact[1].replace('.', ','),
      '01.03.2025',
      expect.stringMatching(/^18:30:00\.123/),
    ]);

    const typed = {
      exact: exact.replace('.', ','),
      big: '9007199254740995',
      ratio: '1,239',
      whole: '',
      day: '2.3.2025',
      clock: '9:05',
      area: 'one\ntwo',
      data: '{"a": [12345678901234567000], "c": "é"}',
    };
    for (const [name, text] of Object.entries(typed)) await form.type(name, text);
    await typeInto(part('Moment', 1), '19:30');
    await typeInto(part('Stamp', 0), '30.03.2025');
    await form.pick('State', 'unpaid');
    await form.press('Übernehmen');

    const names = ['exact', 'big', 'ratio', 'whole', 'day', 'area', 'state'];
    expect(await Promise.all(names.map((name) => stored(name)))).toEqual([
      exact,
      '9007199254740995',
      '1.239',
      null,
      '2025-03-02',
      'one\r\ntwo',
      'unpaid',
    ]);
    expect([await stored('clock'), await stored('stamp'), await stored('data')]).toEqual([
      expect.stringMatching(/^09:05:00/),
      expect.stringMatching(/^2025-03-30 02:30:00\.123/),
      '{"a":[12345678901234567890],"c":"é"}',
    ]);
    expect((await (await ui.db.rows('sample')).get(1)).moment).toBe('2025-11-02T10:30:00.000Z');
    expect(await stored('line')).toBe(' two\nlines ');
  });

  it('refuses what is no value, and keeps it to be corrected', async () => {
    await ui.browser.moveTo('Europe/Berlin');
    const form = await ui.show(
      Form,
      { table: 'sample', recordId: 1, fields: ['exact', 'data', 'clock', 'moment', 'whole'] },
      '?language=de',
    );
    for (const [name, text] of Object.entries({ exact: '1.500', data: '{a}', clock: 'noon' }))
      await form.type(name, text);
    await typeInto(form.field('Moment').locator('input').first(), '30.03.2025');
    await typeInto(form.field('Moment').locator('input').last(), '02:30');
    await form.press('Übernehmen');
    expect(
      await Promise.all(['Exact', 'Data', 'Clock', 'Moment'].map((label) => form.errorOf(label))),
    ).toEqual([
      'Das ist keine Zahl.',
      'Das ist kein gültiges JSON.',
      expect.stringContaining('Uhrzeit'),
      expect.stringContaining('Uhrzeit'),
    ]);

    await form.run((it) => it.discardChanges());
    await form.type('whole', '1,6');
    await form.type('exact', '0,1234567');
    await form.press('Übernehmen');
    expect([
      await form.errorOf('Whole'),
      await form.errorOf('Exact'),
      await form.value('Whole'),
    ]).toEqual(['Whole must be a whole number', 'Exact must have at most 6 decimal places', '1,6']);
    expect(ui.writes()).toEqual([]);
  });

  it('edits a date and a time in one cell', async () => {
    const grid = await ui.show(Grid, {
      table: 'sample',
      editing: 'inline',
      fields: ['stamp', 'whole'],
    });
    await grid.openCell('Stamp', 1);
    await typeInto(grid.cellEditor, '2025-03-09');
    await grid.key('Tab');
    await typeInto(grid.page.locator('.x-grid-editor input:focus'), '2:15');
    await grid.key('Enter');
    await grid.press('Apply');
    expect([await stored('stamp', 2), (await grid.column('Stamp'))[1]]).toEqual([
      expect.stringMatching(/^2025-03-09 02:15:00/),
      '2025-03-09 02:15:00',
    ]);
  });

  if (kind === 'postgres') {
    it('adds to an array and empties it, commas intact', async () => {
      const form = await ui.show(Form, { table: 'sample', recordId: 1, fields: ['list'] });
      await form.type('list', `${await form.value('List')}\nblue`);
      await form.press('Apply');
      expect(await stored('list')).toBe('{red,"a,b",blue}');
      await form.type('list', '');
      await form.press('Apply');
      expect(await stored('list')).toBe('{}');
    });
  }

  it('uploads a file with the other values from a window, previews it, downloads it and removes it', async () => {
    const title = '1 < 2 &quot;x&quot; </textarea>';
    const options = {
      table: 'paper',
      fields: ['title', 'scan'],
      attributes: { scan: { fileName: 'scan_name' } },
      context: { masterKeys: ['9'] },
    };
    const grid = await ui.show(Grid, options);
    const { window } = grid;
    await grid.press('Add');
    const chooser = grid.page.waitForEvent('filechooser');
    await window.press('Choose file…');
    // Above the limit on a JSON body, which an upload does not count against.
    const buffer = Buffer.concat([PIXEL, Buffer.alloc(4_500_000)]);
    await (await chooser).setFiles({ name: 'Schön "1".png', mimeType: 'image/png', buffer });
    await window.root.locator('.ec-preview img').waitFor();
    await window.press('OK');
    expect(await window.errorOf('Title')).toBe('Title is required');
    await window.type('title', title);
    await window.press('OK');
    await grid.shows('Title', [title]);
    expect(await ui.db.texts('LENGTH(scan)', 'paper')).toEqual([String(buffer.length)]);
    expect(JSON.stringify(await grid.run((it) => it.getStore().getAt(0).data)).length).toBeLessThan(
      200,
    );

    const download = grid.page.waitForEvent('download');
    await grid.click('4.3 MB');
    expect([
      (await download).suggestedFilename(),
      readFileSync(await (await download).path()).equals(buffer),
    ]).toEqual([expect.stringMatching(/^Schön .1.\.png$/), true]);

    await grid.text(title).dblclick();
    await eventually(async () =>
      expect(
        await window.root.locator('.ec-preview img').evaluate((image: any) => image.naturalWidth),
      ).toBe(1),
    );
    await window.root.locator('[aria-label="Remove file"]').click();
    await window.press('OK');
    expect(await ui.db.query('SELECT scan, scan_name FROM paper')).toEqual([
      { scan: null, scan_name: null },
    ]);
  });
});
