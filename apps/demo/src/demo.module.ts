import { fileURLToPath } from 'node:url';
import { Module } from '@nestjs/common';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { ExtComponentsModule } from 'nestjs-ext-components';
import { AutoCrudModule } from 'nestjs-ext-components/autocrud';
import { createHistoryTable, ExtDataModule } from 'nestjs-ext-components/data';
import { SqlStore } from 'nestjs-ext-components/stores';
import { ExtWidgetsModule } from 'nestjs-ext-components/widgets';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { ExamplesModule } from './examples/examples.module.js';
import { GalleryModule } from './gallery/gallery.module.js';

@Module({
  imports: [
    // The examples' rows start afresh each time, while saved views and layouts outlive a restart.
    TypeOrmModule.forRootAsync({
      name: 'state',
      useFactory: () => ({
        type: 'better-sqlite3',
        database: process.env.STATE_FILE ?? '.demo/state.sqlite',
      }),
    }),
    ExtComponentsModule.forRootAsync({
      inject: [getDataSourceToken('state')],
      useFactory: async (state: DataSource) => ({
        secret: process.env.EXT_SECRET,
        stateStore: await new SqlStore(state).createTable(),
        i18n: { folders: [fileURLToPath(new URL('examples/languages/locales', import.meta.url))] },
      }),
    }),
    ExtDataModule.forRoot(),
    ExtWidgetsModule,
    TypeOrmModule.forRootAsync({
      useFactory: () => ({
        type: 'better-sqlite3',
        database: ':memory:',
        autoLoadEntities: true,
        synchronize: true,
      }),
      async dataSourceFactory(options) {
        const dataSource = await new DataSource(options as DataSourceOptions).initialize();
        await createHistoryTable(dataSource);
        return dataSource;
      },
    }),
    AutoCrudModule.forRoot({
      // The demo has no sign-in, and answers on loopback only.
      access: 'public',
      components: false,
      history: true,
      live: true,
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
