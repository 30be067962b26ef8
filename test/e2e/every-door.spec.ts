import { Injectable, UnauthorizedException, UseGuards } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { Child, Component, ExtComponent, ExtPages, Panel } from 'nestjs-ext-components';
import {
  createHistoryTable,
  ExtDataModule,
  ExtResource,
  Resource,
} from 'nestjs-ext-components/data';
import { DirectAction, DirectMethod, DirectPoll } from 'nestjs-ext-components/direct';
import * as widgets from 'nestjs-ext-components/widgets';
import { type TestApp } from '../support/app.js';
import { FILL_SHOP, request, SHOP, startAdmin } from '../support/autocrud.js';
import { useDatabase } from '../support/databases.js';
import { rpc, WirePage } from '../support/wire.js';

// Ann may use everything. A stranger, Bob and another site must get nothing, by whichever way.

@Injectable()
class OnlyAnn {
  canActivate(context) {
    const { user } = context.switchToHttp().getRequest();
    if (!user) throw new UnauthorizedException();
    return user.id === 'ann';
  }
}

const TABLE = { table: 'customer' };
const CHILDREN = {
  grid: {
    component: widgets.Grid,
    ...TABLE,
    editing: 'both',
    export: true,
    import: true,
    history: true,
    live: true,
    persistent: true,
  },
  tree: { component: widgets.Tree, ...TABLE },
  form: { component: widgets.PagingForm, ...TABLE },
  chart: { component: widgets.Chart, ...TABLE, groupBy: 'city' },
  builder: { component: widgets.QueryBuilder, ...TABLE },
  search: { component: widgets.SearchPanel, ...TABLE },
  tabs: { component: widgets.TabPanel },
  window: { component: widgets.Window },
};

/** It has no guard, so that only the binding of its page to Ann protects it. */
@Component()
class Desk extends ExtComponent {
  @Child(() => Panel) unused() {
    return {};
  }
  override onMissingChild(name) {
    return CHILDREN[name];
  }
}

@Resource({
  ...TABLE,
  rest: 'customers',
  direct: 'Customers',
  relations: { region: { label: 'name' } },
})
@UseGuards(OnlyAnn)
class Customers extends ExtResource {}

@DirectAction()
@UseGuards(OnlyAnn)
class Tools {
  @DirectMethod() ping() {}
  @DirectPoll() news() {
    return [];
  }
}

const db = useDatabase('sqlite', SHOP, FILL_SHOP);
const ann = { 'x-user': 'ann' };
let app: TestApp, desk: WirePage, admin: WirePage;

beforeAll(async () => {
  await createHistoryTable(db.dataSource);
  const configure = (nest) =>
    nest.getHttpAdapter().get('/desk', (req, res) => nest.get(ExtPages).send(req, res, Desk));
  app = await startAdmin(
    db,
    { access: undefined, guards: [OnlyAnn], imports: [ExtDataModule.forRoot()] },
    { providers: [Desk, Customers, Tools], configure },
  );
  desk = await WirePage.open(app, '/desk', ann);
  admin = await WirePage.open(app, '/autocrud', desk.headers);
});

/** Each has Ann's browser cookie and her page tokens. */
const INTRUDERS: [string, () => object, RegExp][] = [
  [
    'a stranger',
    () => ({ cookie: desk.headers.cookie }),
    /UNAUTHENTICATED|SESSION_EXPIRED|Unauthorized/,
  ],
  [
    'another user',
    () => ({ ...desk.headers, 'x-user': 'bob' }),
    /FORBIDDEN|SESSION_EXPIRED|Forbidden/,
  ],
  [
    'another site',
    () => ({
      ...desk.headers,
      'sec-fetch-site': 'cross-site',
      origin: 'https://elsewhere.example',
    }),
    /CROSS_SITE/,
  ],
];

const TABLE_ROUTES = [
  'GET ',
  'GET /browse',
  'GET /rows',
  'GET /rows/101',
  'GET /export',
  'POST /rows',
  'PUT /rows/101',
  'DELETE /rows/101',
  'POST /import',
];
const ROUTES = [
  ...[
    'GET /autocrud',
    'GET /autocrud/browse',
    'GET /autocrud/db',
    'GET /ext/api/poll/Tools/news',
    'POST /ext/api/poll/Tools/news',
  ],
  ...['/autocrud/db/line', '/autocrud/site/default/schema/db/source/line'].flatMap((base) =>
    TABLE_ROUTES.map((route) => route.replace(' ', ` ${base}`)),
  ),
  ...[
    'GET /rows',
    'GET /rows/101',
    'GET /choices/region',
    'GET /store',
    'POST /rows',
    'PUT /rows/101',
    'DELETE /rows/101',
  ].map((route) => route.replace(' ', ' /ext/data/customers')),
];
/** They hold code and the names of methods. The router, downloads and events are tried below. */
const OPEN =
  /^\/ext\/(api|api\/src|api\/(router|download|events)|assets\/.*|extjs\/.*|data\/client\.js)$/;

