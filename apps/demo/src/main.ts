import { Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DemoModule } from './demo.module.js';
import { loopbackOnly } from './loopback-only.middleware.js';

const app = await NestFactory.create(DemoModule);
app.use(loopbackOnly);
app.enableShutdownHooks();
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
new Logger('Demo').log(`The gallery is at ${await app.getUrl()}`);
