import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { AutoCrudModule } from 'nestjs-ext-components/autocrud';
import { createHistoryTable } from 'nestjs-ext-components/data';
import type { TestApp } from '../support/app.js';
import { FILL_SHOP, request, SHOP, startAdmin } from '../support/autocrud.js';
import { type DatabaseKind, useDatabase } from '../support/databases.js';
import { WirePage } from '../support/wire.js';
import { textRow, workbook } from '../support/workbooks.js';
import { damaged, edited, jsonOf, mutated, RUNS, words } from './arbitraries.js';

const kind = (process.env.FUZZ_DATABASE ?? 'sqlite') as DatabaseKind;
const TYPED = `CREATE TABLE typed (id SERIAL_KEY, name VARCHAR(20), day DATE, at ${kind === 'mariadb' ? 'TIMESTAMP NULL' : 'TIMESTAMPTZ'}, clock TIME,
  price DECIMAL(8, 2), flag BOOLEAN, doc JSON, customer_id INT, FOREIGN KEY (customer_id) REFERENCES customer (id) ON DELETE CASCADE)`;
const db = useDatabase(
  kind,
  [...SHOP, TYPED],
  ['DELETE FROM typed', ...FILL_SHOP, "INSERT INTO typed (id, name) VALUES (101, 'a')"],
);
let app: TestApp, page: WirePage;
beforeAll(async () => {
  await createHistoryTable(db.dataSource);
  app = await startAdmin(db, { history: true, live: true });
  page = await WirePage.open(app, '/autocrud');
});

const COLUMNS = [
  'id',
  'name',
  'day',
  'at',
  'clock',
  'price',
  'flag',
  'doc',
  'customer',
  'customer_id',
];
const QUERY_WORDS = [
  ...COLUMNS,
  'property',
  'operator',
  'value',
  'and',
  'or',
  'eq',
  'in',
  'like',
  'gt',
  'empty',
  'direction',
  'DESC',
  'filter',
  'sort',
  'after',
  'groupBy',
  '101',
  '2024-03-01',
];
const FILTER = [
  { property: 'name', operator: 'like', value: 'a' },
  {
    or: [
      { property: 'at', operator: 'gt', value: '2024-03-01' },
      { property: 'id', operator: 'in', value: [101] },
    ],
  },
];
const QUERY = {
  filter: FILTER,
  sort: [{ property: 'price', direction: 'DESC' }],
  search: '1',
  start: 0,
  limit: 1,
  timeZone: 'Asia/Tokyo',
};
const ROW = {
  name: 'b',
  day: '2024-03-01',
  at: '2024-03-01T10:00:00Z',
  clock: '10:00:00',
  price: '1.5',
  flag: true,
  doc: { a: 1 },
  customer_id: 101,
};
const TABLE = { name: 'table', context: { database: 'db', table: 'typed' } };
const prototypes = () =>
  [Object, Array, Function].map(({ prototype }) => Object.getOwnPropertyNames(prototype));
const clean = prototypes();

/** Whatever is sent gets an answer that is no 500, logs nothing, and pollutes no prototype. */
function survives<Input>(
  inputs: fc.Arbitrary<Input>,
  send: (input: Input) => Promise<{ status: number; text: string }>,
) {
  const holds = async (input: Input) => {
    const { status, text } = await send(input);
    expect(app.logged.splice(0)).toEqual([]);
    expect([status < 500, text.includes('"code":"INTERNAL"'), prototypes()]).toEqual([
      true,
      false,
      clean,
    ]);
  };
  return fc.assert(fc.asyncProperty(inputs, holds), { ...RUNS, timeout: 20_000 });
}

const send = (method, path, body?, headers = {}) =>
  request(app, method, path, body, { ...page.headers, ...headers });
const toRouter = (body, headers?) => send('POST', '/ext/api/router', body, headers);
const callOf = (endpoint, args, ...steps) =>
  page.envelope(endpoint, args, { path: [TABLE, { name: 'grid' }, ...steps] });
const encoded = (text: string) => encodeURIComponent(text.toWellFormed());
const importing = (file: string | Buffer, query = '') =>
  send('POST', `/autocrud/db/typed/import?${query}`, Buffer.from(file));

it('envelopes', async () => {
  const samples = [
    callOf('read', [{}]),
    [callOf('count', [{}]), { ...callOf('', []), method: 'load' }],
  ];
  await survives(
    mutated(
      samples,
      'tid',
      'type',
      'action',
      'method',
      'data',
      'metadata',
      'call',
      'read',
      'load',
      'loaded',
      'args',
      'endpoint',
    ),
    toRouter,
  );
  await survives(edited([JSON.stringify(samples[1])], '[', '{', '"', '\\', ',', '}'), (text) =>
    toRouter(Buffer.from(text)),
  );
});