const inTable = (...steps) => [
  { name: 'table', context: { database: 'db', table: 'customer' } },
  ...steps.map((name) => ({ name })),
];
const below = (...names) =>
  names.map((name) => ({ name, context: name.endsWith('Window') ? { key: '101' } : {} }));

/** Where each built-in class stands. */
const places = (): Record<string, [WirePage, object[]]> => ({
  ...Object.fromEntries(
    Object.entries(CHILDREN).map(([name, { component }]) => [component.name, [desk, below(name)]]),
  ),
  Form: [desk, below('grid', 'editWindow', 'content')],
  ImportWindow: [desk, below('grid', 'importWindow')],
  HistoryWindow: [desk, below('grid', 'historyWindow')],
  AutoCrudSite: [admin, []],
  TableGrid: [admin, inTable('grid')],
});

function endpointsOf(type): string[] {
  return new MetadataScanner()
    .getAllMethodNames(type.prototype)
    .filter((name) => Reflect.getMetadata('ext-components:endpoint', type.prototype[name]));
}
const types = () =>
  app.app
    .get(DiscoveryService)
    .getProviders()
    .map(({ metatype }) => metatype)
    .filter((type) => type?.prototype && endpointsOf(type).length > 0);

/** Every request: its method, path and body. */
function doors(): [string, string, unknown?][] {
  const calls = types().flatMap((type) => {
    const [page, path] = places()[type.name] ?? [];
    return page ? endpointsOf(type).map((endpoint) => page.envelope(endpoint, [], { path })) : [];
  });
  const loads = Object.values(places())
    .filter(([, path]) => path.length > 0)
    .map(([page, path]) => ({ ...page.envelope('', [], { path }), method: 'load' }));
  const direct = [
    rpc('Tools', 'ping'),
    ...['list', 'item', 'choices', 'create', 'update', 'destroy'].map((method) =>
      rpc('Customers', method, [{}]),
    ),
  ];
  const grid = desk.envelope('exportRows', ['csv', {}, ['name']], { path: below('grid') }).data;
  return [
    ...ROUTES.map(
      (route) => [...route.split(' '), route.startsWith('GET') ? undefined : {}] as any,
    ),
    ...[...calls, ...loads, ...direct].map((body) => ['POST', '/ext/api/router', body] as any),
    ['POST', '/ext/api/download', grid],
  ];
}

it('tries every route and every built-in endpoint', () => {
  const routes = app.app
    .getHttpAdapter()
    .getInstance()
    .router.stack.flatMap(({ route }) => route?.path ?? []);
  const isTried = (path) =>
    ROUTES.some((route) => new RegExp(` ${path.replace('*rest', '.+')}$`).test(route));
  expect(routes.filter((path) => path !== '/desk' && !OPEN.test(path) && !isTried(path))).toEqual(
    [],
  );

  const tried = types()
    .filter(({ name }) => places()[name])
    .flatMap((type) => endpointsOf(type).map((name) => type.prototype[name]));
  expect(
    types().flatMap((type) =>
      endpointsOf(type)
        .filter((name) => !tried.includes(type.prototype[name]))
        .map((name) => `${type.name}.${name}`),
    ),
  ).toEqual([]);
});

it('lets Ann through each, so that a refusal below means something', async () => {
  for (const [method, path, body] of doors()) {
    const { text } = await request(app, method, path, body, desk.headers);
    expect([
      method,
      path,
      body,
      /UNAUTHENTICATED|SESSION_EXPIRED|CROSS_SITE|UNKNOWN_|INTERNAL|may not use/.exec(text)?.[0],
    ]).toEqual([method, path, body, undefined]);
  }
});

it.each(INTRUDERS)(
  'refuses %s at each, before the database hears of it',
  async (who, headers, refusal) => {
    const events = [
      'POST',
      '/ext/api/events',
      [{ id: 1, cursor: '', token: desk.embedding.token, path: below('grid') }],
    ] as const;
    for (const [method, path, body] of [...doors(), events]) {
      const answer = await request(app, method, path, body, headers());
      // A browser keeps the answer to a GET from another site unless a header allows it.
      if (who === 'another site' && method === 'GET')
        expect(answer.headers.get('access-control-allow-origin')).toBeNull();
      else
        expect([method, path, body, answer.text]).toEqual([
          method,
          path,
          body,
          expect.stringMatching(refusal),
        ]);
    }
    expect(
      who === 'another site'
        ? db.statements.filter((text) => !/^\s*SELECT/.test(text))
        : db.statements,
    ).toEqual([]);
  },
);
