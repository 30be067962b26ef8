import { IsNotEmpty, Min } from 'class-validator';
import {
  Column,
  Entity,
  JoinTable,
  ManyToMany,
  ManyToOne,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';
import { Author } from './author.entity.js';
import { Tag } from './tag.entity.js';

@Entity()
export class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column() @IsNotEmpty() title!: string;
  @ManyToOne(() => Author, (author) => author.books) author!: Relation<Author> | null;
  @Column('simple-enum', { enum: ['hardback', 'paperback', 'e-book'], default: 'paperback' })
  binding!: string;
  @Column('decimal', { precision: 8, scale: 2, nullable: true }) price!: string | null;
  @Column({ default: 1 }) @Min(0) copies!: number;
  @Column({ default: true }) lendable!: boolean;
  @Column('date', { nullable: true }) acquired!: string | null;
  @Column('text', { nullable: true }) notes!: string | null;
  @Column('blob', { nullable: true }) cover!: Buffer | null;
  @ManyToMany(() => Tag) @JoinTable() tags!: Tag[];
}
