import { request } from '../support/autocrud.js';
import { useDatabase } from '../support/databases.js';
import { Program } from '../support/process.js';
import { WirePage } from '../support/wire.js';
import { textRow, workbook } from '../support/workbooks.js';

const MB = 1024 * 1024;
const db = useDatabase('sqlite', ['CREATE TABLE entry (id SERIAL_KEY, label TEXT)']);
let server, page: WirePage;
beforeAll(async () => {
  const program = new Program('dist/apps/cli/src/main.js', {
    args: [db.location, '--port', '0'],
    env: { NODE_OPTIONS: '--max-old-space-size=256' },
  });
  server = { url: await program.url() };
  page = await WirePage.open(server, '/autocrud');
});

const PATH = [{ name: 'table', context: { database: 'test', table: 'entry' } }, { name: 'grid' }];
const send = async (path, body, headers?) =>
  (await request(server, 'POST', path, await body, { ...page.headers, ...headers })).text;
const toRouter = (body, headers?) => send('/ext/api/router', body, headers);
const call = (endpoint, ...args) => toRouter(page.envelope(endpoint, args, { path: PATH }));
const importing = async (file) => send('/autocrud/test/entry/import', Buffer.from(await file));
const upload = `--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n${'x'.repeat(60 * MB)}\r\n--b--`;
const view = (name) => ({
  name,
  columns: [],
  sort: [],
  filters: [],
  liveSearch: [],
  groups: [],
  search: 'x'.repeat(MB),
});

it.each<[string, string, () => Promise<string>]>([
  ['bodyBytes', 'a large body', () => toRouter(Buffer.alloc(40 * MB, ' '))],
  [
    'uploadBytes',
    'a large upload',
    () => toRouter(Buffer.from(upload), { 'content-type': 'multipart/form-data; boundary=b' }),
  ],
  ['batchCalls', 'a million calls', () => toRouter(Array(1_500_000).fill({}))],
  [
    'nesting',
    'two million brackets',
    () =>
      toRouter(
        Buffer.from(
          `{"tid":1,"action":"a","method":"b","data":${'['.repeat(2 * MB)}${']'.repeat(2 * MB)}}`,
        ),
      ),
  ],
  ['storageBytes', 'a large saved view', () => call('saveView', view('a'))],
  ['rowsPerPage', 'a large page', () => call('read', { limit: 1e9 })],
  [
    'rowsPerPage',
    'a million listed values',
    () =>
      call('read', {
        filter: [{ property: 'id', operator: 'in', value: Array(2_000_000).fill(1) }],
      }),
  ],
  ['rowsPerPage', 'a million keys', () => call('destroyRows', Array(1_000_000).fill('1'))],
  [
    'filterConditions',
    'many conditions',
    () => call('read', { filter: Array(400_000).fill({ or: [] }) }),
  ],
  ['importBytes', 'a large file', () => importing(Buffer.alloc(40 * MB))],
  ['importRows', 'five million rows', () => importing(`label\n${'a\n'.repeat(5_000_000)}`)],
  ['importRows', 'a million objects', () => importing(`[${'{},'.repeat(1_900_000)}{}]`)],
  ['importCells', 'ten million cells', () => importing(`label${','.repeat(9 * MB)}`)],
  [
    'importCells',
    'objects with different keys',
    () => importing(JSON.stringify(Array.from({ length: 90_000 }, (_, n) => ({ [`k${n}`]: 1 })))),
  ],
  [
    'importCells',
    'a sparse sheet',
    () => importing(workbook('<row><c r="XFD1"><v>1</v></c></row>'.repeat(50_000))),
  ],
  [
    'importCells',
    'millions of shared texts',
    () => importing(workbook(textRow('label'), { strings: '<si/>'.repeat(11_000_000) })),
  ],
  ['unpackedBytes', 'a ZIP bomb', () => importing(workbook(' '.repeat(200 * MB)))],
])('%s refuses %s within a heap of 256 MB', async (limit, _case, attempt) => {
  expect(await attempt()).toContain(`limits.${limit}`);
  expect(await call('count', {})).toContain('"value":0');
});

it('previews a file at the limits within that heap', async () => {
  const rows = Array.from({ length: 100_000 }, (_, n) => `${n + 1},${String(n).padEnd(90, 'x')}`);
  const form = new FormData();
  const { data } = page.envelope('preview', [{}], { path: [...PATH, { name: 'importWindow' }] });
  for (const entry of Object.entries({
    extTID: '1',
    extAction: 'ExtComponents',
    extMethod: 'read',
    extMetadata: JSON.stringify(data),
  }))
    form.append(...entry);
  form.append('file', new File([`id,label\n${rows.join('\n')}`], 'a.csv'));
  const { result } = await (
    await fetch(page.router, { method: 'POST', headers: page.headers, body: form })
  ).json();
  expect(result.value).toMatchObject({ created: 100_000, errors: [] });
});
