import { UseGuards, ValidationPipe } from '@nestjs/common';
import { ExtDataModule, ExtResource, Resource } from 'nestjs-ext-components/data';
import { DirectModule } from 'nestjs-ext-components/direct';
import { map } from 'rxjs';
import { DataSource } from 'typeorm';
import { serve } from '../support/app.js';
import { DATABASES, useDatabase, where } from '../support/databases.js';
import { failure } from '../support/driver.js';
import { post, rpc } from '../support/wire.js';

const isBoss = ({ user }) => user?.id === 'boss';
const only = (id) => ({
  canActivate: (context) => context.switchToHttp().getRequest().headers['x-user'] === id,
});

@Resource({
  table: 'note',
  rest: 'notes',
  direct: 'App.Notes',
  fields: [
    'id',
    'title',
    'body',
    'owner',
    'rating',
    'pin',
    'folder_id',
    'folder.name',
    'parent.secret',
    'parent.rating',
  ],
  exclude: ['secret'],
  listFields: ['id', 'title', 'rating', 'folder.name'],
  attributes: {
    rating: { read: isBoss },
    pin: { read: false, write: true },
    body: { write: isBoss },
  },
  scope: (context) => (isBoss(context) ? {} : { owner: context.user?.id }),
  relations: { folder: { label: 'name', scope: { shared: true } } },
})
class Notes extends ExtResource {}

@Resource({
  table: 'note',
  rest: 'archive',
  direct: 'Archive',
  readOnly: true,
  permissions: { read: isBoss, create: ({ user }) => user?.id === 'ann' },
  envelope: { root: 'items', message: 'why' },
})
class Archive extends ExtResource {}

@Resource({ table: 'note', rest: 'guarded', direct: 'Guarded' })
@UseGuards({
  canActivate: (context) => Boolean(context.switchToHttp().getRequest().headers['x-user']),
})
class Guarded extends ExtResource {
  configure() {
    return { fields: ['title'] };
  }
  @UseGuards(only('boss')) destroy(keys, context) {
    return super.destroy(keys, context);
  }
}

@Resource({ table: 'folder', direct: 'Folders' })
class Folders extends ExtResource {}

@Resource({
  table: 'note',
  rest: 'threads',
  direct: 'Threads',
  fields: ['title', 'parent_id', 'parent.title'],
  scope: ({ user }) => ({ owner: user.id }),
  relations: { parent: { label: 'title' } },
})
class Threads extends ExtResource {}

/** The same five operations over either protocol, each resolving to the reply's envelope. */
function clientFor(protocol, url, user, [path, action] = ['notes', 'App.Notes']) {
  const headers = { 'content-type': 'application/json', ...(user && { 'x-user': user }) };
  const rest = async (method, rest, body?) => {
    const response = await fetch(`${url}/ext/data/${path}/${rest}`, {
      method,
      headers,
      body: body && JSON.stringify(body),
    });
    const reply = await response.json();
    expect(response.ok).toBe(reply.success);
    return reply;
  };
  const direct = async (method, ...args) =>
    (await post(`${url}/ext/api/router`, rpc(action, method, args), headers)).body.result;
  const single = (reply) => ({ ...reply, ...(reply.data && { data: reply.data[0] }) });
  const search = (params) =>
    new URLSearchParams(
      Object.entries(params).map(([name, value]) => [
        name,
        typeof value === 'string' ? value : JSON.stringify(value),
      ]),
    );
  return protocol === 'REST'
    ? {
        list: (params = {}) => rest('GET', `rows?${search(params)}`),
        item: (key) => rest('GET', `rows/${key}`),
        choices: (name) => rest('GET', `choices/${name}`),
        create: (row) => rest('POST', 'rows', row),
        update: (key, row) => rest('PUT', `rows/${key}`, row),
        destroy: (key) => rest('DELETE', `rows/${key}`),
      }
    : {
        list: (params = {}) => direct('list', params),
        item: (key) => direct('item', key),
        choices: (name) => direct('choices', name, {}),
        create: (row) => direct('create', row).then(single),
        update: (_key, row) => direct('update', { ...row, _key }).then(single),
        destroy: (_key) => direct('destroy', { _key }),
      };
}

