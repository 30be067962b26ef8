import { execSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { AdminScreen } from '../support/autocrud.js';
import { useBrowser } from '../support/browser.js';
import { useDatabase } from '../support/databases.js';
import { Program, startProcess } from '../support/process.js';
import { Screen } from '../support/widgets.js';

// Makes applications with `nest new` outside the checkout, and runs the manual's commands in them.

const LONG = 20 * 60_000;
const outer = mkdtempSync(join(tmpdir(), 'ext-installs-'));
const browser = useBrowser();
const db = useDatabase(
  'postgres',
  ['CREATE TABLE book (id SERIAL_KEY, title VARCHAR(40) NOT NULL)'],
  ['TRUNCATE book', "INSERT INTO book (title) VALUES ('Emma')"],
);
afterAll(() => rmSync(outer, { recursive: true }), LONG);

/** What npm and Jest have put into this process must not steer those of another project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|config_(local_)?prefix)|JEST_|NODE_ENV)/.test(name),
  ),
);

function run(command: string, cwd: string) {
  try {
    return execSync(`(${command}) 2>&1`, {
      cwd,
      env: { ...env, NO_COLOR: '1', npm_config_audit: 'false' },
      encoding: 'utf8',
      timeout: LONG,
    });
  } catch (cause) {
    throw new Error(`${command}\n${cause.stdout}`, { cause });
  }
}

/** The first block of a language after a heading. */
const block = (page, heading, language) =>
  new RegExp(`## ${heading}\n.*?\`\`\`${language}\n(.*?)\`\`\``, 's').exec(
    readFileSync(page, 'utf8'),
  )[1];

let tarball: string;
beforeAll(
  () =>
    void (tarball = join(
      outer,
      run(`npm pack --ignore-scripts --silent --pack-destination ${outer}`, '.').trim(),
    )),
);

const NEST_12 = `${resolve('node_modules/.bin/nest')} new --no-observe --skip-skills`;
const APPS = [
  { name: 'Nest 12, ESM and Express', create: NEST_12, orm: '@nestjs/typeorm@12 typeorm@1' },
  {
    name: 'Nest 12 and Fastify',
    create: NEST_12,
    orm: '@nestjs/typeorm@12 typeorm@1',
    isFastify: true,
  },
  {
    name: 'Nest 11, CommonJS and TypeORM 0.3',
    create: 'npx --yes @nestjs/cli@11 new',
    orm: '@nestjs/typeorm@11 typeorm@0.3',
  },
  { name: 'no TypeORM, from a git URL', create: NEST_12, isFromGit: true },
];

describe.each(APPS)('an application with $name', ({ create, orm, isFastify, isFromGit }) => {
  const app = join(mkdtempSync(join(outer, 'app-')), 'shop');
  const edit = (file, change) =>
    writeFileSync(join(app, file), change(readFileSync(join(app, file), 'utf8')));
  const isEsm = () => JSON.parse(readFileSync(join(app, 'package.json'), 'utf8')).type === 'module';
  const start = async () => ({ url: await startProcess('dist/main.js', app) }) as any;

  beforeAll(() => {
    run(`${create} shop --skip-git --skip-install --package-manager npm`, join(app, '..'));
    edit('src/main.ts', (code) =>
      code.replace(
        /await app\.listen\(.*/,
        "await app.listen(0, '127.0.0.1');\n  console.log(await app.getUrl());",
      ),
    );
    if (isFastify) {
      run('npm install @nestjs/platform-fastify', app);
      edit(
        'src/main.ts',
        (code) =>
          `import { FastifyAdapter } from '@nestjs/platform-fastify';\n${code.replace('(AppModule', '(AppModule, new FastifyAdapter()')}`,
      );
    }
    const commands = block('README.md', 'Add it to your application', 'sh').replace(
      /\S+\.tgz/,
      isFromGit ? `git+file://${resolve('.')}` : tarball,
    );
    run(`set -e\n${commands.replace(/^npm start.*/m, '')}`, app);
    run('npx nest build', app);
  }, LONG);

  it('shows a component with a TypeScript client class after a plain nest build', async () => {
    const tab = await browser.open(await start(), '/greeter');
    await tab.click('Greet');
    await tab.sees('Hello, Ada');
    expect(existsSync(join(app, 'node_modules/typeorm'))).toBe(false);
  });

  it(
    'passes its test in Jest, and in the runner that it came with',
    () => {
      expect(run('npm test -- greeter', app)).toMatch(/Tests:? +1 passed/);
      if (isEsm())
        expect(
          run(`set -e\n${block('docs/testing.md', 'Jest in an ESM application', 'sh')}`, app),
        ).toMatch(/Tests: +2 passed, 2 total/);
    },
    LONG,
  );

  if (!orm) return;

  it(
    'gets a working grid for an entity from the generator',
    async () => {
      run(`npm install ${orm} pg`, app);
      writeFileSync(
        join(app, 'src/book.entity.ts'),
        `import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
      @Entity() export class Book { @PrimaryGeneratedColumn() id!: number; @Column() title!: string; }`,
      );
      edit(
        'src/app.module.ts',
        (code) =>
          `import { TypeOrmModule } from '@nestjs/typeorm';\nimport { Book } from './book.entity${isEsm() ? '.js' : ''}';\n${code.replace('imports: [', `imports: [TypeOrmModule.forRoot({ type: 'postgres', url: '${db.location}', entities: [Book] }), `)}`,
      );
      run(`set -e\n${block('docs/generator.md', 'A grid', 'sh')}\nnpx nest build`, app);
      expect(run('npm test -- book-grid', app)).toMatch(/Tests:? +1 passed/);

      const grid = new Screen(await browser.open(await start(), '/book-grid'));
      await grid.press('Add');
      await grid.window.type('title', 'Dune');
      await grid.window.press('OK');
      await grid.shows('Title', ['Emma', 'Dune']);
    },
    LONG,
  );

  it('has ext-autocrud', async () => {
    expect(run('npx ext-autocrud --help', app)).toContain('--read-only');
    const command = new Program('node_modules/.bin/ext-autocrud', {
      cwd: app,
      args: [db.location, '--port', '0'],
    });
    const admin = await AdminScreen.open(browser, { url: await command.url() } as any, '/');
    await admin.choose('book');
    await admin.grid.shows('Title', ['Emma']);
  });
});
