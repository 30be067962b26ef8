import { IsEmail, IsNotEmpty } from 'class-validator';
import { ExtError } from 'nestjs-ext-components/direct';
import { column, DATABASES, TestDatabase, useDatabase } from '../support/databases.js';
import { failure } from '../support/driver.js';

const onField = (errors) => ({ code: 'INVALID_INPUT', data: { errors } });

describe.each(DATABASES)('on %s', (kind) => {
  const trigger = {
    sqlite: [
      `CREATE TRIGGER veto BEFORE DELETE ON book WHEN OLD.title = 'Sacred' BEGIN SELECT RAISE(ABORT, 'Not this one'); END`,
    ],
    postgres: [
      `CREATE FUNCTION veto() RETURNS trigger AS $$ BEGIN RAISE 'Not this one'; END $$ LANGUAGE plpgsql`,
      `CREATE TRIGGER veto BEFORE DELETE ON book FOR EACH ROW WHEN (OLD.title = 'Sacred') EXECUTE FUNCTION veto()`,
    ],
    mariadb: [
      `CREATE TRIGGER veto BEFORE DELETE ON book FOR EACH ROW IF OLD.title = 'Sacred' THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'Not this one'; END IF`,
    ],
  }[kind];
  const db = useDatabase(
    kind,
    [
      'CREATE TABLE author (id INT PRIMARY KEY, name VARCHAR(20), active BOOLEAN)',
      `CREATE TABLE book (id SERIAL_KEY, title VARCHAR(40) NOT NULL, isbn VARCHAR(20), notes VARCHAR(80), copies INT NOT NULL DEFAULT 100 CHECK (copies >= 0), lent INT, owner VARCHAR(9), author_id INT,
      FOREIGN KEY (author_id) REFERENCES author (id), CONSTRAINT one_isbn UNIQUE (isbn), CONSTRAINT enough CHECK (lent <= copies))`,
      'CREATE TABLE tag (id INT PRIMARY KEY, name VARCHAR(20), public BOOLEAN)',
      'CREATE TABLE book_tag (book_id INT, tag_id INT, PRIMARY KEY (book_id, tag_id), FOREIGN KEY (book_id) REFERENCES book (id) ON DELETE CASCADE, FOREIGN KEY (tag_id) REFERENCES tag (id))',
      `INSERT INTO author VALUES (1, 'Hesse', TRUE), (2, 'Castaneda', TRUE), (3, 'Retired', FALSE)`,
      `INSERT INTO tag VALUES (1, 'new', TRUE), (2, 'old', TRUE), (3, 'secret', FALSE)`,
      ...trigger,
    ],
    [
      `UPDATE book SET title = ''`,
      'DELETE FROM book',
      `INSERT INTO book (id, title, isbn, owner, author_id) VALUES (900, 'Demian', '111', 'ann', 1)`,
    ],
  );
  const titles = () => db.texts('title', 'book ORDER BY title');

  describe('create', () => {
    it('fills defaults, and never updates the row whose key it is given', async () => {
      const created = await (
        await db.rows('book')
      ).create({ _key: '900', id: 900, title: 'New', copies: null });
      expect(created).toMatchObject({ title: 'New', copies: 100, notes: null });
      expect(created.id).not.toBe(900);
      expect(await titles()).toEqual(['Demian', 'New']);
    });

    it('names all the faulty fields at once', async () => {
      await expect(
        (await db.rows('book')).create({ copies: 'many', lent: 0.5 }),
      ).rejects.toMatchObject(
        onField({
          copies: ['copies must be a whole number'],
          lent: ['lent must be a whole number'],
          title: ['title is required'],
        }),
      );
    });
  });

  it.each([
    [{ isbn: '111' }, { isbn: ['isbn is already in use'] }],
    [{ author_id: 99 }, { author_id: ['author_id must refer to an available row'] }],
    [{ title: null }, { title: ['title is required'] }],
    [{ copies: -1 }, { copies: ['copies is not allowed by a rule of the database'] }],
    [
      { lent: 101 },
      Object.fromEntries(
        ['copies', 'lent'].map((name) => [
          name,
          ['copies with lent is not allowed by a rule of the database'],
        ]),
      ),
    ],
  ])('puts the constraint that %j breaks on its field', async (values, errors) => {
    const rows = await db.rows('book');
    const { _key } = await rows.create({ title: 'Other' });
    for (const write of [
      () => rows.create({ title: 'Bad', ...values }),
      () => rows.update(_key, { title: 'Bad', ...values }),
    ]) {
      expect((await write().catch((error) => error)).data.errors).toEqual(errors);
    }
    expect(await titles()).toEqual(['Demian', 'Other']);
  });

  it('says why a row cannot be deleted', async () => {
    await expect((await db.rows('author')).destroy(1)).rejects.toMatchObject(
      failure('CONFLICT', 'Other rows refer to this row of author'),
    );
    const rows = await db.rows('book');
    await rows.update(900, { title: 'Sacred' });
    await expect(rows.destroy(900)).rejects.toMatchObject(failure('REJECTED', 'Not this one'));
    await expect(rows.destroy(901)).rejects.toMatchObject(failure('NOT_FOUND'));
  });

  describe('two editors', () => {
    it('conflict on one field, and the first value stays', async () => {
      const rows = await db.rows('book');
      await rows.update(900, { title: 'First' }, { title: 'Demian' });
      await expect(
        rows.update(900, { title: 'Second', notes: 'n' }, { title: 'Demian', notes: null }),
      ).rejects.toMatchObject({
        code: 'CONFLICT',
        data: {
          current: { title: 'First' },
          errors: { title: [expect.stringContaining('someone else')] },
        },
      });
      expect([await titles(), await db.texts('notes', 'book')]).toEqual([['First'], [null]]);
    });

    it('do not conflict on different fields, nor undo each other with a whole row', async () => {
      const rows = await db.rows('book');
      const loaded = await rows.get(900);
      await rows.update(900, { ...loaded, title: 'First' }, loaded);
      expect(await rows.update(900, { ...loaded, notes: 'Second' }, loaded)).toMatchObject({
        title: 'First',
        notes: 'Second',
      });
    });

    it('have one winner among many at once', async () => {
      const rows = await db.rows('book');
      const outcomes = await Promise.all(
        Array.from({ length: 25 }, (_, index) =>
          rows.update(900, { title: `Mine ${index}` }, { title: 'Demian' }).then(
            ({ title }) => title,
            ({ code }) => code,
          ),
        ),
      );
      expect(outcomes.filter((outcome) => outcome !== 'CONFLICT')).toEqual(await titles());
    });
  });

  describe('a relation’s scope', () => {
    const open = () =>
      db.rows('book', {
        fields: ['title', 'author', 'author.name', 'tag', 'tag.name'],
        relations: {
          author: { label: 'name', scope: { active: true } },
          tag: { label: 'name', scope: { public: true } },
        },
      });
    const links = () => db.texts('tag_id', 'book_tag ORDER BY tag_id');

    it('gives the choices that a write accepts, and hides whether others exist', async () => {
      const rows = await open();
      expect(await rows.choices('author')).toEqual({
        total: 2,
        rows: [
          { value: 2, label: 'Castaneda' },
          { value: 1, label: 'Hesse' },
        ],
      });
      expect(column(await rows.choices('author', { search: 'ES' }), 'label')).toEqual(['Hesse']);
      for (const author of [3, 99]) {
        await expect(rows.update(900, { author })).rejects.toMatchObject(
          onField({ author: ['author must refer to an available row'] }),
        );
        await expect(rows.create({ title: 'New', author })).rejects.toMatchObject(
          failure('INVALID_INPUT', 'available row'),
        );
      }
      expect(await rows.update(900, { author: 2 })).toMatchObject({
        author: 2,
        'author.name': 'Castaneda',
      });
      await expect((await db.rows('book')).choices('author')).rejects.toMatchObject(
        failure('NOT_FOUND', 'no choices'),
      );
    });

    it('limits many-to-many links, and leaves those outside it alone', async () => {
      await db.query('INSERT INTO book_tag VALUES (900, 1), (900, 3)');
      const rows = await open();
      expect(await rows.get(900)).toMatchObject({ tag: [1], 'tag.name': ['new'] });
      expect(await rows.update(900, { tag: [2, 2] }, { tag: [1] })).toMatchObject({
        tag: [2],
        'tag.name': ['old'],
      });
      await expect(rows.update(900, { tag: [] }, { tag: [1] })).rejects.toMatchObject(
        failure('CONFLICT'),
      );
      await expect(rows.update(900, { title: 'Lost', tag: [1, 3] })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'tag must refer to an available row'),
      );
      await expect(rows.create({ title: 'Lost', tag: [99] })).rejects.toMatchObject(
        failure('INVALID_INPUT', 'available row'),
      );
      expect([await links(), await titles()]).toEqual([['2', '3'], ['Demian']]);
      await rows.update(900, { tag: [] });
      expect((await rows.create({ title: 'Tagged', tag: [1] })).tag).toEqual([1]);
      expect(await links()).toEqual(['1', '3']);
    });
  });

  describe('the dataset’s rules', () => {
    it('give a new row the values of its scope, and force others', async () => {
      const rows = await db.rows(
        'book',
        {
          fields: ['title', 'notes'],
          scope: ({ user }) => ({ owner: user }),
          forced: ({ user }) => ({ notes: `By ${user}` }),
        },
        { user: 'ann' },
      );
      expect((await rows.create({ title: 'New', notes: 'Attempted' })).notes).toBe('By ann');
      expect((await rows.update(900, { title: 'Demian' })).notes).toBeNull();
      expect((await rows.update(900, { notes: 'Attempted' })).notes).toBe('By ann');
      expect(await db.texts('owner', 'book')).toEqual(['ann', 'ann']);
    });

    it('write nothing under a scope or a forced value that is undefined', async () => {
      await expect(
        (await db.rows('book', { scope: { owner: undefined } })).create({ title: 'New' }),
      ).rejects.toMatchObject(failure('FORBIDDEN'));
      await expect(
        (await db.rows('book', { scope: { owner: undefined } })).destroy(900),
      ).rejects.toMatchObject(failure('NOT_FOUND'));
      await expect(
        (await db.rows('book', { forced: { owner: undefined } })).update(900, { title: 'New' }),
      ).rejects.toThrow('book.owner is undefined');
      expect(await titles()).toEqual(['Demian']);
    });

    it('let a setter store a computed attribute', async () => {
      const borrowed = {
        type: 'integer',
        get: (book) => Number(/\d+/.exec(book.notes)?.[0] ?? 0),
        set: (book, value) => void (book.notes = `Borrowed to: ${value}`),
      };
      const rows = await db.rows('book', { fields: ['title'], computed: { borrowed } });
      expect((await rows.update(900, { borrowed: 10 }, { borrowed: 0 })).borrowed).toBe(10);
      expect(await db.texts('notes', 'book')).toEqual(['Borrowed to: 10']);
      await expect(rows.update(900, { borrowed: 'ten' })).rejects.toMatchObject(
        onField({ borrowed: ['borrowed must be a whole number'] }),
      );
    });

    it('can differ between create and update', async () => {
      class NewBook {
        @IsNotEmpty() notes: string;
      }
      class ChangedBook {
        @IsEmail() notes: string;
      }
      const rows = await db.rows('book', {
        rules: { create: NewBook, update: ChangedBook },
        updateFields: ['title', 'notes'],
      });
      await expect(rows.create({ title: 'New' })).rejects.toMatchObject(
        onField({ notes: ['notes should not be empty'] }),
      );
      const { _key } = await rows.create({ title: 'New', notes: 'text', isbn: '222' });
      await expect(rows.update(_key, { notes: 'other text' })).rejects.toMatchObject(
        onField({ notes: ['notes must be an email'] }),
      );
      expect(await rows.update(_key, { title: 'Newer', isbn: '333' })).toMatchObject({
        title: 'Newer',
        notes: 'text',
        isbn: '222',
      });
    });

    it('run hooks within the write’s transaction', async () => {
      const tags = await db.rows('tag');
      const seen = [];
      const rows = await db.rows('book', {
        beforeWrite: ({ entity }) => void (entity.title = entity.title.trim()),
        async afterWrite({ operation, entity, previous }) {
          seen.push([operation, entity.id > 0, entity.title, previous?.title]);
          await tags.create({ id: 50, name: entity.title });
          if (entity.title === 'Vetoed') throw new ExtError('REJECTED', 'No');
          await tags.destroy(50);
        },
      });
      const { _key } = await rows.create({ title: ' New ' });
      await rows.update(_key, { title: 'Newer ' });
      await rows.destroy(_key);
      await expect(rows.update(900, { title: 'Vetoed' })).rejects.toMatchObject(
        failure('REJECTED', 'No'),
      );
      expect(seen.slice(0, 3)).toEqual([
        ['create', true, 'New', undefined],
        ['update', true, 'Newer', 'New'],
        ['destroy', true, 'Newer', 'Newer'],
      ]);
      expect([await titles(), (await tags.list()).total]).toEqual([['Demian'], 3]);
    });
  });

  describe('a transaction', () => {
    it('survives a failed write that it catches, also among concurrent ones', async () => {
      const rows = await db.rows('book');
      await rows.transaction(() =>
        Promise.allSettled(
          [{ title: 'A' }, { title: 'B', isbn: '111' }, { title: 'C' }].map((values) =>
            rows.create(values),
          ),
        ),
      );
      expect(await titles()).toEqual(['A', 'C', 'Demian']);
    });

    it('is not seen by others, nor does its rollback take their writes', async () => {
      const rows = await db.rows('book');
      let others;
      const started = new Promise((resolve) => (others = resolve));
      const bystanders = started.then(() =>
        Promise.all([rows.list(), rows.create({ title: 'Theirs' })]),
      );
      const failed = rows.transaction(async () => {
        await rows.create({ title: 'Mine' });
        others();
        await new Promise((resolve) => setTimeout(resolve, 50));
        throw new Error('Undo');
      });
      await expect(failed).rejects.toThrow('Undo');
      expect(column((await bystanders)[0], 'title')).not.toContain('Mine');
      expect(await titles()).toEqual(['Demian', 'Theirs']);
    });
  });

  if (kind === 'sqlite') {
    it('writes nothing more once the database has undone the whole transaction', async () => {
      const other = await new TestDatabase(kind).open([
        'CREATE TABLE old (id SERIAL_KEY, name TEXT UNIQUE ON CONFLICT ROLLBACK)',
      ]);
      const rows = await other.rows('old');
      const all = rows.transaction(() =>
        Promise.allSettled(['a', 'a', 'b'].map((name) => rows.create({ name }))),
      );
      await expect(all).rejects.toMatchObject(failure('CONFLICT', 'undid the whole transaction'));
      await rows.create({ name: 'c' });
      expect([
        await other.texts('name', 'old'),
        other.dataSource.createQueryRunner().isTransactionActive,
      ]).toEqual([['c'], false]);
    });
  }

  if (kind === 'mariadb') {
    it('does not write under a scope to a table that cannot roll back', async () => {
      const other = await new TestDatabase(kind).open([
        'CREATE TABLE old (id INT PRIMARY KEY, owner TEXT) ENGINE = MyISAM',
      ]);
      await expect(
        (await other.rows('old', { scope: { owner: 'ann' } })).create({ id: 1, owner: 'bob' }),
      ).rejects.toMatchObject(failure('FORBIDDEN', 'no transactions'));
      expect((await (await other.rows('old')).create({ id: 1 })).id).toBe(1);
    });
  }
});
