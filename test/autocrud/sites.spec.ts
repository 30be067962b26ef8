import { Injectable, UnauthorizedException } from '@nestjs/common';
import { Component } from 'nestjs-ext-components';
import { Grid } from 'nestjs-ext-components/widgets';
import { PLATFORMS } from '../support/app.js';
import { FILL_SHOP, request, SHOP, tableCalls, useAdmin } from '../support/autocrud.js';
import { useDatabase } from '../support/databases.js';
import { DataSource } from 'typeorm';

@Injectable()
class SignedIn {
  canActivate(context) {
    if (!context.switchToHttp().getRequest().headers['x-user']) throw new UnauthorizedException();
    return true;
  }
}
const bossOnly = {
  canActivate: (context) => context.switchToHttp().getRequest().headers['x-user'] === 'boss',
};

@Component({ defaults: { permissions: { destroy: true }, editing: 'inline' } })
class OwnGrid extends Grid {}

const inDb = (tables, rest = {}) => ({ databases: { db: { tables, ...rest } } });
const SITES = {
  default: inDb({
    region: { hidden: true },
    line: { hidden: true },
    customer: { exclude: ['secret'], columns: ['city', 'name'], headings: { name: 'Who' } },
  }),
  boss: { guards: [bossOnly] },
  careful: {
    createAllowed: false,
    deleteAllowed: false,
    ...inDb(
      {
        topic: { updateAllowed: true, deleteAllowed: true },
        customer: { updateAllowed: true },
        line: { component: OwnGrid, exclude: ['item'] },
      },
      { updateAllowed: false },
    ),
  },
  closed: {
    exportAllowed: false,
    importAllowed: false,
    ...inDb({ line: { exportAllowed: true } }),
  },
  plain: { frontEnd: 'browse' },
  none: { databases: { db: { hidden: true } } },
};