it('form posts', async () => {
  const fields = {
    extTID: '1',
    extAction: 'ExtComponents',
    extMethod: 'read',
    extMetadata: JSON.stringify(callOf('preview', [{}], { name: 'importWindow' }).data),
  };
  const parts = [
    ...Object.entries(fields).map(([name, value]) => `name="${name}"\r\n\r\n${value}`),
    'name="file"; filename="a.csv"\r\n\r\nname\r\nx',
  ];
  const multipart = `${parts.map((part) => `--b\r\nContent-Disposition: form-data; ${part}\r\n`).join('')}--b--\r\n`;
  const posting = (type) => (text) => toRouter(Buffer.from(text), { 'content-type': type });
  await survives(
    edited([multipart], '\r\n', '--b', '"', ';', 'filename='),
    posting('multipart/form-data; boundary=b'),
  );
  await survives(
    edited([String(new URLSearchParams(fields))], '&', '=', '%', '&extTID='),
    posting('application/x-www-form-urlencoded'),
  );
});

it('tokens, cookies and cursors', async () => {
  const { token } = page.embedding;
  await survives(edited([token], '.', '=', 'A'), (text) =>
    toRouter(page.envelope('tables', ['db'], { token: text })),
  );
  await survives(edited([page.headers.cookie], ';', '=', '"', '%'), (text) =>
    toRouter(callOf('count', [{}]), { cookie: text.replace(/[^ -~]/g, '') }),
  );
  const { next } = (
    await send('GET', '/autocrud/db/customer/rows?limit=1&sort=[{"property":"name"}]')
  ).body;
  const cursors = mutated([JSON.parse(Buffer.from(next, 'base64url').toString())], 'a').map(
    (content) => Buffer.from(JSON.stringify(content)).toString('base64url'),
  );
  await survives(cursors, (after) =>
    send('GET', `/autocrud/db/customer/rows?sort=[{"property":"name"}]&after=${after}`),
  );
  const listeners = mutated(
    [[{ id: 1, cursor: token, token, path: [] }]],
    'id',
    'cursor',
    'path',
    'context',
  );
  await survives(listeners, (body) => send('POST', '/ext/api/events', body));
});

it('paths', async () => {
  const steps = [
    [TABLE, { name: 'detail', id: 'd', context: { index: 0, masterKeys: ['101'] } }],
    [TABLE, { name: 'grid' }, { name: 'editWindow', context: { key: '101' } }, { name: 'content' }],
  ];
  const names = [
    'name',
    'id',
    'context',
    'table',
    'grid',
    'detail',
    'customer',
    'content',
    'addWindow',
    'historyWindow',
    'searchWindow',
    'importWindow',
    'key',
    'index',
    'masterKeys',
  ];
  await survives(mutated(steps, ...names), (path) =>
    toRouter({ ...page.envelope('', [], { path }), method: 'load' }),
  );
  const segments = fc.array(
    words(
      'site',
      'default',
      'schema',
      'source',
      'db',
      'typed',
      'rows',
      'browse',
      'export',
      'import',
      '101',
    ).map(encoded),
    { maxLength: 6 },
  );
  const urls = fc.tuple(
    fc.constantFrom('GET', 'POST', 'DELETE'),
    fc.constantFrom(
      '/autocrud/',
      '/autocrud/db/typed/',
      '/autocrud/site/',
      '/ext/assets/',
      '/ext/extjs/',
    ),
    segments,
    fc.constantFrom('', '%', '/'),
  );
  await survives(urls, ([method, base, parts, end]) => send(method, base + parts.join('/') + end));
});

it('keys', () => {
  const packed = jsonOf('101', 'a').map(
    (content) => `~${Buffer.from(JSON.stringify(content)).toString('base64url')}`,
  );
  return survives(
    fc.tuple(fc.constantFrom('typed', 'interest', 'big_sale'), fc.oneof(packed, words('101'))),
    ([table, key]) => send('GET', `/autocrud/db/${table}/rows/${encoded(key)}`),
  );
});

it('filters', async () => {
  await survives(mutated([QUERY], ...QUERY_WORDS), (query) =>
    toRouter(['read', 'summarise'].map((endpoint) => callOf(endpoint, [query]))),
  );
  const conditions = fc.record({
    property: fc.constantFrom(...COLUMNS),
    operator: fc.constantFrom('eq', 'ne', 'lt', 'in', 'notin', 'like', 'empty'),
    value: jsonOf('101', '2024-03-01', '10:00'),
  });
  const routes = fc.constantFrom('rows', 'browse', 'export');
  await survives(fc.tuple(routes, conditions), ([route, condition]) =>
    send(
      'GET',
      `/autocrud/db/typed/${route}?timeZone=Asia/Tokyo&filter=${encoded(JSON.stringify([condition]))}`,
    ),
  );
  const params = fc.dictionary(
    words(
      'start',
      'limit',
      'page',
      'rows',
      'sort',
      'dir',
      'row',
      'search',
      'format',
      'timeZone',
      'group',
    ),
    words('1', 'name', '[]', '{}', 'null', 'xlsx'),
  );
  await survives(fc.tuple(routes, params), ([route, given]) =>
    send('GET', `/autocrud/db/typed/${route}?${new URLSearchParams(given)}`),
  );
});

