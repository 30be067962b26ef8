import { fileURLToPath } from 'node:url';
import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ExtComponentsModule } from 'nestjs-ext-components';
import { AutoCrudModule } from 'nestjs-ext-components/autocrud';
import { ExtDataModule } from 'nestjs-ext-components/data';
import { ExtWidgetsModule } from 'nestjs-ext-components/widgets';
import { DataSource } from 'typeorm';
import { ExamplesModule } from './examples/examples.module.js';
import { GalleryModule } from './gallery/gallery.module.js';

@Module({
  imports: [
    ExtComponentsModule.forRoot({
      secret: process.env.EXT_SECRET,
      i18n: { folders: [fileURLToPath(new URL('examples/languages/locales', import.meta.url))] },
    }),
    ExtDataModule.forRoot(),
    ExtWidgetsModule,
    TypeOrmModule.forRoot({
      type: 'better-sqlite3',
      database: ':memory:',
      autoLoadEntities: true,
      synchronize: true,
    }),
    AutoCrudModule.forRoot({
      // The demo has no sign-in, and answers on loopback only.
      access: 'public',
      components: false,
      databases: [{ dataSource: DataSource, name: 'demo' }],
      sites: {
        default: {},
        catalogue: {
          title: 'Catalogue',
          createAllowed: false,
          updateAllowed: false,
          deleteAllowed: false,
          databases: {
            demo: {
              tables: {
                boss: { hidden: true },
                clerk: { hidden: true },
                book: { columns: ['title', 'authorId', 'binding'], exclude: ['price'] },
              },
            },
          },
        },
      },
    }),
    ExamplesModule,
    GalleryModule,
  ],
})
export class DemoModule {}
