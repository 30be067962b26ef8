import { Component, ExtComponent } from 'nestjs-ext-components';
import { Column, DataSource, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import {
  AdminScreen,
  FILL_SHOP,
  request,
  SHOP,
  startAdmin,
  useAdmin,
} from '../support/autocrud.js';
import { eventually, useBrowser } from '../support/browser.js';
import { TestDatabase, useDatabase } from '../support/databases.js';
import { ENTITIES, fillLibrary } from '../support/library.js';

@Component({ defaults: { html: 'Our own view' } })
class OwnView extends ExtComponent {}

const browser = useBrowser();
const db = useDatabase('sqlite', SHOP, FILL_SHOP);
const tables = {
  customer: { columns: ['city', 'name'], headings: { name: 'Who' }, exclude: ['secret'] },
  topic: { component: OwnView },
};
const app = useAdmin(
  db,
  { sites: { default: {}, narrow: { databases: { db: { tables } } } } },
  { providers: [OwnView] },
);
const open = (path, target = app) => AdminScreen.open(browser, target, path);
const withFilter = (table, property, value) =>
  `/autocrud/db/${table}?filter=${JSON.stringify([{ property, operator: 'eq', value }])}`;

describe('the application', () => {
  it('lists the tables of a single database at once, and finds one by typing', async () => {
    const admin = await open('/autocrud');
    expect(await admin.entries()).toEqual([
      'big_sale',
      'customer',
      'interest',
      'line',
      'region',
      'sale',
      'topic',
    ]);
    await admin.type('findTable', 'SALE');
    await eventually(async () => expect(await admin.entries()).toEqual(['sale', 'big_sale']));
    await admin.key('Enter');
    await admin.settled();
    await admin.grid.shows('Total', ['12.50', '3.00', '40.00']);
    expect([admin.path, await admin.page.title()]).toEqual([
      '/autocrud/db/sale',
      'sale · db · AutoCRUD',
    ]);
  });

  it('asks for the database first when there are several', async () => {
    const other = await new TestDatabase('sqlite').open(['CREATE TABLE memo (id SERIAL_KEY)']);
    const admin = await open(
      '/autocrud',
      await startAdmin(db, { databases: [{ dataSource: DataSource, name: 'db' }, other.location] }),
    );
    expect(await admin.entries()).toEqual(['db', 'test']);
    await admin.choose('test');
    await admin.choose('memo');
    expect(admin.path).toBe('/autocrud/test/memo');
    await admin.page.goBack();
    await admin.page.goBack();
    await eventually(async () => expect(await admin.entries()).toEqual(['db', 'test']));
  });

  it('opens tables in tabs, and goes back and forward without loading the page again', async () => {
    const admin = await open('/autocrud/db/line');
    await admin.choose('topic');
    await admin.choose('big_sale');
    await admin.choose('topic');
    expect((await admin.tabs()).slice(0, 3)).toEqual(['line', 'topic', 'big_sale']);
    await admin.page.goBack();
    await admin.settled();
    await admin.grid.shows('Total', ['12.50', '40.00']);
    await admin.page.goBack();
    await admin.page.goBack();
    await admin.settled();
    await admin.grid.shows('Item', ['Tea', 'Cup', 'Jam']);
    await admin.page.goForward();
    await admin.settled();
    await admin.grid.shows('Title', ['Sailing', 'Chess']);
    expect(admin.tab.urls.filter((url) => url.includes('/autocrud/'))).toHaveLength(1);
  });

  it('has URLs for a filter and for a row', async () => {
    const admin = await open('/autocrud/db/customer');
    await admin.grid.filter('Name', { like: 'b' });
    await admin.reload();
    await admin.grid.shows('Name', ['Bo']);
    await admin.grid.press('Clear filters');
    expect(admin.path).toBe('/autocrud/db/customer');

    await admin.grid.select('Cy');
    await admin.grid.openMenu('Go to');
    await admin.menu('This row alone');
    expect(admin.path).toBe('/autocrud/db/customer?row=103');
    await admin.reload();
    await admin.grid.shows('Name', ['Cy']);
  });

  it.each([
    ['?row=7', /no such row/],
    ['?filter=x', /not a JSON list/],
    ['?filter=[{"property":"nope","value":1}]', /nope/],
  ])('says what is wrong with the URL %s', async (query, message) => {
    await (await open(`/autocrud/db/topic${query}`)).notified(message);
  });

  it('follows a foreign key, and shows the rows that refer to the one it finds', async () => {
    const admin = await open('/autocrud/db/line');
    await admin.grid.shows('Sale', ['sale: id(101)', 'sale: id(101)', 'sale: id(102)']);
    await (await admin.grid.cell('Sale', 0)).locator('a').click();
    await admin.settled();
    expect(admin.path).toBe(withFilter('sale', 'id', 101));
    await admin.grid.shows('Customer', ['Ada']);
    await admin.detail.shows('Item', ['Tea', 'Cup']);

    await admin.detail.press('Add');
    await admin.window.type('item', 'Pot');
    await admin.window.press('OK');
    expect(await db.texts('sale_id', "line WHERE item = 'Pot'")).toEqual(['101']);
  });

  it('asks for no generated key, offers defaults, fits editors to texts, and edits links', async () => {
    const admin = await open('/autocrud/db/customer');
    await admin.grid.press('Add');
    const form = admin.window;
    expect(await form.labels()).toEqual(['Name', 'City', 'Secret', 'Region', 'Sponsor', 'Topic']);
    expect(await form.value('City')).toBe('Oslo');
    const tags = await Promise.all(
      ['name', 'city'].map((name) => form.input(name).evaluate(({ tagName }) => tagName)),
    );
    expect(tags).toEqual(['INPUT', 'TEXTAREA']);
    await form.type('name', 'Di');
    await form.pick('Topic', 'Chess');
    await form.input('name').click();
    await form.press('OK');
    await admin.grid.shows('City', ['Bergen', 'Alta', '', 'Oslo']);
    expect(await db.texts('topic_id', 'interest WHERE customer_id > 103')).toEqual(['102']);
  });

  it('searches, sorts and pages', async () => {
    await db.query(
      "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 52) INSERT INTO topic SELECT i, printf('T%02d', i) FROM n",
    );
    const { grid } = await open('/autocrud/db/topic');
    await grid.sortBy('Title');
    await grid.root.locator('.x-tbar-page-next').click();
    await grid.shows('Title', ['T49', 'T50', 'T51', 'T52']);
    await grid.type('quickSearch', 'sail');
    await grid.shows('Title', ['Sailing']);
  });

  it('says what goes with a row before deleting it, or what prevents that', async () => {
    const admin = await open('/autocrud/db/region');
    await admin.grid.select('North');
    await admin.grid.press('Delete');
    await admin.answer('OK', /cannot be deleted.*2 in customer/s);

    await admin.choose('sale');
    await admin.grid.select('12.50');
    await admin.grid.press('Delete');
    await admin.answer('Yes', /will be deleted with it.*2 in line/s);
    expect(await db.texts('item', 'line')).toEqual(['Jam']);
  });

  it("keeps in the form the columns that a site's list leaves out, and shows a table's own component", async () => {
    const admin = await open('/autocrud/site/narrow/schema/db/source/customer');
    expect(await admin.grid.headers()).toEqual(['City', 'Who']);
    await admin.grid.press('Add');
    expect(await admin.window.labels()).toEqual(['Who', 'City', 'Region', 'Sponsor', 'Topic']);
    await admin.window.press('Cancel');
    await admin.choose('topic');
    await admin.sees('Our own view');
    expect(admin.path).toBe('/autocrud/site/narrow/schema/db/source/topic');
  });

  it('shows markup in names and values as text, without a policy to stop it', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const own = await new TestDatabase('sqlite').open([
      `CREATE TABLE "${markup}" (id SERIAL_KEY, name TEXT, "${markup}" INT REFERENCES "${markup}" (id))`,
      `INSERT INTO "${markup}" VALUES (1, '${markup}', NULL), (2, 'b', 1)`,
    ]);
    const other = await startAdmin(own, {
      components: { csp: false },
      sites: { default: { title: markup } },
    });
    const admin = await open('/autocrud', other);
    await admin.choose(markup);
    await (await admin.grid.cell('Name', 0)).click();
    await admin.grid.openMenu('Go to');
    await admin.key('Escape');
    await admin.grid.press('Delete');
    await admin.answer('OK', new RegExp('1 in <img'));
    expect(await admin.page.locator('img[src=x]').count()).toBe(0);
    expect(
      (await request(other, 'GET', `${admin.page.url().slice(other.url.length)}/browse`)).text,
    ).not.toContain('<img');
  });
});

