import {
  IsEmail,
  IsNotEmpty,
  IsNumber,
  IsOptional,
  Length,
  Matches,
  Min,
  ValidateNested,
} from 'class-validator';
import { entityModel } from 'nestjs-ext-components/data';
import {
  AfterLoad,
  BeforeInsert,
  BeforeUpdate,
  ChildEntity,
  Column,
  CreateDateColumn,
  DefaultNamingStrategy,
  DeleteDateColumn,
  Entity,
  EntitySchema,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  TableInheritance,
  UpdateDateColumn,
  VersionColumn,
  ViewColumn,
  ViewEntity,
  VirtualColumn,
} from 'typeorm';
import { column, DATABASES, inTimeZone, useDatabase, where } from '../support/databases.js';
import { failure } from '../support/driver.js';

class SnakeCase extends DefaultNamingStrategy {
  columnName(property, custom, prefixes) {
    return [...prefixes, custom ?? property]
      .join('_')
      .replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
}

class Money {
  constructor(readonly cents: number) {}
}

class Scaled {
  constructor(private readonly factor: number) {}
  to(value) {
    return value && Math.round(value * this.factor);
  }
  from(stored) {
    return stored && stored / this.factor;
  }
}

class Address {
  @IsOptional() @Length(2, 20) @Column({ nullable: true }) city: string;
}

@Entity({ orderBy: { name: 'DESC' } })
class Person {
  @PrimaryGeneratedColumn() id: number;
  @IsNotEmpty() @Column({ length: 30 }) name: string;
  @IsOptional() @IsEmail() @Column({ nullable: true, unique: true }) email: string;
  @IsOptional() @Length(4, 9) @Column({ select: false, nullable: true }) password: string;
  @IsNotEmpty({ groups: ['update'] }) @Column({ nullable: true }) lastReason: string;
  @ValidateNested() @Column(() => Address) address: Address;
  @OneToMany('Doc', 'owner') docs: any[];
  @OneToOne('Badge', 'person') badge: any;
  @VirtualColumn({
    type: 'int',
    query: (alias) => `SELECT COUNT(*) FROM doc WHERE doc.owner_id = ${alias}.id`,
  })
  docCount: number;
  @DeleteDateColumn() deletedAt: Date;
  greeting: string;

