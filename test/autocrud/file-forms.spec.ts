import iconv from 'iconv-lite';
import writeExcelFile from 'write-excel-file/node';
import { request, startAdmin, useAdmin } from '../support/autocrud.js';
import { useDatabase } from '../support/databases.js';
import { textRow, workbook, zip } from '../support/workbooks.js';

const db = useDatabase(
  'sqlite',
  [
    'CREATE TABLE town (id SERIAL_KEY, name VARCHAR(40))',
    `CREATE TABLE member (id SERIAL_KEY, full_name VARCHAR(40) NOT NULL, fee DECIMAL(10, 3), joined DATE, active BOOLEAN,
      level TEXT CHECK (level IN ('Gold', 'Basic')), town_id INT REFERENCES town (id), visits INT, seen TIMESTAMPTZ, starts TIME)`,
    "INSERT INTO town VALUES (1, 'Bonn'), (2, 'Ulm'), (3, 'Twin'), (4, 'Twin')",
  ],
  ['DELETE FROM member'],
);
const app = useAdmin(db);

const bytesOf = (file) => (typeof file === 'string' ? Buffer.from(file) : file);
const send = async (file, query = '', target = app) =>
  (
    await request(target, 'POST', `/autocrud/db/member/import${query}`, bytesOf(await file), {
      'content-type': 'application/x-www-form-urlencoded',
    })
  ).body;
const stored = async (columns) =>
  (await db.query(`SELECT ${columns} FROM member ORDER BY id`)).map(Object.values);

async function refusal(file, query?, target?) {
  const { success, message } = await send(file, query, target);
  expect([success, await stored('id')]).toEqual([false, []]);
  return message;
}

const HEADER = ['full_name', 'fee', 'joined', 'active', 'level', 'town_id'];
const ROWS = [
  ['Jürgen Groß', '1234.5', '2024-03-25', 'true', 'Gold', '1'],
  ['René Köhler', '-7.25', '2024-01-02', 'false', 'Basic', '2'],
];
const EXPECTED = [
  ['Jürgen Groß', 1234.5, '2024-03-25', 1, 'Gold', 1],
  ['René Köhler', -7.25, '2024-01-02', 0, 'Basic', 2],
];

const csv = (rows = [HEADER, ...ROWS], delimiter = ',', end = '\n') =>
  rows.map((row) => row.join(delimiter) + end).join('');
const withColumn = (index, ...cells) => [
  HEADER,
  ...ROWS.map((row, n) => row.with(index, cells[n])),
];
const quoted = (rows) => rows.map((row) => row.map((cell) => `"${cell}"`));
const objects = ROWS.map((row) =>
  Object.fromEntries(row.map((cell, index) => [HEADER[index], cell])),
);
const xlsx = (...args) => (writeExcelFile as any)(...args).toBuffer();
const typed = EXPECTED.map(([name, fee, day, active, ...rest]) => [
  name,
  fee,
  { value: new Date(day), format: 'dd.mm.yyyy' },
  active === 1,
  ...rest,
]);