it('rows, and the arguments of built-in endpoints', async () => {
  await survives(mutated([{ ...ROW, _was: { name: 'a' } }], ...COLUMNS, '_was', '_key'), (row) =>
    send('PUT', '/autocrud/db/typed/rows/101', row),
  );
  const form = [{ name: 'editWindow', context: { key: '101' } }, { name: 'content' }];
  const view = {
    name: 'v',
    columns: [{ id: 'a', hidden: true }],
    sort: [],
    filters: FILTER.slice(0, 1),
    liveSearch: [],
    groups: [],
    search: '',
  };
  const calls: [string, unknown[], object[]?][] = [
    ['save', [{ key: '101', values: ROW, was: { name: 'a' } }], form],
    ['choices', [['customer'], 'a'], form],
    ['read', ['101'], form],
    ['file', ['101', 'doc']],
    ['follow', ['101', 'customer']],
    ['consequences', [['101']]],
    ['destroyRows', [['102']]],
    ['saveView', [view]],
    ['deleteView', ['v']],
    ['undoChange', ['0'.repeat(36)]],
    ['exportRows', ['csv', {}, ['name']]],
  ];
  const inputs = fc.oneof(
    ...calls.map(([endpoint, args, steps = []]) =>
      mutated([args], ...QUERY_WORDS, 'key', 'values').map(
        (given) => () => callOf(endpoint, given, ...steps),
      ),
    ),
  );
  await survives(
    inputs.map((make) => make()),
    toRouter,
  );
});

it('imported files', async () => {
  const csv =
    'id;name;day;at;clock;price;flag;doc;customer\n101;"é";1.3.2024;2024-03-01 10:00 +01:00;2:00 pm;1.234,5;yes;[1];Ada\n';
  const pieces = [
    ';',
    ',',
    '"',
    '\n',
    '/',
    '.',
    ':',
    '-',
    '99',
    'e9',
    'March',
    'sep=',
    '[',
    '\uFEFF',
  ];
  await survives(edited([csv], ...pieces), (text) => importing(text, 'timeZone=Europe/Berlin'));
  await survives(
    fc.oneof(
      damaged(Buffer.from(csv, 'latin1')),
      damaged(Buffer.from(csv, 'utf16le')),
      fc.uint8Array().map(Buffer.from),
    ),
    importing,
  );
  await survives(
    mutated([[{ id: 101, ...ROW, customer: 'Ada' }]], ...COLUMNS, '1/2/2024 25:00'),
    (rows) => importing(JSON.stringify(rows)),
  );
  const settings = fc.dictionary(
    words('encoding', 'sheet', 'mapping', 'dateOrder', 'timeZone'),
    words('utf-7', 'utf-32', 'hex', '{"name":"id"}', '{"name":1}', 'null', 'dmy'),
  );
  await survives(settings, (given) => importing(csv, String(new URLSearchParams(given))));

  const rows = `${textRow('name', 'day', 'clock', 'price')}<row r="2"><c r="A2" t="s"><v>0</v></c><c s="1"><v>45000</v></c><c s="1"><v>0.5</v></c><c><f>1</f><v>1.5</v></c></row>`;
  const strings = '<si><t>a</t></si>';
  await survives(
    edited([rows], '1e99', '-', '99999999', 'ZZ', ' t="e"', ' t="d"', '<c>', '&'),
    async (xml) => importing(await workbook(xml, { strings })),
  );
  await survives(damaged(await workbook(rows, { strings })), importing);
});

it('configuration files', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ext-fuzz-'));
  const config = join(folder, 'config.yaml');
  const sample = {
    path: 'a',
    charset: 'utf-8',
    templates: ['.'],
    sites: {
      default: {
        frontEnd: 'full',
        databases: { db: { tables: { t: { columns: ['a'], headings: { a: 'A' } } } } },
      },
    },
  };
  const texts = fc.oneof(
    mutated([sample], 'sites', 'hidden', 'tables', 'exclude', 'guards', 'importLimits').map(
      (settings) => JSON.stringify(settings),
    ),
    edited(
      ['path: &a x\nsites:\n  default:\n    title: *a\n'],
      '&b ',
      '*b',
      '<<: ',
      '\n',
      ' ',
      '- ',
      ': ',
      '? ',
    ),
  );
  const isRefusedByName = (text: string) => {
    writeFileSync(config, text);
    try {
      AutoCrudModule.forRoot({ access: 'public', config });
    } catch (error) {
      expect([error.name, error.cause?.name]).not.toContain('TypeError');
      expect(error.name).toBe('Error');
    }
    expect(prototypes()).toEqual(clean);
  };
  try {
    fc.assert(fc.property(texts, isRefusedByName), RUNS);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
