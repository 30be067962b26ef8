import { Module } from '@nestjs/common';
import { Gallery } from './gallery.component.js';
import { GalleryController } from './gallery.controller.js';
import { SourceView } from './source-view.component.js';

@Module({ controllers: [GalleryController], providers: [Gallery, SourceView] })
export class GalleryModule {}
