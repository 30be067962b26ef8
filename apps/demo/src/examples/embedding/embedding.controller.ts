import { readFileSync } from 'node:fs';
import { Controller, Get, Req, Res } from '@nestjs/common';
import Handlebars from 'handlebars';
import { ExtPages, type HttpRequest, type HttpResponse } from 'nestjs-ext-components';
import { HelloWorld } from '../hello-world/hello-world.component.js';

const view = Handlebars.compile(readFileSync(new URL('page.hbs', import.meta.url), 'utf8'));

@Controller('embedding')
export class EmbeddingController {
  constructor(private readonly pages: ExtPages) {}

  @Get()
  async page(
    @Req() request: HttpRequest,
    @Res({ passthrough: true }) response: HttpResponse,
  ): Promise<string> {
    const page = this.pages.open(request, response);
    return view({
      head: page.head,
      byName: await page.embed('hello_world', { border: true }),
      byClass: await page.embed('second', {
        component: HelloWorld,
        title: 'Another one',
        border: true,
      }),
      plain: page.embedConfig('progress', {
        xtype: 'progressbar',
        value: 0.6,
        text: 'A plain configuration',
      }),
    });
  }
}