describe('with entities', () => {
  @Entity('by_getter')
  class ByGetter {
    @PrimaryGeneratedColumn() id: number;
    @Column('varchar') name: string;
    get displayName() {
      return `Dr ${this.name}`;
    }
    toString() {
      return 'unused';
    }
  }
  @Entity('by_string')
  class ByString {
    @PrimaryGeneratedColumn() id: number;
    @Column('varchar') name: string;
    toString() {
      return `[${this.name}]`;
    }
  }
  @Entity('holder')
  class Holder {
    @PrimaryGeneratedColumn() id: number;
    @ManyToOne(() => ByGetter) first: ByGetter;
    @ManyToOne(() => ByString) second: ByString;
  }

  const rows = [
    "INSERT INTO by_getter VALUES (1, 'No')",
    "INSERT INTO by_string VALUES (1, 'x')",
    'INSERT INTO holder VALUES (1, 1, 1)',
  ];
  const own = useDatabase('sqlite', rows, [], {
    entities: [...ENTITIES, ByGetter, ByString, Holder],
  });
  const other = useAdmin(own);

  it('names a related row by displayName, or else by toString', async () => {
    const { grid } = await open('/autocrud/db/holder', other);
    await grid.shows('First', ['Dr No']);
    await grid.shows('Second', ['[x]']);
    expect((await request(other, 'GET', '/autocrud/db/holder/browse')).text).toMatch(
      />Dr No<.*>\[x\]</,
    );
  });

  it('lists the rows across a many-to-many relation, and says that deleting removes their links', async () => {
    await fillLibrary(own, { tag: [{ label: 'old' }], book_tag: [{ bookId: 2, tagId: 1 }] });
    const admin = await open('/autocrud/db/tag?row=1', other);
    await admin.detail.shows('Title', ['Damian']);
    await admin.grid.press('Delete');
    await admin.answer('No', /Links that will be removed.*1 in book/s);
  });
});

