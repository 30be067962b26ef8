import { Controller, Get, Inject, Param, Query, Req, Res } from '@nestjs/common';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { ExtComponentsModule, type ExtComponentsOptions, ExtPages } from 'nestjs-ext-components';

export type Platform = 'express' | 'fastify';
export const PLATFORMS: Platform[] = ['express', 'fastify'];

export interface AppSetup {
  providers?: any[];
  controllers?: any[];
  imports?: any[];
  options?: ExtComponentsOptions;
  platform?: Platform;
  bodyParser?: boolean;
  /** Runs before the application starts, like the body of a `main.ts`. */
  configure?(app: any): void;
  /** Writes the body of the page at `/custom`. */
  body?(page: ReturnType<ExtPages['open']>): Promise<unknown>;
}

export interface TestApp {
  url: string;
  app: any;
  /** What Nest's logger got at the error level. */
  logged: string[];
}

@Controller()
class PagesController {
  constructor(
    private readonly pages: ExtPages,
    @Inject('SETUP') private readonly setup: AppSetup,
  ) {}

  @Get('pages/:name')
  page(@Req() request, @Res() response, @Param('name') name, @Query() { options = '{}', ...rest }) {
    return this.pages.send(request, response, name, { ...rest, options: JSON.parse(options) });
  }

  @Get('custom')
  async custom(@Req() request, @Res({ passthrough: true }) response) {
    const page = this.pages.open(request, response);
    const body = await this.setup.body(page);
    response.header('Content-Type', 'text/html; charset=utf-8');
    return `<!doctype html><head><link rel="icon" href="data:,">${page.head}</head><body>${body}</body>`;
  }
}

/** Signs in whoever the `X-User` header or the `user` cookie names. */
function signIn(request, _response, next) {
  const id = request.headers['x-user'] ?? /\buser=(\w+)/.exec(request.headers.cookie ?? '')?.[1];
  if (id) request.user = { id };
  next();
}

const running = [];
afterAll(() => Promise.all(running.splice(0).map((app) => app.close())));

/** Serves a Nest module on a free loopback port, until the end of the test file. */
export async function serve(
  metadata: object,
  { platform, configure, bodyParser }: AppSetup = {},
): Promise<TestApp> {
  const logged = [];
  const ignore = () => {};
  const logger = { log: ignore, warn: ignore, error: (...parts) => logged.push(parts.join(' ')) };
  const module = await Test.createTestingModule(metadata).setLogger(logger).compile();
  const options = { forceCloseConnections: true, bodyParser };
  const app =
    platform === 'fastify'
      ? module.createNestApplication(new FastifyAdapter(options), options)
      : module.createNestApplication(options);
  app.use(signIn);
  configure?.(app);
  await app.listen(0, '127.0.0.1');
  running.push(app);
  return { app, logged, url: await app.getUrl() };
}

/** An application with components, each of which has a page at `/pages/<name>`. */
export function startApp(setup: AppSetup): Promise<TestApp> {
  const { imports = [], providers = [], controllers = [], options } = setup;
  const metadata = {
    imports: [ExtComponentsModule.forRoot(options), ...imports],
    controllers: [PagesController, ...controllers],
    providers: [...providers, { provide: 'SETUP', useValue: setup }],
  };
  return serve(metadata, setup);
}

/** Starts one application for the enclosing `describe`, or for the file. */
export function useApp(setup: AppSetup): TestApp {
  const started = {} as TestApp;
  beforeAll(async () => void Object.assign(started, await startApp(setup)));
  return started;
}

/** A promise that a test settles by hand, to hold a call for as long as it needs. */
export function gate() {
  let open: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}
