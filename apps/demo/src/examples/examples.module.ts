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

@Module({
  imports: [TypeOrmModule.forFeature([Boss, Clerk])],
  controllers: [EmbeddingController],
  providers: [
    ...EXAMPLES.map(({ component }) => component),
    AuthorBooks,
    Calculator,
    HelloWindow,
    ServerClock,
    StaffGrid,
    StaffSeeder,
  ],
})
export class ExamplesModule {}
