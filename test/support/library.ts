import { IsNotEmpty, IsOptional, Min } from 'class-validator';
import { ExtError } from 'nestjs-ext-components';
import {
  BeforeRemove,
  Column,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';

@Entity('address')
export class Address {
  @PrimaryGeneratedColumn() id: number;
  @Column('varchar') @IsNotEmpty() city: string;
}

@Entity('author')
export class Author {
  @PrimaryGeneratedColumn() id: number;
  @Column('varchar') firstName: string;
  @Column('varchar') lastName: string;
  @Column('int', { nullable: true }) born: number;
  @OneToOne(() => Address) @JoinColumn() address: Relation<Address>;
  @OneToMany(() => Book, (book) => book.author) books: Relation<Book>[];

  get name() {
    return `${this.firstName} ${this.lastName}`;
  }

  initials() {
    return this.firstName[0] + this.lastName[0];
  }
}

@Entity('tag')
export class Tag {
  @PrimaryGeneratedColumn() id: number;
  @Column('varchar', { unique: true }) label: string;
  @ManyToMany(() => Book, (book) => book.tags) books: Relation<Book>[];
}

@Entity('book')
export class Book {
  @PrimaryGeneratedColumn() id: number;
  @Column('varchar') @IsNotEmpty() title: string;
  @Column('int', { nullable: true }) authorId: number;
  @ManyToOne(() => Author, (author) => author.books) author: Relation<Author>;
  @Column('int', { nullable: true }) @IsOptional() @Min(0) copies: number;
  @Column('boolean', { default: false }) digitized: boolean;
  @Column('text', { nullable: true }) notes: string;
  @Column('date', { nullable: true }) published: string;
  @Column({ type: Date, nullable: true }) lastRead: Date;
  @Column('decimal', { precision: 10, scale: 2, nullable: true }) price: string;
  @ManyToMany(() => Tag, (tag) => tag.books) @JoinTable({ name: 'book_tag' }) tags: Tag[];
  @OneToOne(() => Blurb, (blurb) => blurb.book) blurb: Relation<Blurb>;

  @BeforeRemove() refuse() {
    if (this.title === 'Untouchable') throw new ExtError('REJECTED', 'This book is untouchable.');
  }
}

@Entity('blurb')
export class Blurb {
  @PrimaryGeneratedColumn() id: number;
  @Column('varchar') text: string;
  @OneToOne(() => Book, (book) => book.blurb) @JoinColumn() book: Relation<Book>;
}

/** A natural key, a key to any table, and an order. */
@Entity('note')
export class Note {
  @PrimaryColumn('varchar') code: string;
  @Column('varchar', { nullable: true }) subjectType: string;
  @Column('int', { nullable: true }) subjectId: number;
  @Column('int', { nullable: true }) position: number;
}

@Entity('folder')
export class Folder {
  @PrimaryGeneratedColumn() uid: number;
  @Column('varchar') @IsNotEmpty() name: string;
  @Column('int', { nullable: true }) size: number;
  @Column('int', { nullable: true }) parentId: number;
  @ManyToOne(() => Folder) @JoinColumn({ name: 'parentId' }) parent: Relation<Folder>;
  @Column('boolean', { default: false }) leaf: boolean;
  @Column('boolean', { default: false }) expanded: boolean;
}

export const ENTITIES = [Address, Author, Blurb, Book, Folder, Note, Tag];

const TABLES = ['book_tag', 'blurb', 'tag', 'book', 'author', 'address', 'folder', 'note'];

/** Three authors, and four books of which the last has none. */
const USUAL = {
  author: [
    { firstName: 'Carlos', lastName: 'Castaneda', born: 1925 },
    { firstName: 'Herman', lastName: 'Hesse', born: 1877 },
    { firstName: 'John', lastName: 'Fowles', born: 1926 },
  ],
  book: [
    { title: 'Journey', authorId: 1, copies: 5, digitized: true, notes: 'To read' },
    { title: 'Damian', authorId: 2, copies: 10, digitized: false, notes: 'A must-read' },
    { title: 'Magus', authorId: 3, copies: 3, digitized: true },
    { title: 'Foo', copies: 0, digitized: false },
  ],
};

/** Empties all tables, so that keys count from 1 again, and fills them with the usual rows or others. */
export async function fillLibrary(db, rows: Record<string, object[]> = {}) {
  await db.query('UPDATE folder SET "parentId" = NULL');
  for (const table of TABLES) await db.query(`DELETE FROM ${table}`);
  if (db.kind === 'sqlite') await db.query('DELETE FROM sqlite_sequence');
  if (db.kind === 'postgres') await db.query(`TRUNCATE ${TABLES.join()} RESTART IDENTITY`);
  if (db.kind === 'mariadb')
    for (const table of TABLES) await db.query(`ALTER TABLE ${table} AUTO_INCREMENT = 1`);
  const all = { ...USUAL, ...rows };
  for (const table of [...TABLES].reverse()) {
    for (const row of all[table] ?? []) {
      const literal = (value) =>
        typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : String(value);
      await db.query(
        `INSERT INTO ${table} ("${Object.keys(row).join('", "')}") VALUES (${Object.values(row).map(literal)})`,
      );
    }
  }
  db.statements.length = 0;
}