  @AfterLoad() greet() {
    this.greeting = `Hello ${this.name}`;
  }
  @BeforeInsert() @BeforeUpdate() hash() {
    if (this.password) this.password = `hashed(${this.password})`;
  }
}

@Entity()
class Badge {
  @PrimaryGeneratedColumn('uuid') id: string;
  @Column() label: string = 'visitor';
  @IsNotEmpty() @OneToOne(() => Person, 'badge') @JoinColumn() person: Person;
  @ManyToOne(() => Person, { lazy: true }) issuer: Promise<Person>;
}

@Entity()
class Topic {
  @PrimaryColumn({ length: 20 }) code: string;
  @ManyToMany('Doc', 'topics') docs: any[];
}

@Entity()
class Doc {
  @PrimaryGeneratedColumn() id: number;
  @Matches(/^[A-Z]/, { message: 'starts small' }) @Column({ default: 'Untitled' }) title: string;
  @Column({ nullable: true }) ownerId: number;
  @ManyToOne(() => Person, 'docs', { eager: true }) @JoinColumn({ name: 'owner_id' }) owner: Person;
  @ManyToMany(() => Topic, 'docs') @JoinTable() topics: Topic[];
  @IsOptional()
  @IsNumber()
  @Min(0)
  @Column({ type: 'decimal', precision: 12, scale: 2, nullable: true })
  fee: number;
  @Column({
    type: 'int',
    nullable: true,
    transformer: new Scaled(100),
  })
  price: number;
  @Column({
    type: 'int',
    nullable: true,
    transformer: {
      to: (money) => money?.cents,
      from: (cents) => (cents === null ? null : new Money(cents)),
    },
  })
  budget: Money;
  @Column({ type: 'simple-array', nullable: true }) words: string[];
  @Column({ type: 'simple-json', nullable: true }) settings: object;
  @Column({ type: 'simple-enum', enum: [1, 2], default: 1 }) level: number;
  @Column({ default: false }) done: boolean;
  @Column({ type: 'date', nullable: true }) due: string;
  @Column({ type: Date, nullable: true }) seenAt: Date;
  @Column({ type: 'bigint', nullable: true }) serial: string;
  @Column({ nullable: true, update: false }) origin: string;
  @CreateDateColumn() createdAt: Date;
  @UpdateDateColumn() updatedAt: Date;
  @VersionColumn() version: number;
}

@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Vehicle {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
}

@ChildEntity()
class Car extends Vehicle {
  @Column() doors: number;
}

@ChildEntity()
class Bike extends Vehicle {}

@ViewEntity({ expression: 'SELECT name FROM person' })
class PersonName {
  @ViewColumn() name: string;
}

const Setting = new EntitySchema({
  name: 'Setting',
  columns: { key: { type: String, primary: true, length: 30 }, value: { type: Number } },
});

describe.each(DATABASES)('on %s', (kind) => {
  const entities = [Person, Badge, Topic, Doc, Vehicle, Car, Bike, PersonName, Setting];
  const db = useDatabase(
    kind,
    [],
    [
      ...['badge', 'doc', 'topic', 'person', 'vehicle', 'setting'].map(
        (table) => `DELETE FROM ${table}`,
      ),
      `INSERT INTO person (id, name, password) VALUES (901, 'Ann', 'kept'), (902, 'Bob', NULL)`,
    ],
    { entities, namingStrategy: new SnakeCase() },
  );
  const errorsOf = (write) => write.catch((error) => error.data.errors);

  it('reads embedded, virtual and custom-named columns, in the entity’s order, without hidden ones', async () => {
    const people = await db.rows(Person);
    await people.update(901, { 'address.city': 'Oslo' });
    await (await db.rows(Doc)).create({ ownerId: 901 });
    expect(await db.texts('address_city', 'person WHERE id = 901')).toEqual(['Oslo']);
    expect((await people.list()).rows).toEqual([
      expect.objectContaining({ name: 'Bob' }),
      {
        _key: '901',
        id: 901,
        name: 'Ann',
        email: null,
        lastReason: null,
        docCount: 1,
        deletedAt: null,
        'address.city': 'Oslo',
      },
    ]);
    expect(column(await people.list(where('docCount', 'gt', 0)), 'name')).toEqual(['Ann']);
  });

  it('runs validators by field and by group, on what the person gave', async () => {
    const people = await db.rows(Person, {
      fields: ['name', 'email', 'password', 'lastReason', 'address.city'],
    });
    expect(await errorsOf(people.create({ name: '', email: 'x', 'address.city': 'A' }))).toEqual({
      name: ['name should not be empty'],
      email: ['email must be an email'],
      'address.city': [expect.stringContaining('longer than or equal to 2')],
    });
    const { _key, ...created } = await people.create({
      name: 'Cleo',
      email: 'cleo@example.com',
      password: 'secret',
      lastReason: 'hired',
    });
    expect(created).not.toHaveProperty('password');
    expect(await errorsOf(people.update(_key, { lastReason: '' }))).toEqual({
      lastReason: ['lastReason should not be empty'],
    });
    expect(await errorsOf(people.update(901, { email: 'cleo@example.com' }))).toEqual({
      email: ['email is already in use'],
    });
    await people.update(901, { name: 'Anne' });
    expect(await db.texts('password', `person WHERE name <> 'Bob' ORDER BY name`)).toEqual([
      'kept',
      'hashed(secret)',
    ]);
    await expect(people.list(where('password', 'like', 'k'))).rejects.toMatchObject(
      failure('INVALID_INPUT', 'no attribute "password"'),
    );
  });

  it('tells subscribers of each write, inside its transaction', async () => {
    const heard = [];
    const hear =
      (name) =>
      ({ entity, databaseEntity, updatedColumns, queryRunner, entityId }) =>
        void heard.push([
          name,
          entity.title,
          databaseEntity?.title,
          updatedColumns?.map(({ propertyName }) => propertyName),
          entity instanceof Doc && queryRunner.isTransactionActive,
          Boolean(entityId),
        ]);
    const names = [
      'beforeInsert',
      'afterInsert',
      'beforeUpdate',
      'afterUpdate',
      'beforeRemove',
      'afterRemove',
    ];
    db.dataSource.subscribers.push({
      listenTo: () => Doc,
      ...Object.fromEntries(names.map((name) => [name, hear(name)])),
    });
    try {
      const docs = await db.rows(Doc);
      const { _key } = await docs.create({ title: 'A' });
      await docs.update(_key, { title: 'B' });
      await docs.destroy(_key);
    } finally {
      db.dataSource.subscribers.pop();
    }
    const details = [
      ['A', undefined, undefined, true, false],
      ['B', 'A', ['title'], true, false],
      ['B', 'B', undefined, true, true],
    ];
    expect(heard).toEqual(names.map((name, index) => [name, ...details[index >> 1]]));
  });

  it('changes and clears a foreign key beside an eager relation', async () => {
    const docs = await db.rows(Doc, { fields: ['ownerId', 'owner.name'] });
    const { _key } = await docs.create({ ownerId: 901 });
    expect(await docs.update(_key, { ownerId: 902 })).toMatchObject({
      ownerId: 902,
      'owner.name': 'Bob',
    });
    expect(await db.texts('owner_id', 'doc')).toEqual(['902']);
    await docs.update(_key, { ownerId: null });
    expect(await db.texts('owner_id', 'doc')).toEqual([null]);
  });

  it('takes a relation that a hook sets, and a key that has no property', async () => {
    const docs = await db.rows(Doc, {
      beforeWrite: ({ entity }) => void (entity.owner = { id: 902 }),
    });
    expect((await docs.create({ ownerId: 901 })).ownerId).toBe(902);

    const badges = await db.rows(Badge);
    expect(await errorsOf(badges.create({}))).toEqual({ personId: ['person should not be empty'] });
    expect(await badges.create({ personId: 901, issuerId: 902 })).toMatchObject({
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      label: 'visitor',
      personId: 901,
      issuerId: 902,
    });
    expect(
      column(
        await (await db.rows(Person, { fields: ['badge.label', 'badge.issuer.name'] })).list(),
        'badge.issuer.name',
      ),
    ).toEqual([null, 'Bob']);
  });

  it.each(['America/Los_Angeles', 'Pacific/Auckland'])(
    'stores what TypeORM reads, and reads what it stores, in %s',
    (zone) =>
      inTimeZone(zone, async () => {
        const docs = await db.rows(Doc);
        const repository = db.dataSource.getRepository(Doc);
        const same = {
          title: 'T',
          price: 12.5,
          words: ['a', 'b'],
          settings: { deep: [1] },
          level: 2,
          done: true,
          due: '2025-03-01',
        };
        // Another hour for each zone: mysql2 caches offsets by hour, and cannot see this change of zone.
        const year = zone.startsWith('America') ? 2025 : 2021;
        const seenAt = new Date(year, 2, 1, 14, 30);
        const shown = {
          ...same,
          fee: '1.50',
          budget: 300,
          serial: '42',
          seenAt: kind === 'sqlite' ? seenAt.toISOString() : `${year}-03-01T14:30:00`,
        };

        const { id } = await docs.create(shown);
        expect(await repository.findOneBy({ id })).toMatchObject({
          ...same,
          budget: new Money(300),
          seenAt,
          version: 1,
        });
        const saved = await repository.save({
          ...same,
          fee: 1.5,
          budget: new Money(300),
          serial: '42',
          seenAt,
        });
        expect(await docs.get(saved.id)).toMatchObject(shown);
        expect(await db.texts('price', 'doc')).toEqual(['1250', '1250']);
        expect((await docs.list(where('price', 'eq', 12.5))).total).toBe(2);
      }),
  );

  it('counts versions and stamps updates, but only real ones', async () => {
    const docs = await db.rows(Doc);
    const { _key, createdAt } = await docs.create({
      serial: '9007199254740993',
      origin: 'first',
      version: 7,
    });
    await db.query(`UPDATE doc SET updated_at = '2001-01-01 00:00:00'`);
    const loaded = await docs.get(_key);
    expect(await docs.update(_key, loaded, loaded)).toEqual(loaded);

    const updated = await docs.update(_key, { title: 'Next', origin: 'second' }, { version: 1 });
    expect(updated).toMatchObject({
      version: 2,
      createdAt,
      origin: 'first',
      serial: '9007199254740993',
    });
    expect(updated.updatedAt >= createdAt).toBe(true);
    await expect(docs.update(_key, { done: true }, { version: 1 })).rejects.toMatchObject(
      failure('CONFLICT', 'version'),
    );
    await expect(docs.update(_key, { words: ['a,b'] })).rejects.toMatchObject(
      failure('INVALID_INPUT', 'stored with commas'),
    );
    expect(await errorsOf(docs.update(_key, { fee: '-1' }))).toEqual({
      fee: ['fee must not be less than 0'],
    });
  });

  it('deletes softly, and then treats the row as gone everywhere', async () => {
    const [people, docs] = [
      await db.rows(Person),
      await db.rows(Doc, {
        fields: ['ownerId', 'owner.name'],
        relations: { owner: { label: 'name' } },
      }),
    ];
    const { _key } = await docs.create({ ownerId: 901 });
    await people.destroy(901);
    expect(await db.texts('name', 'person WHERE deleted_at IS NOT NULL')).toEqual(['Ann']);
    expect([
      column(await people.list(), 'name'),
      column(await docs.choices('owner'), 'label'),
      (await docs.get(_key))['owner.name'],
    ]).toEqual([['Bob'], ['Bob'], null]);
    await expect(people.update(901, { name: 'Back' })).rejects.toMatchObject(failure('NOT_FOUND'));
    await expect(docs.create({ ownerId: 901 })).rejects.toMatchObject(
      failure('INVALID_INPUT', 'available row'),
    );
  });

  it('links many to many from either side, and unlinks on delete', async () => {
    const [docs, topics] = [
      await db.rows(Doc, { fields: ['id', 'topics'] }),
      await db.rows(Topic, { fields: ['code', 'docs'] }),
    ];
    const odd = await topics.create({ code: 'a/b ü' });
    const { id } = await docs.create({ topics: ['a/b ü'] });
    await topics.create({ code: 'plain', docs: [id] });
    expect((await docs.get(id)).topics).toEqual(['a/b ü', 'plain']);
    await topics.destroy(odd._key);
    expect((await docs.get(id)).topics).toEqual(['plain']);
  });

  it('keeps the entities of one table apart', async () => {
    const [cars, bikes] = [await db.rows(Car), await db.rows(Bike)];
    await cars.create({ name: 'Beetle', doors: 2, kind: 'Bike' });
    const bike = await bikes.create({ name: 'Brompton' });
    expect(column(await cars.list(), 'name')).toEqual(['Beetle']);
    await expect(cars.destroy(bike._key)).rejects.toMatchObject(failure('NOT_FOUND'));
    const vehicles = await db.rows(Vehicle, {
      computed: { type: { get: (vehicle) => vehicle.constructor.name } },
    });
    expect(column(await vehicles.list(), 'type')).toEqual(['Car', 'Bike']);
  });

  it('builds entities, with their load listeners, only for a getter', async () => {
    let loads = 0;
    db.dataSource.subscribers.push({ afterLoad: () => void loads++ });
    try {
      await (await db.rows(Person)).list();
      expect(loads).toBe(0);
      const people = await db.rows(Person, {
        computed: { hello: { get: (person) => `${person.greeting} ${person.password}` } },
      });
      expect(column(await people.list(), 'hello')).toEqual([
        'Hello Bob undefined',
        'Hello Ann undefined',
      ]);
    } finally {
      db.dataSource.subscribers.pop();
    }
  });

  it('reads a view, and writes a schema with a natural key', async () => {
    const view = await db.rows(PersonName);
    expect((await view.list()).rows).toEqual([{ name: 'Ann' }, { name: 'Bob' }]);
    await expect(view.create({ name: 'x' })).rejects.toMatchObject(
      failure('FORBIDDEN', 'it is a view'),
    );
    const settings = await db.rows(Setting);
    await settings.create({ key: 'old', value: 1 });
    expect(await settings.update('old', { key: 'new' })).toEqual({
      _key: 'new',
      key: 'new',
      value: 1,
    });
    expect(entityModel(db.dataSource, 'Setting').key.map(({ name }) => name)).toEqual(['key']);
  });

  it('describes fields for Ext JS, with validators from columns and rules', async () => {
    const fields = Object.fromEntries(
      [
        ...(await db.rows(Person)).fields(),
        ...(await db.rows(Doc, { exclude: ['id'] })).fields(),
      ].map((field) => [field.name, field]),
    );
    const optional = (validator) => ({ type: 'unlessNull', validator });
    expect(fields.id).toMatchObject({ type: 'int', isKey: true, persist: false, validators: [] });
    expect(fields.name).toMatchObject({
      type: 'string',
      allowNull: true,
      nullable: false,
      validators: [{ type: 'presence' }, optional({ type: 'length', max: 30 })],
    });
    expect(fields.title).toMatchObject({
      defaultValue: 'Untitled',
      validators: expect.arrayContaining([
        optional({ type: 'pattern', source: '^[A-Z]', flags: '', message: 'starts small' }),
      ]),
    });
    expect(fields.fee).toMatchObject({
      type: 'string',
      validators: [optional({ type: 'range', min: 0 })],
    });
    expect(fields.due).toMatchObject({
      type: 'date',
      dateReadFormat: 'Y-m-d',
      dateWriteFormat: 'Y-m-d',
    });
    expect(fields.level).toMatchObject({ values: [1, 2], defaultValue: 1 });
    expect(fields.lastReason.validators.map(({ type }) => type)).not.toContain('presence');
    expect(fields).not.toHaveProperty('password');
    const label = (await db.rows(Badge)).fields().find(({ name }) => name === 'label');
    expect(label.validators.map(({ type }) => type)).not.toContain('presence');
  });
});
