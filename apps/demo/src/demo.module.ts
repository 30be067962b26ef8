import { fileURLToPath } from 'node:url';
import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ExtComponentsModule } from 'nestjs-ext-components';
import { ExtDataModule } from 'nestjs-ext-components/data';
import { ExtWidgetsModule } from 'nestjs-ext-components/widgets';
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
    ExamplesModule,
    GalleryModule,
  ],
})
export class DemoModule {}
