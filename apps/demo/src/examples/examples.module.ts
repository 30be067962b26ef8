import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Boss } from './bosses-and-clerks/boss.entity.js';
import { Clerk } from './bosses-and-clerks/clerk.entity.js';

import { StaffSeeder } from './bosses-and-clerks/staff-seeder.service.js';
import { Calculator } from './calculator/calculator.action.js';
import { EXAMPLES } from './catalog.js';
import { AuthorBooks } from './context/author-books.component.js';
import { EmbeddingController } from './embedding/embedding.controller.js';
import { Author } from './library/author.entity.js';
import { Book } from './library/book.entity.js';
import { LibrarySeeder } from './library/library-seeder.service.js';
import { Subject } from './library/subject.entity.js';
import { Tag } from './library/tag.entity.js';
import { HelloWindow } from './loading/hello-window.component.js';
import { ServerClock } from './plugins/server-clock.component.js';
import { ProjectSeeder } from './project-manager/project-seeder.service.js';
import { Tasks, Users } from './project-manager/resources.js';
import { Task } from './project-manager/task.entity.js';
import { User } from './project-manager/user.entity.js';
import { Accounts } from './sign-in/accounts.service.js';
import { Payroll } from './sign-in/payroll.component.js';
import { PayrollController } from './sign-in/payroll.controller.js';

@Module({
  imports: [TypeOrmModule.forFeature([Author, Book, Boss, Clerk, Subject, Tag, Task, User])],
  controllers: [EmbeddingController, PayrollController],
  providers: [
    ...EXAMPLES.map(({ component }) => component),
    Accounts,
    AuthorBooks,
    Calculator,
    HelloWindow,
    Payroll,
    ProjectSeeder,
    ServerClock,
    LibrarySeeder,
    StaffSeeder,
    Tasks,
    Users,
  ],
})
export class ExamplesModule {}
