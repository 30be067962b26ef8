import { AutoCrudModule } from 'nestjs-ext-components/autocrud';
import { DataSource } from 'typeorm';
import { type AppSetup, serve, type TestApp } from './app.js';
import type { useBrowser } from './browser.js';
import type { TestDatabase } from './databases.js';
import { Screen } from './widgets.js';
import { JSON_HEADERS, WirePage } from './wire.js';

/** A small shop, with a cascade, a refusal, a self-reference, a junction and a view. */
export const SHOP = [
  'CREATE TABLE region (id SERIAL_KEY, name VARCHAR(40) NOT NULL)',
  `CREATE TABLE customer (id SERIAL_KEY, name VARCHAR(40) NOT NULL, city VARCHAR(41) DEFAULT 'Oslo', secret VARCHAR(20),
    region_id INT, sponsor INT, FOREIGN KEY (region_id) REFERENCES region (id),
    FOREIGN KEY (sponsor) REFERENCES customer (id) ON DELETE SET NULL)`,
  'CREATE TABLE sale (id SERIAL_KEY, customer_id INT NOT NULL, total DECIMAL(8, 2), FOREIGN KEY (customer_id) REFERENCES customer (id) ON DELETE CASCADE)',
  'CREATE TABLE line (id SERIAL_KEY, sale_id INT NOT NULL, item TEXT, FOREIGN KEY (sale_id) REFERENCES sale (id) ON DELETE CASCADE)',
  'CREATE TABLE topic (id SERIAL_KEY, title VARCHAR(20))',
  `CREATE TABLE interest (customer_id INT NOT NULL, topic_id INT NOT NULL, PRIMARY KEY (customer_id, topic_id),
    FOREIGN KEY (customer_id) REFERENCES customer (id) ON DELETE CASCADE, FOREIGN KEY (topic_id) REFERENCES topic (id))`,
  'CREATE VIEW big_sale AS SELECT id, total FROM sale WHERE total > 10',
];

const SHOP_TABLES = ['interest', 'topic', 'line', 'sale', 'customer', 'region'];

export const FILL_SHOP = [
  'UPDATE customer SET sponsor = NULL',
  ...SHOP_TABLES.map((table) => `DELETE FROM ${table}`),
  "INSERT INTO region VALUES (101, 'North'), (102, 'South')",
  "INSERT INTO customer VALUES (101, 'Ada', 'Bergen', 'hush-1', 101, NULL), (102, 'Bo', 'Alta', 'hush-2', 101, 101), (103, 'Cy', NULL, NULL, NULL, NULL)",
  'INSERT INTO sale VALUES (101, 101, 12.5), (102, 101, 3), (103, 102, 40)',
  "INSERT INTO line VALUES (101, 101, 'Tea'), (102, 101, 'Cup'), (103, 102, 'Jam')",
  "INSERT INTO topic VALUES (101, 'Sailing'), (102, 'Chess')",
  'INSERT INTO interest VALUES (101, 101)',
];

/** AutoCRUD on one database, named `db`, that is open to everyone unless the options say otherwise. */
export function startAdmin(
  db: TestDatabase,
  options: object = {},
  setup: AppSetup = {},
): Promise<TestApp> {
  const autoCrud = AutoCrudModule.forRoot({
    access: 'public',
    databases: [{ dataSource: DataSource, name: 'db' }],
    ...options,
  });
  const providers = [{ provide: DataSource, useValue: db.dataSource }, ...(setup.providers ?? [])];
  return serve({ imports: [autoCrud], providers, controllers: setup.controllers }, setup);
}

export function useAdmin(db: TestDatabase, options?: object, setup?: AppSetup) {
  const app = {} as TestApp;
  beforeAll(async () => void Object.assign(app, await startAdmin(db, options, setup)));
  return app;
}

export async function request(
  { url }: { url: string },
  method: string,
  path: string,
  body?: unknown,
  headers = {},
) {
  const response = await fetch(url + path, {
    method,
    headers: { ...JSON_HEADERS, ...headers },
    body: body instanceof Uint8Array ? body : JSON.stringify(body),
    redirect: 'manual',
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  const text = bytes.toString();
  const isJson = response.headers.get('content-type')?.includes('json');
  return {
    status: response.status,
    headers: response.headers,
    bytes,
    text,
    body: isJson && JSON.parse(text),
  };
}

/** Hand-made calls to the components of one table's tab. A step is a name, or a name with its context. */
export async function tableCalls(app: TestApp, root: string, table: string, headers?) {
  const page = await WirePage.open(app, root, headers);
  const pathOf = (steps) => [
    { name: 'table', context: { database: 'db', table } },
    ...steps.map((step) => (typeof step === 'string' ? { name: step } : step)),
  ];
  return {
    page,
    call: (steps: unknown[], endpoint: string, ...args: unknown[]) =>
      page.send(page.envelope(endpoint, args, { path: pathOf(steps) })),
    load: (...steps: unknown[]) =>
      page.send({ ...page.envelope('', [], { path: pathOf(steps) }), method: 'load' }),
  };
}

/** The application in a browser. */
export class AdminScreen extends Screen {
  static async open(browser: ReturnType<typeof useBrowser>, app: TestApp, path: string) {
    const screen = new AdminScreen(await browser.open(app, path));
    await screen.settled();
    return screen;
  }

  get list() {
    return new Screen(this.tab, this.page.locator('.autocrud-list'));
  }

  /** The grid of the active tab. */
  get grid() {
    return new Screen(this.tab, this.page.locator('.x-grid[id$="__grid"]:visible'));
  }

  get detail() {
    return new Screen(this.tab, this.page.locator('.x-grid[id*="__detail-"]:visible'));
  }

  get path() {
    return decodeURIComponent(this.page.url().replace(/^http:\/\/[^/]+/, ''));
  }

  async entries() {
    return (await this.list.root.locator('.x-grid-cell').allInnerTexts()).map((text) =>
      text.trim(),
    );
  }

  tabs() {
    return this.page.locator('.x-tab:visible .x-tab-inner').allInnerTexts();
  }

  async choose(name: string) {
    await this.list.click(name);
    await this.settled();
  }
}
