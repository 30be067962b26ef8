import { Controller, Get, Header } from '@nestjs/common';
import { ExtDataModule, ExtResource, Resource } from 'nestjs-ext-components/data';
import { DirectModule, ExtError } from 'nestjs-ext-components/direct';
import { DataSource } from 'typeorm';
import { gate, serve } from '../support/app.js';
import { eventually, typeInto, useBrowser } from '../support/browser.js';
import { DATABASES, useDatabase } from '../support/databases.js';

const MARKUP = '<img src=x onerror="window.ran=1"> &amp;';
let held;

@Resource({
  table: 'item',
  rest: 'items',
  direct: 'Shop.Items',
  envelope: { root: 'rows', success: 'ok', message: 'why' },
})
class Items extends ExtResource {
  configure() {
    return {
      async beforeWrite({ entity }) {
        await held?.opened;
        if (entity.name === 'Cursed')
          throw new ExtError('INVALID_INPUT', MARKUP, { errors: { name: [MARKUP] } });
      },
    };
  }
}

/** Stock Ext JS with nothing of ours but the data library's script. */
@Controller()
class StockPage {
  @Get()
  @Header('Content-Type', 'text/html; charset=utf-8')
  page() {
    return '<!doctype html><link rel="icon" href="data:,"><link rel="stylesheet" href="/extjs/classic/theme-classic/resources/theme-classic-all.css"><script src="/extjs/ext-all.js"></script><script src="/ext/data/client.js"></script><body>';
  }
}

const browser = useBrowser();