describe.each(DATABASES)('on %s', (kind) => {
  const db = useDatabase(
    kind,
    [
      'CREATE TABLE folder (id INT PRIMARY KEY, name VARCHAR(20), shared BOOLEAN)',
      `CREATE TABLE note (id SERIAL_KEY, title VARCHAR(20) NOT NULL, body TEXT, owner VARCHAR(9), rating INT, pin VARCHAR(9), secret TEXT, folder_id INT, parent_id INT,
      FOREIGN KEY (folder_id) REFERENCES folder (id), FOREIGN KEY (parent_id) REFERENCES note (id) ON DELETE SET NULL)`,
      `INSERT INTO folder VALUES (1, 'Shared', TRUE), (2, 'Classified', FALSE)`,
    ],
    [
      'DELETE FROM note',
      `INSERT INTO note VALUES (902, 'Of Bob', 'b', 'bob', 2, '2222', 'classified', 1, NULL), (901, 'Of Ann', 'a', 'ann', 1, '1111', 'classified', 2, 902)`,
    ],
  );
  const table = () => db.query('SELECT * FROM note ORDER BY id');
  const start = (setup?, options?, providers = [Notes, Archive, Guarded, Folders, Threads]) =>
    serve(
      {
        imports: [DirectModule.forRoot(), ExtDataModule.forRoot(options)],
        providers: [...providers, { provide: DataSource, useValue: db.dataSource }],
      },
      setup,
    );

  describe.each([
    ['REST', 'express'],
    ['REST', 'fastify'],
    ['Direct', 'express'],
  ])('over %s on %s', (protocol, platform) => {
    let url, ann, boss;
    beforeAll(async () => {
      ({ url } = await start({ platform }));
      [ann, boss] = ['ann', 'boss'].map((user) => clientFor(protocol, url, user));
    });

    it('lists, shows, creates, updates and destroys', async () => {
      const { data: created } = await ann.create({ title: 'New', folder_id: 1 });
      expect(created).toEqual({
        _key: String(created.id),
        id: created.id,
        title: 'New',
        body: null,
        owner: 'ann',
        folder_id: 1,
        'folder.name': 'Shared',
      });
      expect(
        (await ann.update(created._key, { title: 'Newer', _was: { title: 'New' } })).data.title,
      ).toBe('Newer');
      expect((await ann.item(created._key)).data).toEqual({ ...created, title: 'Newer' });
      expect(await ann.list({ sort: [{ property: 'title' }], limit: 1, page: 1 })).toMatchObject({
        success: true,
        total: 2,
        data: [{ _key: created._key, id: created.id, title: 'Newer', 'folder.name': 'Shared' }],
      });
      expect(
        (await ann.list({ group: { property: 'title', direction: 'DESC' }, query: 'of' })).data,
      ).toEqual([{ _key: '901', id: 901, title: 'Of Ann', 'folder.name': null }]);
      expect((await ann.destroy(created._key)).success).toBe(true);
      expect(await db.texts('id', 'note ORDER BY id')).toEqual(['901', '902']);
    });

    it('reports a missing value and a conflict by field', async () => {
      expect(await ann.create({})).toEqual({
        success: false,
        code: 'INVALID_INPUT',
        message: 'title is required',
        errors: { title: ['title is required'] },
      });
      expect(await ann.update('901', { title: 'Mine', _was: { title: 'Stale' } })).toMatchObject({
        success: false,
        code: 'CONFLICT',
        current: { title: 'Of Ann' },
      });
    });

    it('answers for a row outside the scope exactly as for none', async () => {
      const before = await table();
      for (const attempt of [
        (key) => ann.item(key),
        (key) => ann.update(key, { title: 'Taken' }),
        (key) => ann.update(key, { title: 'x', _was: { title: 'guess' } }),
        (key) => ann.destroy(key),
      ]) {
        const reply = await attempt('902');
        expect(reply).toMatchObject(failure('NOT_FOUND'));
        expect(reply).toEqual(await attempt('999'));
      }
      for (const query of [
        where('id', 'eq', 902),
        { filter: [{ or: [{ property: 'owner', value: 'bob' }] }] },
        { query: 'Bob' },
      ])
        expect(await ann.list(query)).toMatchObject({ total: 0, data: [] });
      expect((await clientFor(protocol, url).list()).total).toBe(0);
      expect(await table()).toEqual(before);
    });

    it('puts no row outside the scope, and points at none', async () => {
      const before = await table();
      expect(await ann.create({ title: 'Planted', owner: 'bob' })).toMatchObject(
        failure('FORBIDDEN', 'outside'),
      );
      expect(await ann.update('901', { owner: 'bob' })).toMatchObject(
        failure('FORBIDDEN', 'outside'),
      );
      expect(await clientFor(protocol, url).create({ title: 'Planted' })).toMatchObject(
        failure('FORBIDDEN'),
      );
      expect(await ann.create({ title: 'New', folder_id: 2 })).toEqual(
        await ann.create({ title: 'New', folder_id: 99 }),
      );
      expect(await table()).toEqual(before);
      expect((await ann.choices('folder')).data).toEqual([{ value: 1, label: 'Shared' }]);
      expect([
        (await ann.list(where('folder.name', 'like', 'Class'))).total,
        (await ann.list({ query: 'Class' })).total,
      ]).toEqual([0, 0]);
      expect(await ann.choices('parent')).toMatchObject(failure('NOT_FOUND'));
    });

    it.each([
      'secret',
      'parent.secret',
      'rating',
      'parent.rating',
      'parent_id',
      'folder.shared',
      'parent.title',
    ])('answers for the hidden field %s exactly as for none', async (name) => {
      const before = await table();
      const attempts = [
        (property) => ann.list(where(property, 'notempty')),
        (property) => ann.list({ sort: [{ property }] }),
        (property) => ann.list({ group: { property } }),
        (property) => ann.create({ title: 'New', [property]: 1 }),
        (property) => ann.update('901', { [property]: 1 }),
        (property) => ann.update('901', { title: 'New', _was: { [property]: 1 } }),
      ];
      for (const attempt of attempts) {
        const reply = await attempt(name);
        expect(reply).toMatchObject(failure('INVALID_INPUT', `no attribute "${name}"`));
        expect(JSON.stringify(reply).replace(name, 'nope')).toBe(
          JSON.stringify(await attempt('nope')),
        );
      }
      expect((await ann.item('901')).data).not.toHaveProperty([name]);
      expect(await table()).toEqual(before);
    });

    it('keeps its scope along a relation to its own table', async () => {
      const threads = clientFor(protocol, url, 'ann', ['threads', 'Threads']);
      expect((await threads.item('901')).data).toEqual({
        _key: '901',
        title: 'Of Ann',
        parent_id: 902,
        'parent.title': null,
      });
      expect((await threads.list(where('parent.title', 'like', 'Bob'))).total).toBe(0);
      expect((await threads.choices('parent')).data).toEqual([{ value: 901, label: 'Of Ann' }]);
      expect(await threads.create({ title: 'Reply', parent_id: 902 })).toMatchObject(
        failure('INVALID_INPUT', 'available row'),
      );
    });

    it('reads and writes fields by user, and writes one that nobody reads', async () => {
      await ann.update('901', { body: 'ignored', pin: '9999' });
      expect(await db.query('SELECT body, pin FROM note WHERE id = 901')).toEqual([
        { body: 'a', pin: '9999' },
      ]);
      expect((await boss.update('901', { body: 'changed', rating: 5 })).data).toMatchObject({
        body: 'changed',
        rating: 5,
        'parent.rating': 2,
      });
      for (const probe of [
        boss.list(where('pin', 'eq', '9999')),
        boss.update('901', { pin: '0', _was: { pin: '9999' } }),
      ])
        expect(await probe).toMatchObject(failure('INVALID_INPUT', 'no attribute "pin"'));
      expect(
        JSON.stringify([
          await boss.list(),
          await boss.item('901'),
          await boss.list({ query: '9999' }),
        ]),
      ).not.toMatch(/9999|classified/);
    });

    it('holds each operation to its permission, in the resource’s own envelope', async () => {
      const [asAnn, asBoss] = ['ann', 'boss'].map((user) =>
        clientFor(protocol, url, user, ['archive', 'Archive']),
      );
      const before = await table();
      for (const attempt of [
        asAnn.list(),
        asAnn.item('901'),
        asAnn.choices('folder'),
        asBoss.create({ title: 'x' }),
        asBoss.update('901', { title: 'x' }),
        asBoss.destroy('901'),
      ]) {
        expect(await attempt).toMatchObject({
          success: false,
          code: 'FORBIDDEN',
          why: expect.stringMatching(/^You may not \w+ rows of note/),
        });
      }
      expect(await table()).toEqual(before);
      expect((await asBoss.list()).items).toHaveLength(2);
      expect(Object.keys([(await asAnn.create({ title: 'Dropped in' })).items].flat()[0])).toEqual([
        '_key',
      ]);
    });

    it('runs the guards of the class and of an overridden method', async () => {
      const as = (user) => clientFor(protocol, url, user, ['guarded', 'Guarded']);
      for (const attempt of [
        as().list(),
        as().item('901'),
        as().create({ title: 'x' }),
        as().update('901', {}),
        as('ann').destroy('901'),
      ])
        expect(await attempt).toMatchObject(failure('FORBIDDEN', 'Guarded'));
      expect((await fetch(`${url}/ext/data/guarded/store`)).status).toBe(403);
      expect((await as('boss').destroy('901')).success).toBe(true);
      expect((await as('ann').list()).data).toEqual([{ _key: '902', title: 'Of Bob' }]);
    });
  });

  describe.each(['express', 'fastify'])('REST on %s', (platform) => {
    const headers = { 'content-type': 'application/json', 'x-user': 'boss' };

    it.each(
      [
        ['GET', 'rows?filter=[', undefined, {}, 400, 'BAD_REQUEST'],
        ['GET', 'rows?limit=9999', undefined, {}, 413, 'LIMIT_EXCEEDED'],
        ['GET', 'rows/abc', undefined, {}, 400, 'INVALID_INPUT'],
        ['GET', `rows/${'9'.repeat(150)}`, undefined, {}, 404, 'NOT_FOUND'],
        ['GET', 'rows/901/more', undefined, {}, 400, 'BAD_REQUEST'],
        ['POST', 'rows', '{"title":', {}, 400, 'BAD_REQUEST'],
        ['POST', 'rows', '[{"title":"x"}]', {}, 400, 'INVALID_INPUT'],
        [
          'POST',
          'rows',
          'title=x',
          { 'content-type': 'application/x-www-form-urlencoded' },
          400,
          'BAD_REQUEST',
        ],
        ['PUT', 'rows/901', `{"body":"${'x'.repeat(5_300_000)}"}`, {}, 413, 'LIMIT_EXCEEDED'],
        ['PUT', 'rows/901', '{"title":"x","_was":{"title":"y"}}', {}, 409, 'CONFLICT'],
        ['PUT', 'rows/901', '{"title":"x"}', { 'sec-fetch-site': 'cross-site' }, 403, 'CROSS_SITE'],
        ['DELETE', 'rows/901', undefined, { origin: 'https://evil.example' }, 403, 'CROSS_SITE'],
        ['POST', 'rows', '{"title":"x"}', { 'idempotency-key': '1' }, 400, 'BAD_REQUEST'],
        ['DELETE', 'rows/null', undefined, {}, 400, 'INVALID_INPUT'],
      ].map((row) => [`${row[0]} ${row[1].slice(0, 20)}`, ...row]),
    )('refuses %s (%#) in its envelope', async (_name, method, path, body, extra, status, code) => {
      const { url } = await start({ platform });
      const before = await table();
      const response = await fetch(`${url}/ext/data/notes/${path}`, {
        method,
        body,
        headers: { ...headers, ...extra },
      });
      expect([response.status, await response.json()]).toMatchObject([
        status,
        { success: false, code, message: expect.any(String), errors: {} },
      ]);
      expect(await table()).toEqual(before);
    });

    it('creates once when a request is sent again', async () => {
      const { url } = await start({ platform });
      const create = (id) =>
        post(
          `${url}/ext/data/notes/rows`,
          { title: 'Once' },
          { ...headers, 'idempotency-key': id.repeat(16) },
        );
      const [first, again, other] = [await create('a'), await create('a'), await create('b')];
      expect([first.status, again.status, again.body]).toEqual([201, 201, first.body]);
      expect(other.body.data.id).not.toBe(first.body.data.id);
      expect(await table()).toHaveLength(4);
    });

    it('lives with the host’s prefix, strict pipe, guard and envelope', async () => {
      const configure = (app) =>
        app
          .setGlobalPrefix('v2')
          .useGlobalPipes(
            new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true, transform: true }),
          )
          .useGlobalGuards(only('boss'))
          .useGlobalInterceptors({
            intercept: (_context, next) => next.handle().pipe(map((data) => ({ wrapped: data }))),
          });
      const { url } = await start({ platform, configure });
      const boss = clientFor('REST', `${url}/v2`, 'boss');
      expect(
        (await boss.update('901', { body: 'x'.repeat(60_000), title: 'Long' })).data.title,
      ).toBe('Long');
      expect(await boss.list()).toMatchObject({ total: 2, data: [{ title: 'Long' }, {}] });
      expect(await clientFor('REST', `${url}/v2`, 'ann').list()).toMatchObject(
        failure('FORBIDDEN'),
      );
      expect(
        (await (await fetch(`${url}/v2/ext/data/notes/store`, { headers })).json()).proxy.url,
      ).toBe('/v2/ext/data/notes/rows');
    });

    it('works in an application that has no body parser', async () => {
      const { url } = await start({ platform, bodyParser: false });
      expect((await clientFor('REST', url, 'ann').create({ title: 'Parsed' })).data.title).toBe(
        'Parsed',
      );
    });
  });

  it('writes a Direct list of rows all or nothing, and loads one by id', async () => {
    const { url } = await start();
    const call = async (method, argument) =>
      (
        await post(`${url}/ext/api/router`, rpc('App.Notes', method, [argument]), {
          'x-user': 'ann',
        })
      ).body.result;
    const before = await table();
    expect(await call('create', [{ title: 'Good' }, { title: null }])).toMatchObject(
      failure('INVALID_INPUT', 'title is required'),
    );
    expect(await call('destroy', [{ _key: '901' }, { _key: '902' }])).toMatchObject(
      failure('NOT_FOUND'),
    );
    for (const record of [{}, { _key: null }])
      expect(await call('update', { title: 'All', ...record })).toMatchObject(
        failure('INVALID_INPUT', 'id is missing'),
      );
    expect(await table()).toEqual(before);
    expect(
      (await call('create', [{ title: 'B' }, { title: 'A' }])).data.map(({ title }) => title),
    ).toEqual(['B', 'A']);
    expect((await call('list', { id: 901 })).data).toMatchObject([{ title: 'Of Ann', body: 'a' }]);
  });

  it('publishes only the protocols that are asked for, under the application’s envelope', async () => {
    const { url, app } = await start(
      {},
      { envelope: { root: 'rows', success: 'ok', total: 'count' }, limits: { rowsPerPage: 1 } },
    );
    expect((await fetch(`${url}/ext/data/Folders/rows`)).status).toBe(404);
    expect((await (await fetch(`${url}/ext/api`)).json()).actions.Folders).toContainEqual({
      name: 'list',
      len: 1,
    });
    expect(
      (await post(`${url}/ext/api/router`, rpc('Folders', 'list', [{}]))).body.result,
    ).toMatchObject({ ok: true, count: 2, rows: [{ name: 'Shared' }] });
    expect(
      (await (await fetch(`${url}/ext/data/archive/store`)).json()).proxy.reader,
    ).toMatchObject({ rootProperty: 'items', successProperty: 'ok', messageProperty: 'why' });
    expect((await (await app.get(Notes).rows({ user: { id: 'bob' } })).list()).rows).toMatchObject([
      { title: 'Of Bob' },
    ]);
  });

  it.each([
    [{ table: 'nope' }, 'There is no table "nope"'],
    [{ table: 'note', fields: ['nope'] }, '"fields" names "nope"'],
    [{}, 'either "model" or "table"'],
    [{ table: 'note', rest: 'Notes' }, 'Another resource'],
  ])('stops start-up at %j', async (metadata, message) => {
    @Resource(metadata)
    class Faulty extends ExtResource {}
    await expect(start({}, {}, [Notes, Faulty])).rejects.toThrow(
      new RegExp(`Faulty cannot be published.*${message}`),
    );
  });
});
