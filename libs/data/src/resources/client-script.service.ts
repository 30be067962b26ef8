import { fileURLToPath } from 'node:url';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { build } from 'esbuild';
import { HttpRoutes } from '#direct';
import { DATA_OPTIONS, DEFAULT_PATH, type ExtDataOptions } from './ext-data-options.js';

/** Serves this library's browser code to pages that have no components to bundle it. */
@Injectable()
export class ClientScript implements OnModuleInit {
  private script?: Promise<string>;

  constructor(
    @Inject(DATA_OPTIONS) private readonly options: ExtDataOptions,
    private readonly routes: HttpRoutes,
  ) {}

  onModuleInit(): void {
    this.routes.get(`${this.options.path ?? DEFAULT_PATH}/client.js`, async () => ({
      headers: { 'Content-Type': 'text/javascript; charset=utf-8', 'Cache-Control': 'no-cache' },
      body: await (this.script ??= bundle()),
    }));
  }
}

async function bundle(): Promise<string> {
  const entryPoints = [fileURLToPath(new URL('../client', import.meta.url))];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
  });
  return outputFiles[0]?.text ?? '';
}