describe.each(PLATFORMS)('sites on %s', (platform) => {
  const db = useDatabase('sqlite', SHOP, FILL_SHOP);
  const app = useAdmin(
    db,
    {
      access: undefined,
      guards: [SignedIn],
      sites: SITES,
      databases: [{ dataSource: DataSource, name: 'db' }],
    },
    { platform, providers: [OwnGrid] },
  );
  const ann = { 'x-user': 'ann' };
  const home = (site) => (site === 'default' ? '/autocrud' : `/autocrud/site/${site}`);
  const at = (site, table) =>
    site === 'default' ? `/autocrud/db/${table}` : `${home(site)}/schema/db/source/${table}`;
  const send = (method, path, body?, headers: object = ann) =>
    request(app, method, path, body, headers);
  const calls = (site, table) => tableCalls(app, home(site), table, ann);
  const writes = () => db.statements.filter((text) => /^(INSERT|UPDATE|DELETE)/.test(text));

  /** The status of every route of a table. */
  async function statuses(base: string, headers: object = ann) {
    const routes = {
      page: ['GET', ''],
      browse: ['GET', '/browse'],
      list: ['GET', '/rows'],
      get: ['GET', '/rows/102'],
      export: ['GET', '/export?format=csv'],
      import: ['POST', '/import', [{ id: 102 }]],
      create: ['POST', '/rows', {}],
      update: ['PUT', '/rows/102', {}],
      destroy: ['DELETE', '/rows/102'],
    };
    const found = {};
    for (const [name, [method, path, body]] of Object.entries(routes))
      found[name] = (await send(method, base + path, body, headers)).status;
    return found as Record<keyof typeof routes, number>;
  }
  const every = async (base, headers?) => [
    ...new Set(Object.values(await statuses(base, headers))),
  ];

  describe('guards', () => {
    it('refuse a stranger on every route, whether or not the table exists', async () => {
      for (const base of [
        at('default', 'topic'),
        at('default', 'nothing'),
        at('plain', 'topic'),
        at('boss', 'topic'),
      ])
        expect([base, await every(base, {})]).toEqual([base, [401]]);
      for (const path of ['/autocrud', '/autocrud/browse', '/autocrud/db', home('plain')])
        expect((await send('GET', path, undefined, {})).status).toBe(401);
      expect(db.statements).toEqual([]);
    });

    it("of a site hold beside the module's, also for a page that is open already", async () => {
      expect(await every(at('boss', 'topic'))).toEqual([403]);
      const boss = await tableCalls(app, home('boss'), 'customer', { 'x-user': 'boss' });
      expect((await boss.call(['grid'], 'read', {})).result.value.rows[0].secret).toBe('hush-1');
      boss.page.headers['x-user'] = 'ann';
      expect((await boss.call(['grid'], 'read', {})).type).toBe('exception');
    });

    it('leave writes from other sites no way in', async () => {
      const headers = { ...ann, 'sec-fetch-site': 'cross-site' };
      expect(await statuses(at('default', 'topic'), headers)).toMatchObject({
        import: 403,
        create: 403,
        update: 403,
        destroy: 403,
      });
      expect(writes()).toEqual([]);
    });
  });

  describe('hidden', () => {
    it('answers for a table or a database as if it did not exist', async () => {
      for (const base of [
        at('default', 'region'),
        at('default', 'nothing'),
        at('none', 'topic'),
        at('nowhere', 'topic'),
        '/autocrud/site/default/schema/db/source/region',
      ])
        expect([base, await every(base)]).toEqual([base, [404]]);
      for (const hidden of [await calls('default', 'region'), await calls('none', 'topic')]) {
        expect((await hidden.load()).code).toBe('NOT_FOUND');
        expect((await hidden.call(['grid'], 'read', {})).code).toBe('NOT_FOUND');
      }
      expect((await (await calls('none', 'topic')).page.call('tables', 'db')).code).toBe(
        'NOT_FOUND',
      );
    });

    it('keeps a table out of menus, links and labels', async () => {
      const customer = await calls('default', 'customer');
      const seen = [
        customer.page.html,
        (await send('GET', '/autocrud/db/browse')).text,
        (await send('GET', `${at('default', 'customer')}/browse`)).text,
        JSON.stringify([
          await customer.load(),
          await customer.load('grid', { name: 'editWindow', context: { key: '101' } }),
          await customer.call(['grid'], 'read', {}),
          await customer.call(['grid'], 'consequences', ['101']),
        ]),
      ].join();
      expect(seen).toContain('Ada');
      expect(seen).not.toMatch(/North|"name":"region"|"table":"line"|>(region|line)</);
      expect((await customer.call(['grid'], 'follow', '101', 'region')).code).toBe('NOT_FOUND');
      expect(
        (await customer.call(['grid', 'addWindow', 'content'], 'choices', ['region'])).code,
      ).toBe('NOT_FOUND');
      const filter = JSON.stringify([{ property: 'region.name', value: 'North' }]);
      for (const route of ['rows', 'browse'])
        expect(
          (await send('GET', `${at('default', 'customer')}/${route}?filter=${filter}`)).status,
        ).toBe(400);
    });
  });

  describe('createAllowed, updateAllowed and deleteAllowed', () => {
    it('pass down from site to database to table on the routes', async () => {
      expect(await statuses(at('careful', 'sale'))).toMatchObject({
        list: 200,
        export: 200,
        import: 403,
        create: 403,
        update: 403,
        destroy: 403,
      });
      expect(writes()).toEqual([]);
      expect(await statuses(at('careful', 'topic'))).toMatchObject({
        create: 403,
        update: 200,
        destroy: 200,
      });
      expect(await statuses(at('default', 'sale'))).toMatchObject({
        create: 400,
        update: 200,
        destroy: 200,
      });
    });

    it('hold for calls to grids, forms and related rows, and take the buttons away', async () => {
      const sale = await calls('careful', 'sale');
      const { actions } = (await sale.load('grid')).result.component.value;
      expect(actions).toMatchObject({ add: null, edit: null, duplicate: null, delete: null });
      expect((await sale.call(['grid'], 'destroyRows', ['101'])).result.value[0].failure.code).toBe(
        'FORBIDDEN',
      );
      expect(
        (await sale.call(['grid'], 'saveRows', [{ key: '101', values: { total: '1' } }])).code,
      ).toBe('FORBIDDEN');
      for (const name of ['addWindow', 'editWindow', 'multiEditWindow'])
        expect((await sale.load('grid', { name, context: { key: '101' } })).code).toBe(
          'UNKNOWN_CHILD',
        );

      const customer = await calls('careful', 'customer');
      for (const index of [0, 1, 2]) {
        const detail = { name: 'detail', context: { index, masterKeys: ['101'] } };
        const { rows } = (await customer.call([detail], 'read', {})).result.value;
        expect(
          (await customer.call([detail], 'destroyRows', [rows[0]._key])).result.value[0].failure
            .code,
        ).toBe('FORBIDDEN');
      }
      expect(writes()).toEqual([]);
    });

    it("of a junction hold for the links that another table's form edits", async () => {
      const form = ['grid', { name: 'editWindow', context: { key: '101' } }, 'content'];
      const change = { key: '101', values: { 'topic._key': [102] } };
      await (await calls('careful', 'customer')).call(form, 'save', change);
      expect(writes()).toEqual([]);
      await (await calls('default', 'customer')).call(form, 'save', change);
      expect(await db.texts('topic_id', 'interest')).toEqual(['102']);
    });

    it("bind a table's own component, whatever that allows", async () => {
      const line = await calls('careful', 'line');
      expect((await line.load('grid')).result.component.value.type).toBe('OwnGrid');
      expect((await line.call(['grid'], 'read', {})).result.value.rows[0]).not.toHaveProperty(
        'item',
      );
      expect((await line.call(['grid'], 'destroyRows', ['101'])).result.value[0].failure.code).toBe(
        'FORBIDDEN',
      );
    });
  });

  describe('columns, headings and exclude', () => {
    const base = at('default', 'customer');

    it('pick and name the columns of the page without JavaScript', async () => {
      const { text } = await send('GET', `${base}/browse`);
      expect([...text.matchAll(/<th\b.*?>([^<>]+)</g)].map(([, heading]) => heading)).toEqual([
        'city',
        'Who',
      ]);
    });

    it('keep an excluded column from being read, probed or written', async () => {
      const customer = await calls('default', 'customer');
      const filter = [{ property: 'secret', operator: 'like', value: 'hush' }];
      const sort = [{ property: 'secret' }];
      const answers = [
        await send('GET', `${base}/rows`),
        await send('GET', `${base}/rows/101`),
        await send('GET', `${base}/export?format=csv`),
        await send('GET', `${base}/browse?row=101`),
        await send('PUT', `${base}/rows/101`, { city: 'Voss' }),
        await customer.call(['grid'], 'read', {}),
        await customer.load('grid', { name: 'editWindow', context: { key: '101' } }),
      ];
      expect(JSON.stringify(answers)).not.toMatch(/hush|secret/);
      for (const path of [
        `rows?filter=${JSON.stringify(filter)}`,
        `rows?sort=${JSON.stringify(sort)}`,
        `browse?filter=${JSON.stringify(filter)}`,
        'browse?sort=secret',
      ])
        expect([path, (await send('GET', `${base}/${path}`)).status]).toEqual([path, 400]);
      for (const query of [{ filter }, { sort }])
        expect((await customer.call(['grid'], 'read', query)).code).toBe('INVALID_INPUT');
      expect((await send('GET', `${base}/rows?search=hush`)).body.total).toBe(0);
      expect((await send('GET', `${base}/browse?search=hush`)).text).not.toContain('Ada');
      expect((await send('PUT', `${base}/rows/101`, { secret: 'x' })).status).toBe(400);
      expect((await send('POST', `${base}/import`, [{ id: 101, secret: 'x' }])).status).toBe(400);
      expect((await send('GET', `${base}/export?filter=${JSON.stringify(filter)}`)).status).toBe(
        400,
      );
      await customer.call(
        ['grid', { name: 'editWindow', context: { key: '101' } }, 'content'],
        'save',
        { key: '101', values: { secret: 'x' } },
      );
      expect(await db.texts('secret', 'customer WHERE id = 101')).toEqual(['hush-1']);
    });
  });

  it('closes export and import, on routes and in grids', async () => {
    expect(await statuses(at('closed', 'topic'))).toMatchObject({
      list: 200,
      export: 403,
      import: 403,
    });
    expect(await statuses(at('closed', 'line'))).toMatchObject({ export: 200, import: 403 });
    const topic = await calls('closed', 'topic');
    expect((await topic.call(['grid'], 'exportRows', 'csv', {}, ['title'])).code).toBe('FORBIDDEN');
    expect((await topic.load('grid', 'importWindow')).code).toBe('UNKNOWN_CHILD');
  });

  it('imports no row that the site would not let a form write', async () => {
    const { body } = await send('POST', `${at('careful', 'topic')}/import`, [
      { id: 101, title: 'Go' },
      { title: 'New' },
    ]);
    expect(body.errors).toEqual([{ row: 2, message: 'You may not create rows of topic.' }]);
    expect(writes()).toEqual([]);
  });

  it('serves only pages without JavaScript where that is the front end, and no write', async () => {
    expect(await statuses(at('plain', 'topic'))).toMatchObject({
      page: 200,
      browse: 200,
      import: 403,
      create: 403,
      update: 403,
      destroy: 403,
    });
    for (const path of [home('plain'), at('plain', 'topic')]) {
      const { text, headers } = await send('GET', path);
      expect(text).toContain(path === home('plain') ? '>topic<' : '>Chess<');
      expect(text).not.toContain('<script');
      expect(headers.get('content-security-policy')).not.toContain('script-src');
    }
  });

  it("speaks to Ext's REST proxy, with conflicts and errors by field", async () => {
    const base = `${at('default', 'sale')}/rows`;
    const query = new URLSearchParams({
      start: '1',
      limit: '1',
      sort: '[{"property":"total","direction":"DESC"}]',
      filter: '[{"property":"total","operator":"gt","value":5}]',
    });
    expect((await send('GET', `${base}?${query}`)).body).toMatchObject({
      success: true,
      total: 2,
      data: [{ _key: '101', id: 101, customer_id: 101, total: '12.50' }],
    });
    expect(await send('PUT', `${base}/101`, { total: '1', _was: { total: '2' } })).toMatchObject({
      status: 409,
      body: { success: false },
    });
    expect(await send('POST', base, { customer_id: 7 })).toMatchObject({
      status: 400,
      body: { success: false, errors: { customer_id: [expect.any(String)] } },
    });
    expect((await send('GET', `${at('default', 'big_sale')}/rows`)).body.data[0]).toEqual({
      id: 101,
      total: '12.50',
    });
  });
});