describe.each(DATABASES)('on %s', (kind) => {
  const pick = (sqlite, postgres, mariadb) => ({ sqlite, postgres, mariadb })[kind];
  const db = useDatabase(
    kind,
    [
      `CREATE TABLE item (code VARCHAR(9) PRIMARY KEY, id BIGINT, name VARCHAR(9) NOT NULL UNIQUE, nick TEXT, qty INT DEFAULT 7, weight DOUBLE PRECISION, price DECIMAL(12,3), flag BOOLEAN, day DATE,
      at ${pick('TIMESTAMPTZ', 'TIMESTAMPTZ', 'TIMESTAMP(6) NULL')})`,
    ],
    [
      'DELETE FROM item',
      `INSERT INTO item (code, id, name, qty, weight, price, day) VALUES ('a/1', 9007199254740993, 'First', 5, 1.239, 1.239, '2025-03-01'), ('b', 9007199254740993, 'Second', NULL, NULL, NULL, NULL)`,
    ],
  );
  const names = () => db.texts('name', 'item ORDER BY name');

  let url;
  beforeAll(async () => {
    const metadata = {
      imports: [DirectModule.forRoot(), ExtDataModule.forRoot()],
      controllers: [StockPage],
      providers: [Items, { provide: DataSource, useValue: db.dataSource }],
    };
    ({ url } = await serve(metadata, {
      configure: (app) => app.useStaticAssets('node_modules/extjs-gpl/build', { prefix: '/extjs' }),
    }));
  });
  beforeEach(() => void (held = undefined));

  describe.each(['rest', 'direct'])('a stock store over %s', (proxy) => {
    async function open(options = {}) {
      const tab = await browser.newTab();
      await tab.goto(url);
      await tab.page.evaluate(
        async ([type, more]) => {
          await new Promise((resolve) => Ext.onReady(resolve));
          const config = await (await fetch(`/ext/data/items/store?proxy=${type}`)).json();
          window.store = Ext.create('Ext.data.Store', { ...config, ...more });
          window.sync = () =>
            new Promise((resolve) =>
              store.sync({
                callback: (batch) =>
                  resolve(batch.getExceptions().map((operation) => ExtData.failureOf(operation))),
              }),
            );
          await new Promise((resolve) => store.on('load', resolve));
        },
        [proxy, options],
      );
      return tab;
    }
    /** Chromium logs each 4xx, which only REST has. */
    const expectRefusal = (tab) => proxy === 'rest' && tab.expectError(/status of 4/);

    it('loads exact values, and sorts, filters and pages on the server', async () => {
      const { page } = await open({ pageSize: 1 });
      expect(
        await page.evaluate(() => [store.$className, store.getTotalCount(), store.first().data]),
      ).toMatchObject([
        'Ext.data.Store',
        2,
        { id: '9007199254740993', price: '1.239', qty: 5, nick: null, flag: null },
      ]);
      const after = (change) =>
        page.evaluate(
          `new Promise((resolve) => { store.on('load', () => resolve(store.collect('name')), null, { single: true }); ${change} })`,
        );
      expect(await after(`store.sort('name', 'DESC')`)).toEqual(['Second']);
      expect(await after('store.nextPage()')).toEqual(['First']);
      expect(
        await after(`store.filter({ property: 'name', operator: 'like', value: 'CON' })`),
      ).toEqual(['Second']);
    });

    it('adds, sets, removes and syncs', async () => {
      const { page } = await open();
      const failures = await page.evaluate(() => {
        store.add([
          { code: 'c', name: 'Third' },
          { code: 'd', name: 'Fourth', qty: 0 },
        ]);
        store.first().set({ name: 'Renamed', qty: null, price: '' });
        store.removeAt(1);
        return sync();
      });
      expect(failures).toEqual([]);
      expect(await db.query('SELECT name, qty, price FROM item ORDER BY code')).toEqual([
        { name: 'Renamed', qty: null, price: null },
        { name: 'Third', qty: 7, price: null },
        { name: 'Fourth', qty: 0, price: null },
      ]);
      expect(
        await page.evaluate(() => [
          store.getModifiedRecords().length,
          store.getById('c').get('name'),
        ]),
      ).toEqual([0, 'Third']);
    });

    it('syncs by itself, once a record is valid', async () => {
      const { page } = await open({ autoSync: true });
      const validity = await page.evaluate(() => {
        const [record] = store.add({ code: 'c' });
        const states = [record.isValid()];
        for (const name of ['Far too long', 'Third'])
          states.push((record.set('name', name), record.isValid()));
        return states;
      });
      expect(validity).toEqual([false, false, true]);
      await eventually(async () => expect(await names()).toEqual(['First', 'Second', 'Third']));
    });

    it('meets a conflict, and keeps what was entered', async () => {
      const tab = await open();
      await db.query(`UPDATE item SET name = 'Theirs' WHERE name = 'First'`);
      const [failure] = await tab.page.evaluate(() => (store.first().set('name', 'Mine'), sync()));
      expect(failure).toMatchObject({
        code: 'CONFLICT',
        message: 'name was changed by someone else meanwhile',
      });
      expect([
        await names(),
        await tab.page.evaluate(() => [store.first().dirty, store.first().get('name')]),
      ]).toEqual([
        ['Second', 'Theirs'],
        [true, 'Mine'],
      ]);
      await expectRefusal(tab);
    });

    it('writes once when the browser sends a request twice', async () => {
      const { page } = await open();
      await page.route(
        /router|rows/,
        async (route) => (await route.fetch(), route.fulfill({ response: await route.fetch() })),
      );
      expect(await page.evaluate(() => (store.add({ code: 'c', name: 'Third' }), sync()))).toEqual(
        [],
      );
      expect(await names()).toEqual(['First', 'Second', 'Third']);
    });

    it.each(['America/Los_Angeles', 'Pacific/Auckland', 'Asia/Tokyo'])(
      'shifts neither a date nor an instant in %s',
      async (zone) => {
        await (await db.rows('item')).update({ code: 'a/1' }, { at: '2025-03-01T06:00:00Z' });
        await browser.moveTo(zone);
        const { page } = await open();
        const shown = await page.evaluate(async () => {
          const record = store.first();
          const day = Ext.Date.format(record.get('day'), 'Y-m-d');
          record.set({
            day: Ext.Date.add(record.get('day'), Ext.Date.DAY, 1),
            at: new Date(record.get('at').getTime() + 3_600_000),
          });
          await sync();
          record.set({ name: 'Again', at: new Date(record.get('at')) });
          return [day, await sync()];
        });
        expect(shown).toEqual(['2025-03-01', []]);
        expect(await db.texts('day', `item WHERE name = 'Again'`)).toEqual(['2025-03-02']);
        expect((await (await db.rows('item')).get({ code: 'a/1' })).at).toBe(
          '2025-03-01T07:00:00.000Z',
        );
      },
    );

    describe('with a bound form', () => {
      async function openForm() {
        const tab = await open();
        await tab.page.evaluate(() => {
          const items = Object.entries({
            code: 'textfield',
            name: 'textfield',
            nick: 'textfield',
            qty: 'numberfield',
            weight: 'numberfield',
            flag: 'checkbox',
            day: 'datefield',
          }).map(([name, xtype]) => ({ name, xtype, msgTarget: 'under' }));
          const form = Ext.create('Ext.form.Panel', {
            renderTo: document.body,
            items,
            plugins: [{ ptype: 'storeform', store }],
          });
          window.events = [];
          for (const name of ['loadrecord', 'reset', 'beforesave', 'save', 'savefailure', 'cancel'])
            form.on(name, () => (events.push(name), !window.veto));
          window.bound = form.findPlugin('storeform');
        });
        const input = (name) => tab.page.locator(`input[name=${name}]`);
        const type = (name, text) => typeInto(input(name), text);
        return {
          tab,
          page: tab.page,
          input,
          type,
          save: () => tab.page.evaluate(() => bound.save().then(Boolean)),
        };
      }

      it('loads, resets, saves only what was typed, and cancels', async () => {
        const { page, input, type, save } = await openForm();
        await page.evaluate(() => bound.loadRecord(store.first()));
        await type('name', 'Oops');
        await page.evaluate(() => bound.reset());
        expect([
          await input('name').inputValue(),
          await input('day').inputValue(),
          await save(),
        ]).toEqual(['First', '03/01/2025', true]);
        expect(db.statements.filter((statement) => statement.startsWith('UPDATE'))).toEqual([]);

        await type('name', 'Edited');
        await type('qty', '');
        await save();
        expect(
          await db.query(`SELECT name, nick, qty, weight, flag FROM item WHERE code = 'a/1'`),
        ).toEqual([{ name: 'Edited', nick: null, qty: null, weight: 1.239, flag: null }]);
        expect(
          await page.evaluate(
            () => (
              bound.cancel(),
              [store.first().get('name'), store.first().dirty, bound.getRecord(), events]
            ),
          ),
        ).toEqual([
          'Edited',
          false,
          undefined,
          ['loadrecord', 'reset', 'beforesave', 'save', 'beforesave', 'save', 'cancel'],
        ]);
        expect([await input('name').inputValue(), await input('qty').inputValue()]).toEqual([
          '',
          '7',
        ]);
      });

      it('adds a record once, under a mask, unless a listener objects', async () => {
        const { page, type, save } = await openForm();
        await type('code', 'c');
        await type('name', 'Third');
        await page.evaluate(() => (window.veto = true));
        expect(await save()).toBe(false);
        held = gate();
        const saves = page.evaluate(
          () => (
            (window.veto = false),
            Promise.all([bound.save(), bound.save()]).then(() => store.collect('name'))
          ),
        );
        await page.getByText('Saving…').waitFor();
        held.open();
        expect([await saves, await names()]).toEqual(Array(2).fill(['First', 'Second', 'Third']));
        expect(await page.getByText('Saving…').isVisible()).toBe(false);
      });

      it('marks fields as text, keeps what was typed, and leaves the store alone', async () => {
        const { tab, page, input, type, save } = await openForm();
        await type('code', 'c');
        for (const [name, message] of [
          ['', 'Must be present'],
          ['Second', 'name is already in use'],
          ['Cursed', MARKUP],
        ]) {
          await type('name', name);
          expect(await save()).toBe(false);
          expect([
            (await page.locator('.x-form-error-msg:visible').innerText()).trim(),
            await input('name').inputValue(),
          ]).toEqual([message, name]);
        }
        expect(await page.evaluate(() => [store.getCount(), window.ran])).toEqual([2, undefined]);
        await expectRefusal(tab);
        await type('name', 'Third');
        expect(await save()).toBe(true);
      });
    });
  });
});
