import { ExtError } from 'nestjs-ext-components';
import { createHistoryTable } from 'nestjs-ext-components/data';
import {
  BeforeUpdate,
  Column,
  DeleteDateColumn,
  Entity,
  PrimaryGeneratedColumn,
  UpdateDateColumn,
  VersionColumn,
} from 'typeorm';
import { FILL_SHOP, request, SHOP, startAdmin } from '../support/autocrud.js';
import { DATABASES, TestDatabase, useDatabase } from '../support/databases.js';
import { Book, ENTITIES, fillLibrary } from '../support/library.js';

const ann = { user: { id: 7, name: 'Ann' } };
const bob = { user: { id: 8, username: 'bob' } };

@Entity('account')
class Account {
  @PrimaryGeneratedColumn() id: number;
  @Column('varchar') name: string;
  @Column('varchar', { select: false }) password: string;
  @VersionColumn() version: number;
  @UpdateDateColumn() changedAt: Date;
  @DeleteDateColumn() deletedAt: Date;

  @BeforeUpdate() hash() {
    if (this.password) this.password = `#${this.password}`;
  }
}

describe.each(DATABASES)('history in %s', (kind) => {
  const exact = `CREATE TABLE exact (code VARCHAR(9) NOT NULL PRIMARY KEY, big BIGINT, doc JSON, raw ${kind === 'postgres' ? 'BYTEA' : 'BLOB'},
    twice BIGINT GENERATED ALWAYS AS (big - 1) STORED)`;
  const counted =
    kind === 'postgres' ? 'INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY' : 'SERIAL_KEY';
  const db = useDatabase(
    kind,
    [...SHOP, exact, `CREATE TABLE counted (id ${counted}, n INT)`],
    FILL_SHOP,
    { entities: [...ENTITIES, Account] },
  );
  beforeAll(() => createHistoryTable(db.dataSource));
  beforeEach(() => db.query('DELETE FROM ext_history'));

  const open = (model, options = {}, context: object = ann) =>
    db.rows(model, { history: true, ...options }, context);
  const undoLast = async (rows) => rows.history().undo((await rows.history().recent())[0].changeId);
  const dump = async (...tables) =>
    JSON.stringify(
      await Promise.all(tables.map((table) => db.query(`SELECT * FROM ${table} ORDER BY 1, 2`))),
    );
  const shop = () => dump('customer', 'sale', 'line', 'interest');
  const refusal = (text) => ({ code: 'CONFLICT', message: expect.stringContaining(text) });

  describe('records', () => {
    it('who changed what, from which value to which', async () => {
      const { _key } = await (await open('customer')).create({ name: 'Di' });
      await (
        await open('customer', {}, bob)
      ).update(_key, { name: 'Di', city: null, region_id: 102 });
      expect(await (await open('customer')).history().of(_key)).toEqual([
        expect.objectContaining({
          userName: 'bob',
          operation: 'update',
          at: expect.stringMatching(/^\d{4}-.*Z$/),
          canUndo: false,
          values: [
            { name: 'city', from: 'Oslo', to: null },
            { name: 'region_id', from: null, to: 102 },
          ],
        }),
        expect.objectContaining({
          userName: 'Ann',
          operation: 'create',
          canUndo: true,
          values: expect.arrayContaining([{ name: 'name', from: null, to: 'Di' }]),
        }),
      ]);
    });

    it("in the change's own transaction, and nothing unless asked to", async () => {
      const afterWrite = () => Promise.reject(new ExtError('REJECTED', 'No.'));
      await expect(
        (await open('topic', { afterWrite })).update(101, { title: 'Go' }),
      ).rejects.toThrow('No.');
      await (await open('topic')).update(101, { title: 'Sailing' });
      await (await db.rows('topic')).update(101, { title: 'Go' });
      expect(await db.texts('id', 'ext_history')).toEqual([]);

      const bare = await new TestDatabase(kind).open([...SHOP, ...FILL_SHOP]);
      await expect(
        (await bare.rows('topic', { history: true })).update(101, { title: 'Go' }),
      ).rejects.toThrow('createHistoryTable()');
      expect(await bare.texts('title', 'topic WHERE id = 101')).toEqual(['Sailing']);
      await expect(startAdmin(bare, { history: true })).rejects.toThrow(
        '"history" needs the table ext_history in db',
      );
    });

    it('only for rows in scope, and only fields that the user may read', async () => {
      const rows = await open('customer');
      await rows.update(101, { secret: 'new' });
      await rows.update(101, { secret: 'newer', city: 'Voss' });
      for (const options of [
        { exclude: ['secret'] },
        { attributes: { secret: { read: false } } },
        { fields: ['city'] },
      ])
        expect(
          (await (await open('customer', options)).history().of(101)).map(({ values }) => values),
        ).toEqual([[{ name: 'city', from: 'Bergen', to: 'Voss' }]]);
      await expect(
        (await open('customer', { scope: { name: 'Bo' } })).history().of(101),
      ).rejects.toMatchObject({ code: 'NOT_FOUND' });
      await expect(
        (await open('customer', { permissions: { read: false } })).history().of(101),
      ).rejects.toMatchObject({ code: 'FORBIDDEN' });
    });

    it("a row's past through a change of its key, but not that of an earlier owner of the key", async () => {
      const rows = await open('exact');
      await rows.create({ code: 'a', big: '1' });
      await rows.update('a', { code: 'b' });
      expect(await rows.history().of('b')).toHaveLength(2);
      await rows.destroy('b');
      await rows.create({ code: 'b', big: '2' });
      expect(await rows.history().of('b')).toHaveLength(1);
    });

    it('what AutoCRUD writes by any route, in a table that no site shows', async () => {
      const app = await startAdmin(db, {
        history: true,
        databases: [{ url: db.location, name: 'db' }],
      });
      await request(app, 'PUT', '/autocrud/db/topic/rows/101', { title: 'Go' }, { 'x-user': 'cy' });
      await request(app, 'POST', '/autocrud/db/topic/import', [{ id: 101, title: 'Golf' }], {
        'x-user': 'cy',
      });
      expect(await (await open('topic')).history().of(101)).toMatchObject([
        { userName: 'cy', source: 'import' },
        { userName: 'cy', source: 'edit' },
      ]);
      expect((await request(app, 'GET', '/autocrud/db/ext_history/rows')).status).toBe(404);
      await app.app.close();
    });

    it('in version 1 of its format', async () => {
      const hash = 'fdbf2c6a3c4791a36ba7d529997067f7126e8937644159796b731e2910cfa8e9';
      const details =
        '{"table":"topic","key":{"id":101},"path":"","given":["title"],"before":{"title":"Rowing"},"after":{"title":"Sailing"}}';
      await db.query(
        `INSERT INTO ext_history VALUES (1, 1, '${'0'.repeat(36)}', 'edit', '2026-01-02T03:04:05.000Z', '7', 'Ann', 'topic', '${hash}', 'update', 1, 0, '${details}')`,
      );
      const rows = await open('topic');
      expect(await rows.history().of(101)).toMatchObject([
        {
          at: '2026-01-02T03:04:05.000Z',
          values: [{ name: 'title', from: 'Rowing', to: 'Sailing' }],
        },
      ]);
      await db.query('UPDATE ext_history SET id = -1');
      await undoLast(rows);
      expect((await rows.get(101)).title).toBe('Rowing');
    });
  });

  describe('undoes', () => {
    it('an edit, leaving later changes of other fields, and can undo that', async () => {
      const rows = await open('customer');
      await rows.update(101, { city: 'Voss' });
      await (await open('customer', {}, bob)).update(101, { name: 'Ava' });
      expect(await undoLast(rows)).toEqual([{ operation: 'update', key: '101' }]);
      expect(await rows.get(101)).toMatchObject({ city: 'Bergen', name: 'Ava' });
      expect(await rows.history().recent()).toMatchObject([{ source: 'undo', updated: 1 }]);
      await undoLast(rows);
      expect((await rows.get(101)).city).toBe('Voss');
    });

    it('several writes as one, or none of them', async () => {
      const [before, rows] = [await shop(), await open('customer')];
      await rows.asOneChange(async () => {
        for (const key of [101, 102]) await rows.update(key, { city: 'Voss' });
        await rows.create({ name: 'Di' });
        await rows.destroy(103);
      });
      const [{ changeId, ...summary }] = await rows.history().recent();
      expect(summary).toMatchObject({ created: 1, updated: 2, deleted: 1 });

      await db.query("UPDATE customer SET city = 'Moss' WHERE id = 101");
      const disputed = await shop();
      await expect(rows.history().undo(changeId)).rejects.toMatchObject(
        refusal('city of customer 101 has been changed since'),
      );
      expect(await shop()).toBe(disputed);

      await db.query("UPDATE customer SET city = 'Voss' WHERE id = 101");
      await rows.history().undo(changeId);
      expect(await shop()).toBe(before);
      await expect(rows.history().undo(changeId)).rejects.toMatchObject(refusal('undone already'));
    });

    it('a deletion, with all that foreign keys deleted and cleared', async () => {
      const [before, rows] = [await shop(), await open('customer')];
      await rows.destroy(101);
      const after = await shop();
      for (const expected of [before, after, before]) {
        await undoLast(rows);
        expect(await shop()).toBe(expected);
      }
      await expect(
        (await open('customer', { limits: { cascadeRows: 3 } })).destroy(101),
      ).rejects.toThrow('limits.cascadeRows');
    });

    it('to the last digit and byte, and with the same generated key', async () => {
      const doc = '{"n": 12345678901234567890123}';
      await db.query(`INSERT INTO exact (code, big, doc) VALUES ('x', 9007199254740993, '${doc}')`);
      const rows = await open('exact');
      await rows.update('x', { raw: 'AP8=' });
      await rows.update('x', { doc: {}, big: '1', raw: null });
      await undoLast(rows);
      await rows.destroy('x');
      await undoLast(rows);
      expect(await rows.get('x')).toMatchObject({ raw: 'AP8=', twice: '9007199254740992' });
      expect(await db.texts('doc', "exact WHERE code = 'x'")).toEqual([doc]);

      const numbered = await open('counted');
      const row = await numbered.create({ n: 1 });
      await numbered.destroy(row._key);
      await undoLast(numbered);
      expect(await numbered.get(row._key)).toEqual(row);
    });

    it("an entity's links, and the related rows of the same transaction", async () => {
      await fillLibrary(db, {
        tag: [{ label: 'old' }, { label: 'new' }],
        book_tag: [{ bookId: 1, tagId: 1 }],
      });
      const library = () => dump('book', 'book_tag', 'author');
      const [before, rows] = [await library(), await open(Book, { fields: ['title', 'tags'] })];
      await rows.transaction(async () => {
        await rows.update(1, { tags: [2] });
        await (await rows.related('author')).update(1, { born: 1 });
      });
      expect((await rows.history().of(1))[0].values).toEqual([
        { name: 'tags', from: [1], to: [2] },
      ]);
      const narrow = await open(Book, {
        fields: ['tags'],
        relations: { tags: { scope: { label: 'old' } } },
      });
      expect((await narrow.history().of(1))[0].values).toEqual([
        { name: 'tags', from: [1], to: [] },
      ]);
      await undoLast(rows);
      expect(await library()).toBe(before);

      await rows.destroy(1);
      await undoLast(rows);
      expect(await library()).toBe(before);
    });

    it('a soft deletion, and a hidden value that a listener would alter', async () => {
      const rows = await open(Account, {
        fields: ['name', 'password', 'version'],
        attributes: { password: { write: true } },
      });
      const { _key } = await rows.create({ name: 'A', password: 'one' });
      await rows.update(_key, { password: 'two' });
      expect(JSON.stringify(await rows.history().of(_key))).not.toMatch(/"#?(one|two)"/);
      await undoLast(rows);
      await rows.destroy(_key);
      await undoLast(rows);
      expect(await rows.get(_key)).toMatchObject({ name: 'A', version: 5 });
      expect(await db.texts('password', 'account')).toEqual(['one']);
    });
  });

  describe('refuses to undo', () => {
    it('when other rows have come to depend on it, or what it depended on is gone', async () => {
      const [customers, sales] = [await open('customer'), await open('sale')];
      const { id } = await customers.create({ name: 'Di' });
      await db.query(`INSERT INTO sale VALUES (200, ${id}, 1)`);
      await expect(undoLast(customers)).rejects.toMatchObject(refusal('other rows refer to'));

      await sales.destroy(103);
      await db.query('DELETE FROM customer WHERE id = 102');
      await expect(undoLast(sales)).rejects.toMatchObject(
        refusal('customer_id must refer to an available row'),
      );
      await db.query('INSERT INTO sale VALUES (103, 101, 1)');
      await expect(undoLast(sales)).rejects.toMatchObject(refusal('is in use again'));
    });

    it("someone else's change, unless that is allowed", async () => {
      await (await open('topic')).update(101, { title: 'Go' });
      const [{ changeId }] = await (await open('topic')).history().recent();
      expect(await (await open('topic', {}, bob)).history().recent()).toEqual([]);
      for (const rows of [
        await open('topic', {}, bob),
        await open('region'),
        await open('topic', { readOnly: true }),
      ])
        await expect(rows.history().undo(changeId)).rejects.toMatchObject({ code: 'NOT_FOUND' });
      await (
        await open('topic', { history: { undoOthers: ({ user }) => user.id === 8 } }, bob)
      )
        .history()
        .undo(changeId);
      expect(await db.texts('title', 'topic WHERE id = 101')).toEqual(['Sailing']);
    });

    it('what the rules now forbid', async () => {
      await (await open('customer')).destroy(103);
      for (const options of [{ permissions: { create: false } }, { scope: { name: 'Ada' } }])
        await expect(undoLast(await open('customer', options))).rejects.toMatchObject({
          code: 'FORBIDDEN',
        });

      await (await open('customer')).update(101, { city: 'Voss' });
      const before = await shop();
      const beforeWrite = () => Promise.reject(new ExtError('REJECTED', 'Closed.'));
      for (const [options, code] of [
        [{ attributes: { city: { write: false } } }, 'FORBIDDEN'],
        [{ exclude: ['city'] }, 'FORBIDDEN'],
        [{ permissions: { update: false } }, 'FORBIDDEN'],
        [{ scope: { city: 'Voss' } }, 'FORBIDDEN'],
        [{ scope: { name: 'Bo' } }, 'CONFLICT'],
        [{ beforeWrite }, 'REJECTED'],
      ])
        await expect(undoLast(await open('customer', options))).rejects.toMatchObject({ code });
      expect(await shop()).toBe(before);
    });
  });
});
