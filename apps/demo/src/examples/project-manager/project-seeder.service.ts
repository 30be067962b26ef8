import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Tasks, Users } from './resources.js';

/** Sample data, after Bleak House. A job uses a resource with no request at all. */
@Injectable()
export class ProjectSeeder implements OnApplicationBootstrap {
  constructor(
    private readonly users: Users,
    private readonly tasks: Tasks,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const [users, tasks] = await Promise.all([this.users.rows(), this.tasks.rows()]);
    const esther = await users.create({ name: 'Esther Summerson', email: 'esther@example.com' });
    const ada = await users.create({ name: 'Ada Clare', email: 'ada@example.com' });

    await tasks.create({
      title: 'Sort the keys',
      due: '2027-01-11',
      hours: 1.5,
      done: true,
      assigneeId: esther.id,
    });
    await tasks.create({
      title: 'Write to Richard',
      due: '2027-01-18',
      hours: 2,
      assigneeId: ada.id,
    });
    await tasks.create({ title: 'Settle the suit', due: '2027-06-30' });
  }
}
