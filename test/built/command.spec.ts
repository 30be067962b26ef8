import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { dirname, join } from 'node:path';
import { Catalog } from 'nestjs-ext-components/data';
import { AdminScreen, FILL_SHOP, request, SHOP } from '../support/autocrud.js';
import { useBrowser } from '../support/browser.js';
import { type DatabaseKind, TestDatabase, useDatabase } from '../support/databases.js';
import { Program } from '../support/process.js';

const MAIN = JSON.parse(readFileSync('package.json', 'utf8')).bin['ext-autocrud'];
const browser = useBrowser();
const db = useDatabase('sqlite', SHOP, FILL_SHOP);
const command = (args: string[], env?) =>
  new Program(MAIN, { args: ['--port', '0', ...args], env });

function file(name: string, content?: string) {
  const path = join(dirname(db.location), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

async function start(args: string[], env?) {
  const program = command(args, env);
  return { program, url: await program.url() } as any;
}

async function failure(args: string[]) {
  const program = command(args);
  expect(await program.ended).toBe(1);
  expect(program.output).toMatch(/^ext-autocrud: [^\n]+\n$/);
  return program.output;
}

describe('ext-autocrud', () => {
  it.each<DatabaseKind>(['sqlite', 'postgres', 'mariadb'])(
    'serves %s from its location alone, changes no table, and stops cleanly',
    async (kind) => {
      const own = await new TestDatabase(kind).open([...SHOP, ...FILL_SHOP]);
      const tables = async () =>
        (await Catalog.read(own.dataSource)).models.map(({ name, columns }) => [
          name,
          columns.length,
        ]);
      const before = await tables();
      const server = await start([own.location]);
      expect(server.program.output).toBe(`${server.url}/autocrud\n`);

      const admin = await AdminScreen.open(browser, server, '/');
      await admin.choose('sale');
      await admin.grid.shows('Customer', ['Ada', 'Ada', 'Bo']);
      expect(admin.path).toBe(
        `/autocrud/${kind === 'sqlite' ? 'test' : own.location.split('/').at(-1)}/sale`,
      );
      await admin.page.close();

      expect(await server.program.stop('SIGINT')).toBe(0);
      expect(await tables()).toEqual(before);
    },
  );

  it('explains itself', async () => {
    const program = command(['--help']);
    expect(await program.ended).toBe(0);
    for (const flag of ['--port', '--host', '--config', '--entities', '--read-only'])
      expect(program.output).toContain(flag);
    expect(readFileSync(MAIN, 'utf8')).toMatch(/^#!\/usr\/bin\/env node/);
  });

  it('takes settings from a file, and --read-only over them', async () => {
    const config = file(
      'ok.yaml',
      'path: ""\nreadOnly: false\nsites: { default: { deleteAllowed: true } }',
    );
    const server = await start([db.location, '--config', config, '--read-only']);
    expect((await request(server, 'GET', '/test/line/rows')).body.total).toBe(3);
    expect((await request(server, 'DELETE', '/test/line/rows/101')).status).toBe(403);
  });

  it('uses entity files instead of the catalog', async () => {
    const typeorm = JSON.stringify(join(process.cwd(), 'node_modules/typeorm'));
    const entity =
      "{ name: 'Topic', tableName: 'topic', columns: { id: { type: 'int', primary: true }, label: { type: 'varchar', name: 'title' } } }";
    file(
      'topic.entity.cjs',
      `module.exports = { Topic: new (require(${typeorm}).EntitySchema)(${entity}) };`,
    );
    const server = await start([db.location, '--entities', file('*.entity.cjs')]);
    expect((await request(server, 'GET', '/autocrud/test/topic/rows/101')).body.data.label).toBe(
      'Sailing',
    );
    expect((await request(server, 'GET', '/autocrud/test/sale/rows')).status).toBe(404);
  });

  it('answers only to the names of loopback, or else to credentials', async () => {
    const { url } = await start([db.location]);
    const status = await new Promise((resolve) =>
      get(`${url}/autocrud`, { headers: { host: 'shop.example' } }, (response) =>
        resolve(response.resume().statusCode),
      ),
    );
    expect(status).toBe(403);

    const server = await start([db.location], { EXT_AUTOCRUD_AUTH: 'ann:s3:cret' });
    const as = async (credentials) =>
      (
        await request(server, 'GET', '/autocrud', undefined, {
          authorization: `Basic ${btoa(credentials)}`,
        })
      ).status;
    expect([await as(''), await as('ann:s3'), await as('ann:s3:cret')]).toEqual([401, 401, 200]);
  });
});

describe('ext-autocrud fails in one line', () => {
  it.each<[string, () => string[], RegExp]>([
    ['no database', () => [], /Name a database/],
    ['an unknown flag', () => [db.location, '--prot', '1'], /--prot/],
    [
      'another address without credentials',
      () => [db.location, '--host', '0.0.0.0'],
      /EXT_AUTOCRUD_AUTH/,
    ],
    [
      'a file that is no database',
      () => [file('notes.txt', 'Some notes. '.repeat(20))],
      /notes\.txt is no SQLite database/,
    ],
    ['a missing settings file', () => [db.location, '--config', file('none.yaml')], /none\.yaml/],
    [
      'malformed settings',
      () => [db.location, '--config', file('bad.yaml', 'a: [')],
      /bad\.yaml.*line 1/,
    ],
    [
      'an unknown table in them',
      () => [
        db.location,
        '--config',
        file('bad.yaml', 'sites: {default: {databases: {test: {tables: {topik: {}}}}}}'),
      ],
      /topik/,
    ],
    [
      'a pattern without entities',
      () => [db.location, '--entities', file('*.none')],
      /no entities/,
    ],
  ])('on %s', async (_case, args, cause) => expect(await failure(args())).toMatch(cause));

  it('on a missing file, which it does not create', async () => {
    expect(await failure([file('none.sqlite')])).toContain('There is no SQLite file');
    expect(existsSync(file('none.sqlite'))).toBe(false);
  });

  it('on a port in use', async () => {
    const { port } = new URL((await start([db.location])).url);
    expect(await failure([db.location, '--port', port])).toContain(`Port ${port} is in use`);
  });

  it('on a wrong URL or password, which it does not repeat', async () => {
    const stopped = await start([db.location]);
    await stopped.program.stop();
    const signIn = (variable, changes = {}) =>
      Object.assign(new URL(process.env[variable]), { password: 'hunter2', ...changes }).href;
    const cases: [string, RegExp][] = [
      [signIn('MARIADB_URL'), /Access denied/],
      [signIn('POSTGRES_URL', { username: 'nobody_at_all' }), /nobody_at_all/],
      [signIn('POSTGRES_URL', { port: new URL(stopped.url).port }), /No database answers/],
      ['postgres://ann:hunter2#@127.0.0.1/shop', /malformed/],
      ['oracle://ann:hunter2@127.0.0.1/shop', /"oracle:\/\/" is not supported/],
      ['postgres:/ann:hunter2@127.0.0.1/shop', /no SQLite file/],
    ];
    for (const [url, cause] of cases) {
      const line = await failure([url]);
      expect(line).toMatch(cause);
      expect(line).not.toContain('hunter2');
    }
  });
});
