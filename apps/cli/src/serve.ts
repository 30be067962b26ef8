import { randomBytes } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { type LoggerService, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { AutoCrudModule, AutoCrudUrls } from 'nestjs-ext-components/autocrud';
import { gate } from './access.js';
import type { Command } from './command.js';
import { withoutPasswords } from './failures.js';

export interface Server {
  /** One for each site. */
  urls: string[];
  close(): Promise<void>;
}

export async function serve({
  database,
  port,
  host,
  config,
  entities,
  readOnly,
  credentials,
}: Command): Promise<Server> {
  const autoCrud = AutoCrudModule.forRoot({
    access: 'public',
    databases: [{ url: database, entities: entities === undefined ? undefined : [entities] }],
    config,
    readOnly,
    components: {
      // There is one process, and its pages may as well end with it.
      secret: randomBytes(32).toString('base64'),
      extjs: { debug: false },
      i18n: { languages: ['de', 'es', 'nl', 'ru', 'uk'] },
    },
  });
  @Module({ imports: [autoCrud] })
  class CommandModule {}

  // Silent until it runs, since a failure to start is told in one line.
  const options = {
    logger: false as const,
    abortOnError: false,
    bodyParser: false,
    forceCloseConnections: true,
  };
  const adapter = new ExpressAdapter();
  const app = await NestFactory.create(CommandModule, adapter, options);
  const paths = app.get(AutoCrudUrls).homes;
  app.use(gate(credentials));
  if (!paths.includes('/'))
    adapter.get('/', (_request: unknown, response: ServerResponse) =>
      response.writeHead(302, { Location: paths[0] }).end(),
    );
  await app.listen(port, host);
  app.useLogger(errorLogger(database));

  const origin = await app.getUrl();
  return { urls: paths.map((path) => origin + path), close: () => app.close() };
}

function errorLogger(database: string): LoggerService {
  const print = (...parts: unknown[]): void =>
    console.error(
      withoutPasswords(parts.filter((part) => typeof part === 'string').join('\n'), [database]),
    );
  return { log() {}, warn: print, error: print };
}
