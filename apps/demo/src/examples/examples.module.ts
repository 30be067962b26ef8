import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Boss } from './bosses-and-clerks/boss.entity.js';
import { Clerk } from './bosses-and-clerks/clerk.entity.js';
import { StaffGrid } from './bosses-and-clerks/staff-grid.component.js';
import { StaffSeeder } from './bosses-and-clerks/staff-seeder.service.js';
import { Calculator } from './calculator/calculator.action.js';
import { EXAMPLES } from './catalog.js';
import { AuthorBooks } from './context/author-books.component.js';
import { EmbeddingController } from './embedding/embedding.controller.js';
import { HelloWindow } from './loading/hello-window.component.js';
import { ServerClock } from './plugins/server-clock.component.js';
import { ProjectSeeder } from './project-manager/project-seeder.service.js';
import { Tasks, Users } from './project-manager/resources.js';
import { Task } from './project-manager/task.entity.js';
import { User } from './project-manager/user.entity.js';

@Module({
  imports: [TypeOrmModule.forFeature([Boss, Clerk, Task, User])],
  controllers: [EmbeddingController],
  providers: [
    ...EXAMPLES.map(({ component }) => component),
    AuthorBooks,
    Calculator,
    HelloWindow,
    ProjectSeeder,
    ServerClock,
    StaffGrid,
    StaffSeeder,
    Tasks,
    Users,
  ],
})
export class ExamplesModule {}