describe('the pages without JavaScript', () => {
  it('page, sort, search and follow keys by links alone', async () => {
    const { page } = await browser.newTab();
    const column = (index) => page.locator(`tbody td:nth-child(${index})`).allInnerTexts();
    const click = async (name) => {
      await page.getByRole('link', { name, exact: true }).first().click();
      await page.waitForLoadState();
    };
    await page.goto(`${app.url}/autocrud/browse`);
    await click('customer');
    expect(await column(2)).toEqual(['Ada', 'Bo', 'Cy']);
    await page.goto(`${page.url()}?rows=2`);
    await click('name');
    await click('name');
    expect(await column(2)).toEqual(['Cy', 'Bo']);
    await click('Next');
    expect(await column(2)).toEqual(['Ada']);
    await page.getByRole('searchbox').fill('alta');
    await page.getByRole('button').click();
    await eventually(async () => expect(await column(2)).toEqual(['Bo']));
    await click('North');
    expect(await column(2)).toEqual(['North']);
    expect(await page.locator('script').count()).toBe(0);
  });

  it.each(['page=0', 'rows=x', 'rows=5001', 'dir=up&sort=name', 'filter=%5B'])(
    'refuse %s',
    async (query) => {
      expect([400, 413]).toContain(
        (await request(app, 'GET', `/autocrud/db/customer/browse?${query}`)).status,
      );
    },
  );
});
