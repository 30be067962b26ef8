import {
  Controller,
  Get,
  NotFoundException,
  Param,
  Query,
  Req,
  Res,
  ValidationPipe,
} from '@nestjs/common';
import { IsOptional, IsString } from 'class-validator';
import { ExtPages, type HttpRequest, type HttpResponse } from 'nestjs-ext-components';
import { findExample } from '../examples/catalog.js';
import { Gallery } from './gallery.component.js';

class Look {
  @IsOptional() @IsString() theme?: string;
  @IsOptional() @IsString() language?: string;
}

@Controller()
export class GalleryController {
  constructor(private readonly pages: ExtPages) {}

  @Get()
  gallery(
    @Req() request: HttpRequest,
    @Res() response: HttpResponse,
    @Query(new ValidationPipe({ whitelist: true })) look: Look,
  ): Promise<void> {
    return this.pages.send(request, response, Gallery, { ...look, title: 'nestjs-ext-components' });
  }

  @Get('components/:name')
  example(
    @Req() request: HttpRequest,
    @Res() response: HttpResponse,
    @Param('name') name: string,
    @Query(new ValidationPipe({ whitelist: true })) look: Look,
  ): Promise<void> {
    const example = findExample(name);
    if (!example) throw new NotFoundException(`There is no example named ${name}.`);
    return this.pages.send(request, response, example.component, { ...look, title: example.title });
  }
}
