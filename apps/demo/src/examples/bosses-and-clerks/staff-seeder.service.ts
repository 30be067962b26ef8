import { Injectable, type OnModuleInit } from '@nestjs/common';
import { EntityManager } from 'typeorm';
import { Boss } from './boss.entity.js';
import { Clerk } from './clerk.entity.js';

/** Sample data: characters out of Charles Dickens, by boss. */
const STAFF: [boss: string, department: string, clerks: string[]][] = [
  ['Ebenezer Scrooge', 'Accounts', ['Bob Cratchit', 'Dick Wilkins']],
  ['Paul Dombey', 'Shipping', ['Walter Gay', 'John Carker', 'James Carker', 'Robin Toodle']],
  [
    'Charles Cheeryble',
    'Import & Export',
    ['Tim Linkinwater', 'Nicholas Nickleby', 'Newman Noggs'],
  ],
  [
    'Francis Spenlow',
    'Legal',
    ['David Copperfield', 'Uriah Heep', 'Wilkins Micawber', 'John Wemmick', 'William Guppy'],
  ],
  ['Jarvis Lorry', 'Banking', ['Jerry Cruncher']],
];

@Injectable()
export class StaffSeeder implements OnModuleInit {
  constructor(private readonly manager: EntityManager) {}

  async onModuleInit(): Promise<void> {
    for (const [name, department, clerks] of STAFF) {
      const boss = await this.manager.save(Boss, {
        name,
        department,
        salary: 70_000 + 6000 * clerks.length,
      });
      await this.manager.insert(
        Clerk,
        clerks.map((clerk, index) => ({
          name: clerk,
          email: `${clerk.toLowerCase().replace(' ', '.')}@example.com`,
          salary: 42_000 - 1500 * index,
          bossId: boss.id,
        })),
      );
    }
  }
}
