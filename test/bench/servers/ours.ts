import { Controller, Get, Module, Param, Query, Req, Res } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ExtComponentsModule, ExtPages } from 'nestjs-ext-components';
import { RedisStore } from 'nestjs-ext-components/stores';
import { ExtWidgetsModule } from 'nestjs-ext-components/widgets';
import { nestedComponents } from './nested.js';
import { CountingGrid, ENTITIES, Orders } from './orders.js';

const { DATABASE, REDIS, CROWD } = process.env;

@Controller()
class Pages {
  constructor(private readonly pages: ExtPages) {}

  @Get('pages/:name') page(@Req() request, @Res() response, @Param('name') name, @Query() options) {
    return this.pages.send(request, response, name, { options: { ...options } });
  }

  @Get('heap') heap() {
    globalThis.gc();
    return process.memoryUsage();
  }
}

@Module({
  imports: [
    ExtComponentsModule.forRoot({
      secret: 'a secret that is long enough for production',
      store: REDIS && new RedisStore(REDIS, { prefix: 'ext-bench:' }),
      pageLifetime: 3_600_000,
    }),
    ExtWidgetsModule,
    TypeOrmModule.forRoot({ type: 'postgres', url: DATABASE, entities: ENTITIES }),
  ],
  controllers: [Pages],
  providers: [Orders, CountingGrid, ...nestedComponents(Boolean(CROWD))],
})
class BenchModule {}

const app = await NestFactory.create(BenchModule, { logger: ['error'] });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