it.each<[string, () => unknown]>([
  ['a clean file', () => csv()],
  ['a byte-order mark', () => `\uFEFF${csv()}`],
  [
    'UTF-16 with a mark, and tabs',
    () => iconv.encode(csv(undefined, '\t', '\r\n'), 'utf-16le', { addBOM: true }),
  ],
  ['big-endian UTF-16', () => iconv.encode(csv(), 'utf-16be', { addBOM: true })],
  ['UTF-16 without a mark', () => iconv.encode(csv(), 'utf-16le')],
  ['Windows-1252', () => iconv.encode(csv(), 'windows-1252')],
  ['the line ends of old Macs, and none at the end', () => csv(undefined, ',', '\r').trim()],
  ['semicolons', () => csv(undefined, ';')],
  ['a line that names the delimiter', () => `sep=|\r\n${csv(undefined, '|')}`],
  ['quotes around everything', () => csv(quoted([HEADER, ...ROWS]))],
  ['spaces around cells, and delimiters at the end', () => csv(undefined, ' , ', ',,\n')],
  ['decimal commas', () => csv(withColumn(1, '1234,5', '-7,25'), ';')],
  [
    'decimal commas in quotes, with points between thousands',
    () => csv(withColumn(1, '"1.234,50"', '"−7,250"')),
  ],
  [
    'commas between thousands, and brackets for a minus',
    () => csv(withColumn(1, '"1,234.5"', '(7.25)')),
  ],
  [
    'spaces between thousands, and a minus at the end',
    () => csv(withColumn(1, '1\u00a0234,5', '7,25-'), ';'),
  ],
  ['dates with dots', () => csv(withColumn(2, '25.3.2024', '02.01.2024'))],
  ['dates with the day first', () => csv(withColumn(2, '25/03/2024', '02/01/2024'))],
  [
    'dates with the month first, and midnight',
    () => csv(withColumn(2, '3/25/2024 12:00:00 AM', '1/2/2024 0:00')),
  ],
  ['dates with the year first', () => csv(withColumn(2, '2024/3/25', '20240102'))],
  ["months' names", () => csv(withColumn(2, '25. März 2024', '"Jan 2nd, 2024"'))],
  [
    'other letter case',
    () =>
      csv([
        HEADER.map((name) => name.toUpperCase()),
        ROWS[0].with(3, 'TRUE').with(4, 'GOLD'),
        ROWS[1].with(3, 'No').with(4, 'basic'),
      ]),
  ],
  [
    'labels for headers and for related rows',
    () =>
      csv([
        ['Full name', 'Fee', 'Joined', 'Active', 'Level', 'Town'],
        ...withColumn(5, 'BONN', 'Ulm').slice(1),
      ]),
  ],
  ['blank rows', () => csv([[''], HEADER, [',,,,,'], ROWS[0], ['  '], ROWS[1], ['']])],
  [
    'a title above the header',
    () => csv([['Members, as of March'], ['Level', 'all'], [''], HEADER, ...ROWS], ';'),
  ],
  ['a header that comes again', () => csv([HEADER, ROWS[0], HEADER, ROWS[1]])],
  ['JSON', () => JSON.stringify(objects, null, 2)],
  [
    'JSON in an envelope, in UTF-16',
    () => iconv.encode(JSON.stringify({ total: 2, data: objects }), 'utf-16le', { addBOM: true }),
  ],
  ['an object on each line', () => objects.map((row) => JSON.stringify(row)).join('\r\n')],
  ['XLSX of texts', () => xlsx([HEADER, ...ROWS])],
  ['XLSX of numbers and dates, below a title', () => xlsx([['Members'], [], HEADER, ...typed])],
  [
    'XLSX with another sheet first',
    () =>
      xlsx([
        { sheet: 'Notes', data: [['Read me']] },
        { sheet: 'Data', data: [HEADER, ...typed] },
      ]),
  ],
])('imports %s', async (_form, file) => {
  expect(await send(file())).toEqual({
    success: true,
    data: { created: 2, updated: 0, unchanged: 0, ignored: [] },
  });
  expect(await stored(HEADER)).toEqual(EXPECTED);
});

