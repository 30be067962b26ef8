import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Controller, Get } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ExtComponentsModule } from 'nestjs-ext-components';
import { AutoCrudModule } from 'nestjs-ext-components/autocrud';
import { PLATFORMS, serve } from '../support/app.js';
import { FILL_SHOP, request, SHOP, startAdmin, tableCalls } from '../support/autocrud.js';
import { createDatabase, TestDatabase, useDatabase } from '../support/databases.js';
import { ENTITIES, Note } from '../support/library.js';

const db = useDatabase('sqlite', SHOP, FILL_SHOP);
const folder = mkdtempSync(join(tmpdir(), 'ext-autocrud-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

describe('AutoCrudModule', () => {
  it('does not start without guards, for the module or for each site', () => {
    const guards = [{ canActivate: () => true }];
    expect(() => AutoCrudModule.forRoot({})).toThrow(/"default" .* would be open to everyone/);
    expect(() => AutoCrudModule.forRoot({ sites: { a: { guards }, b: {} } })).toThrow(
      /"b" .* would be open/,
    );
  });

  it('finds the entities of every data source', async () => {
    const source = async (name, entities) =>
      TypeOrmModule.forRoot({
        name,
        entities,
        type: 'better-sqlite3',
        database: (await createDatabase('sqlite')).replace('test.', `${name ?? 'main'}.`),
        synchronize: true,
      });
    const app = await serve({
      imports: [
        await source(undefined, ENTITIES),
        await source('notes', [Note]),
        AutoCrudModule.forRoot({ access: 'public' }),
      ],
    });
    const links = async (path) =>
      [...(await request(app, 'GET', path)).text.matchAll(/<li><a.*?>(.*?)</g)].map(
        ([, name]) => name,
      );
    expect((await links('/autocrud/browse')).sort()).toEqual(['main', 'notes']);
    expect(await links('/autocrud/main/browse')).toEqual([
      'address',
      'author',
      'blurb',
      'book',
      'folder',
      'note',
      'tag',
    ]);
    expect(
      (await request(app, 'POST', '/autocrud/main/book/rows', { title: '' })).body.errors,
    ).toEqual({ title: ['title should not be empty'] });
  });

  it('says so if there is no database', () =>
    expect(serve({ imports: [AutoCrudModule.forRoot({ access: 'public' })] })).rejects.toThrow(
      'finds no TypeORM data source',
    ));

  it("shares the application's ExtComponentsModule only when told to", async () => {
    const imports = [ExtComponentsModule.forRoot()];
    await expect(startAdmin(db, { imports })).rejects.toThrow('"components: false"');
    const app = await startAdmin(db, { imports, components: false });
    expect((await request(app, 'GET', '/autocrud/db/topic')).status).toBe(200);
  });

  describe.each(PLATFORMS)('on %s', (platform) => {
    @Controller()
    class Own {
      @Get('health') health() {
        return 'fine';
      }
    }

    it.each([
      ['admin/data', undefined, '/admin/data'],
      ['', undefined, ''],
      ['autocrud', 'v1', '/v1/autocrud'],
    ])(
      'sits at the path "%s" under the prefix %s, beside other routes',
      async (path, prefix, root) => {
        const configure = (app) => prefix && app.setGlobalPrefix(prefix);
        const app = await startAdmin(db, { path }, { platform, configure, controllers: [Own] });
        expect(
          (await request(app, 'PUT', `${root}/db/topic/rows/101`, { title: 'Go' })).body.data.title,
        ).toBe('Go');
        expect((await request(app, 'GET', `${root}/browse`)).text).toContain(
          `href="${root}/db/topic/browse"`,
        );
        expect(
          (await (await tableCalls(app, root || '/', 'topic')).call(['grid'], 'read', {})).result
            .value.total,
        ).toBe(2);
        expect((await request(app, 'GET', prefix ? '/v1/health' : '/health')).text).toBe('fine');
      },
    );
  });

  it('converts values by column type', async () => {
    const own = await new TestDatabase('sqlite').open([
      'CREATE TABLE log (id SERIAL_KEY, at UNIXTIME, spot POINT2)',
      "INSERT INTO log VALUES (1, 86400, 'x')",
    ]);
    const types = {
      unixtime: {
        kind: 'instant',
        read: (seconds) => new Date(seconds * 1000).toISOString(),
        write: (text) => String(Date.parse(text) / 1000),
      },
      point2: { read: (text) => `(${text})` },
    };
    const app = await startAdmin(own, { types });
    const row = '/autocrud/db/log/rows/1';
    expect((await request(app, 'GET', row)).body.data).toMatchObject({
      at: '1970-01-02T00:00:00.000Z',
      spot: '(x)',
    });
    await request(app, 'PUT', row, { at: '1970-01-01T00:01:00Z', spot: 'y' });
    expect(await own.query('SELECT at, spot FROM log')).toEqual([{ at: 60, spot: 'x' }]);
    expect((await request(app, 'PUT', row, { at: 'soon' })).body.errors).toHaveProperty('at');
  });

  it('reads no row and builds no grid until a table is opened', async () => {
    const tables = Array.from(
      { length: 500 },
      (_, n) => `CREATE TABLE t${n} (id SERIAL_KEY, up INT REFERENCES t${Math.max(0, n - 1)} (id))`,
    );
    const own = await new TestDatabase('sqlite').open(tables);
    const app = await startAdmin(own);
    own.statements.length = 0;
    const { text } = await request(app, 'GET', '/autocrud');
    expect(text).toContain('"t499"');
    expect(text).not.toContain('attributeSpecs');
    expect(own.statements.filter((statement) => !statement.includes('pragma_'))).toEqual([]);
  });
});

describe('a configuration file', () => {
  it.each([
    [
      'a.yaml',
      'path: x\nsites:\n  default:\n    databases: { db: { tables: { topic: { hidden: true } } } }\n',
    ],
    [
      'a.json',
      '\uFEFF{ "path": "x", "sites": { "default": { "databases": { "db": { "tables": { "topic": { "hidden": true } } } } } } }',
    ],
  ])('such as %s gives settings, under those in code', async (name, content) => {
    const app = await startAdmin(db, {
      config: file(name, content),
      sites: { default: { deleteAllowed: false } },
    });
    expect((await request(app, 'GET', '/x/db/topic/rows')).status).toBe(404);
    expect((await request(app, 'DELETE', '/x/db/line/rows/101')).status).toBe(403);
  });

  const table = (settings) =>
    `sites: { default: { databases: { db: { tables: { ${settings} } } } } }`;
  it.each([
    ['pth: x', /bad\.yaml: "pth" is no option/],
    [
      'sites: { default: { deleteAllowed: no } }',
      '"sites.default.deleteAllowed" must be true or false',
    ],
    [
      'sites: { default: { databases: { bd: {} } } }',
      '"sites.default.databases.bd" is no database. There are: db.',
    ],
    [table('topik: {}'), 'tables.topik" is no table of db'],
    [table('topic: { hiden: true }'), 'tables.topic.hiden" is no option'],
    [
      table('topic: { exclude: [titel] }'),
      'topic.exclude" names "titel", which is no column. There are: id, title.',
    ],
    [table('topic: { headings: { titel: T } }'), 'topic.headings" names "titel"'],
    [table('topic: { columns: [titel] }'), 'topic.columns" names "titel"'],
    ['templates: [nowhere]', /template folder .*nowhere does not exist/],
    ['charset: utf-16', '"utf-16" is no character set'],
    ['- a', 'must be a mapping'],
    ['path: !env ADMIN_PATH', 'Unresolved tag: !env'],
    ['{ a: b }: c', 'all keys must be strings'],
    [table('topic: { headings: { 007: T } }'), 'topic.headings" names "007"'],
    ['a: [', /In .*bad\.yaml: .*line 1/],
  ])('with %s stops start-up', (content, message) =>
    expect((async () => startAdmin(db, { config: file('bad.yaml', content) }))()).rejects.toThrow(
      message,
    ),
  );
});

describe('templates', () => {
  it('come from the first folder that has them', async () => {
    const [first, second] = [mkdtempSync(join(folder, 'a')), mkdtempSync(join(folder, 'b'))];
    writeFileSync(join(first, 'footer.hbs'), '<p>First {{title}}</p>');
    writeFileSync(join(second, 'footer.hbs'), '<p>Second</p>');
    writeFileSync(join(second, 'head.hbs'), '<title>Own</title>');
    writeFileSync(
      join(second, 'wrapper.hbs'),
      '<html class="own">{{head}}{{assets}}{{body}}{{footer}}</html>',
    );
    writeFileSync(join(second, 'browse.hbs'), '{{total}} in {{table}}');
    const app = await startAdmin(db, {
      templates: [first, second],
      sites: { default: { title: '<Shop>' } },
    });
    expect((await request(app, 'GET', '/autocrud/db/topic/browse')).text).toBe(
      '<html class="own"><title>Own</title>2 in topic<p>First topic · db · &lt;Shop&gt;</p></html>',
    );
    expect((await request(app, 'GET', '/autocrud')).text).toMatch(
      /^<html class="own">.*<script.*<p>First/s,
    );
  });

  it('take the URL of Ext JS and a character set', async () => {
    await db.query("UPDATE topic SET title = 'Æ 顧' WHERE id = 101");
    const app = await startAdmin(db, { extjsUrl: '/vendor/ext', charset: 'iso-8859-1' });
    expect((await request(app, 'GET', '/autocrud')).text).toContain('src="/vendor/ext/ext-all');
    const { headers, text } = await request(app, 'GET', '/autocrud/db/topic/browse');
    expect(headers.get('content-type')).toBe('text/html; charset=iso-8859-1');
    expect(text).toMatch(/<meta charset="iso-8859-1">.*&#198; &#39015;/s);
  });
});
