import { Injectable, type OnModuleInit } from '@nestjs/common';
import { EntityManager } from 'typeorm';
import { Author } from './author.entity.js';
import { Book } from './book.entity.js';
import { Subject } from './subject.entity.js';
import { Tag } from './tag.entity.js';

/** The authors and titles are real. Prices, stock and dates are made up. */
const WORKS: [author: string, born: number, tag: string, titles: string[]][] = [
  ['Jane Austen', 1775, 'romance', ['Emma', 'Persuasion', 'Pride and Prejudice', 'Mansfield Park']],
  [
    'Charles Dickens',
    1812,
    'society',
    ['Bleak House', 'Great Expectations', 'Hard Times', 'Little Dorrit', 'Oliver Twist'],
  ],
  ['George Eliot', 1819, 'society', ['Middlemarch', 'Silas Marner', 'Adam Bede']],
  [
    'Jules Verne',
    1828,
    'adventure',
    ['The Mysterious Island', 'Michael Strogoff', 'Five Weeks in a Balloon'],
  ],
  ['Leo Tolstoy', 1828, 'history', ['War and Peace', 'Anna Karenina', 'Hadji Murat']],
  ['Mark Twain', 1835, 'adventure', ['Roughing It', 'The Prince and the Pauper']],
  [
    'H. G. Wells',
    1866,
    'science fiction',
    ['The Time Machine', 'The Invisible Man', 'The War of the Worlds'],
  ],
  ['Virginia Woolf', 1882, 'modern', ['Mrs Dalloway', 'Orlando', 'The Waves', 'To the Lighthouse']],
  ['Franz Kafka', 1883, 'modern', ['The Trial', 'The Castle', 'The Metamorphosis']],
];

interface Subjects {
  [name: string]: Subjects;
}

const SUBJECTS: Subjects = {
  Fiction: { Adventure: {}, Crime: { Detectives: {}, Thrillers: {} }, Romance: {} },
  Science: { Astronomy: {}, Biology: { Botany: {}, Zoology: {} } },
  History: { Antiquity: {}, 'Middle Ages': {} },
};

@Injectable()
export class LibrarySeeder implements OnModuleInit {
  constructor(private readonly manager: EntityManager) {}

  async onModuleInit(): Promise<void> {
    const { manager } = this;
    const names = ['classic', ...new Set(WORKS.map(([, , tag]) => tag))];
    const tags = await manager.save(
      Tag,
      names.map((name) => ({ name })),
    );
    let count = 0;
    for (const [name, born, tag, titles] of WORKS) {
      const author = await manager.save(Author, { name, born });
      const books = titles.map((title) => ({
        title,
        author,
        binding: ['hardback', 'paperback', 'paperback', 'e-book'][++count % 4],
        price: `${7 + ((count * 7) % 19)}.${count % 2 ? '50' : '99'}`,
        copies: 1 + ((count * 5) % 8),
        lendable: count % 5 !== 0,
        acquired: new Date(Date.UTC(2021, 0, 41 * count)).toISOString().slice(0, 10),
        tags: tags.filter(
          (each) => each.name === tag || (each.name === 'classic' && count % 3 === 1),
        ),
      }));
      await manager.save(Book, books);
    }
    await this.addSubjects(SUBJECTS, null);
  }

  private async addSubjects(subjects: Subjects, parent: Subject | null): Promise<void> {
    for (const [index, [name, below]] of Object.entries(subjects).entries()) {
      const shelf = `${parent ? `${parent.shelf}.` : ''}${index + 1}`;
      await this.addSubjects(
        below,
        await this.manager.save(Subject, {
          name,
          shelf,
          parent,
          position: index + 1,
          expanded: !parent,
        }),
      );
    }
  }
}
