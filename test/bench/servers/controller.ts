// A bare Nest controller.
import { Body, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

@Controller()
class Bare {
  @Post() post(@Body() { name }) {
    return { greeting: `Hello, ${name}` };
  }

  @Get() get() {
    return { greeting: 'Hello, Ada' };
  }
}

@Module({ controllers: [Bare] })
class BareModule {}

const app = await NestFactory.create(BareModule, { logger: ['error'] });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