describe('code pages', () => {
  const names = (page, ...texts) => iconv.encode(`full_name\n${texts.join('\n')}\n`, page);

  it.each([
    [
      'windows-1252',
      'Luís Gonçalves',
      'São José',
      'Bjørn Hansen',
      'François',
      'Muñoz “Jr”',
      '£5 – 6 €',
    ],
    ['windows-1250', 'Łukasz Wałęsa', 'Antonín Dvořák'],
    ['windows-1251', 'Иван Петров', 'Ольга Щукина', 'Ігор'],
    ['windows-1253', 'Γιώργος Παπαδόπουλος', 'Άννα'],
    ['macintosh', 'Jürgen Groß', 'René Köhler'],
  ])('are told where only one makes sense: %s', async (page, ...texts) => {
    expect((await send(names(page, ...texts))).success).toBe(true);
    expect((await stored('full_name')).flat()).toEqual(texts);
  });

  it('are asked for where several do', async () => {
    expect(await refusal(names('windows-1252', 'Ada', 'Søren'))).toContain(
      'Line 3 has "Søren" in windows-1252, but "Sřren" in windows-1250',
    );
    await send(names('windows-1250', 'Jiří'), '?encoding=windows-1250');
    await request(app, 'POST', '/autocrud/db/member/import', names('shift_jis', '山田'), {
      'content-type': 'text/csv; charset=Shift_JIS',
    });
    expect((await stored('full_name')).flat()).toEqual(['Jiří', '山田']);
  });

  it('are never misread', async () => {
    const samples = {
      'windows-1252': ['Crème', 'Þór', 'Åsa'],
      'windows-1250': ['Čapek', 'Győző'],
      'windows-1251': ['Да', 'мир'],
      'windows-1254': ['Şişli', 'Yağmur'],
      'windows-1255': ['שלום'],
      'windows-1257': ['Bērziņš'],
      cp850: ['Müller', 'Köln'],
      gbk: ['王小明'],
      'euc-kr': ['김민수'],
    };
    for (const [page, texts] of Object.entries(samples)) {
      for (const text of texts) {
        await db.query('DELETE FROM member');
        const { message } = await send(names(page, text));
        expect([
          page,
          message ? /encoding/.exec(message)?.[0] : (await stored('full_name'))[0][0],
        ]).toEqual([page, message ? 'encoding' : text]);
      }
    }
  });
});

describe('what is ambiguous is refused with its cause, and settled by a setting:', () => {
  it.each([
    ['joined', '01/02/2024', /day or the month first.*dateOrder/, '?dateOrder=mdy', '2024-01-02'],
    ['fee', '1,234', /1234 or 1\.234.*decimalMark/, '?decimalMark=,', 1.234],
    ['fee', '1.234', /1\.234 or 1234/, '?decimalMark=,', 1234],
    [
      'seen',
      '2024-07-01 12:00',
      /has no zone.*timeZone/,
      '?timeZone=Europe/Berlin',
      '2024-07-01 10:00:00.000',
    ],
    ['town', 'Twin', /names several rows/, '?mapping={"town":null}', null],
  ])('%s %s', async (column, cell, cause, query, value) => {
    const file = `full_name;${column}\nAda;${cell}\n`;
    expect(await refusal(file)).toMatch(cause);
    await send(file, query);
    expect(await stored(column.replace('town', 'town_id'))).toEqual([[value]]);
  });

  it('two sheets that fit', async () => {
    const file = await xlsx(['A', 'B'].map((sheet) => ({ sheet, data: [['full_name'], [sheet]] })));
    expect(await refusal(file)).toContain('the sheets "A", "B"');
    await send(file, '?sheet=B');
    expect(await stored('full_name')).toEqual([['B']]);
  });

  it('an unknown header', async () => {
    expect(await refusal('Wer,fee\nAda,1\n')).toContain('"Wer" is no field');
    await send('Wer,fee\nAda,1\n', '?mapping={"Wer":"full_name"}');
    expect(await stored('full_name')).toEqual([['Ada']]);
  });
});

it.each([
  ['visits', '"1,234"', 1234],
  ['visits', '12.0', 12],
  ['visits', 'NULL', null],
  ['fee', '1.234', 1.234],
  ['starts', '2:05 pm', '14:05:00'],
  ['seen', '25.03.2024 10:00:00 +01:00', '2024-03-25 09:00:00.000'],
])('reads %s %s', async (column, cell, value) => {
  await send(`full_name,${column}\nAda,${cell}\n`);
  expect(await stored(column)).toEqual([[value]]);
});

it("reads a workbook's formulas by their results, its rich texts, and its days from 1904", async () => {
  const strings = '<si><r><t>A_x000D_</t></r><r><t>da</t></r><rPh><t>guide</t></rPh></si>';
  const row =
    '<row r="5"><c r="A5" t="s"><v>0</v></c><c r="C5"><f>0.1+0.2</f><v>0.30000000000000004</v></c><c s="1"><v>1</v></c><c s="1"><v>0.75</v></c></row>';
  await send(
    workbook(textRow('full_name', 'level', 'fee', 'joined', 'starts') + row, {
      strings,
      properties: 'date1904="1"',
    }),
  );
  expect(await stored('full_name, level, fee, joined, starts')).toEqual([
    ['A\rda', null, 0.3, '1904-01-02', '18:00:00'],
  ]);
});

