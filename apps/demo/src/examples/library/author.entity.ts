import { Column, Entity, OneToMany, PrimaryGeneratedColumn, type Relation } from 'typeorm';
import { Book } from './book.entity.js';

@Entity()
export class Author {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
  @Column('integer', { nullable: true }) born!: number | null;
  @OneToMany(() => Book, (book) => book.author) books!: Relation<Book>[];
}