it.each<[string, () => unknown, string | RegExp, string?]>([
  ['an empty file', () => '\n', 'The file is empty'],
  ['a year of two digits', () => 'full_name,joined\nAda,25.03.24', 'century cannot be told'],
  [
    'a day that does not exist',
    () => 'full_name,joined\nAda,30.02.2024',
    /Row 2: joined must be a date/,
  ],
  [
    'dates that contradict each other',
    () => 'full_name,joined\nA,13/01/2024\nB,01/13/2024\nC,01/02/2024',
    /Row 4: .*dateOrder/,
  ],
  [
    'an hour that comes twice',
    () => 'full_name,seen\nAda,2024-10-27 02:30',
    'show twice',
    '?timeZone=Europe/Berlin',
  ],
  ['more places than fit', () => 'full_name,fee\nAda,0.1234', 'at most 3 decimal places'],
  [
    'a whole number that a spreadsheet has rounded',
    () => 'full_name,visits\nAda,1.23457E+15',
    'dropped digits',
  ],
  [
    'a number that JSON would round',
    () => '[{"full_name":"A","visits":9007199254740993}]',
    'Put it in quotes',
  ],
  [
    'a stray delimiter',
    () => 'full_name,fee\nAda,1,5',
    'Row 2: The header has 2 cells, but this row has 3',
  ],
  [
    'a row that is cut off',
    () => 'full_name,fee,visits\nAda,1,2\nBo,1',
    'Row 3: The header has 3 cells',
  ],
  ['a quote that is not closed', () => 'full_name,fee\nAda,1\n"Bo,2\n', 'Row 3 is not valid CSV'],
  ['one field twice', () => 'full_name,Full name\nAda,Bo', 'the same field'],
  ['one key twice', () => 'id,full_name\n1,Ada\n1,Bo', 'Row 3: It has the same key as row 2'],
  [
    'a label and a key that disagree',
    () => 'full_name,town,town_id\nAda,Bonn,2',
    'name different rows',
  ],
  ['broken JSON', () => '[{"full_name":', 'not valid JSON'],
  [
    'bytes that are not the named encoding',
    () => Buffer.from('full_name\nRené', 'latin1'),
    'Line 2 of the file is not valid utf-8',
    '?encoding=utf-8',
  ],
  ['an unknown setting', () => csv(), '"dateOrder" must be "dmy" or "mdy"', '?dateOrder=x'],
  [
    "a cell's error",
    () => workbook(`${textRow('full_name')}<row><c t="e"><v>#N/A</v></c></row>`),
    'full_name holds #N/A',
  ],
  ['an old Excel file', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old or password-protected'],
  ['another ZIP file', () => zip({ 'a.txt': 'a' }), 'no XLSX workbook'],
  ['half a workbook', async () => (await xlsx([HEADER])).subarray(0, 500), 'damaged'],
  [
    'XML that defines entities',
    () => workbook('<row><c t="str"><v>&own;</v></c></row>'),
    'damaged',
  ],
])('refuses %s', async (_case, file, cause, query = '') =>
  expect(await refusal(file(), query)).toMatch(cause),
);

it('limits size, unpacked size, rows and cells', async () => {
  const small = await startAdmin(db, {
    importLimits: { importBytes: 5000, unpackedBytes: 20_000, importRows: 3, importCells: 200 },
  });
  const shared = { strings: `<si><t>${'x'.repeat(5000)}</t></si>` };
  for (const [file, limit] of [
    [`full_name\n${'x'.repeat(5000)}`, 'importBytes'],
    [workbook(' '.repeat(50_000)), 'unpackedBytes'],
    [workbook(`<row>${'<c t="s"><v>0</v></c>'.repeat(9)}</row>`, shared), 'unpackedBytes'],
    ['full_name\na\nb\nc\nd', 'importRows'],
    [`full_name${','.repeat(300)}`, 'importCells'],
    [workbook('<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>'), 'importCells'],
  ])
    expect(await refusal(file, '', small)).toContain(`limits.${limit}`);
});
