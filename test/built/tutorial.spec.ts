import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { typeInto, useBrowser } from '../support/browser.js';
import { startProcess } from '../support/process.js';

// Follows docs/tutorial.md in a folder outside the checkout, with the packed package installed.
// Its dependencies are this repository's, found one folder up.

const outer = mkdtempSync(join(tmpdir(), 'tutorial-'));
const app = join(outer, 'app');
const run = (command, args, cwd = app) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const SCAFFOLD = {
  'package.json': '{ "type": "module" }',
  'nest-cli.json': '{ "sourceRoot": "src" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      module: 'nodenext',
      target: 'ES2023',
      strict: true,
      declaration: true,
      isolatedModules: true,
      sourceMap: true,
      skipLibCheck: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      rootDir: 'src',
      outDir: 'dist',
      types: ['node'],
    },
    include: ['src'],
  }),
  'src/main.ts': `
    import { NestFactory } from '@nestjs/core';
    import { AppModule } from './app.module.js';
    const app = await NestFactory.create(AppModule);
    await app.listen(0, '127.0.0.1');
    console.log(await app.getUrl());`,
  'src/test-globals.ts': `
    import { it as test } from 'node:test';
    import { expect as check } from 'expect';
    declare global { const it: typeof test; const expect: typeof check }
    Object.assign(globalThis, { it: test, expect: check });`,
  // A stylesheet, which a plain build leaves behind in the source folder.
  'src/tasks.css': '.x-grid-cell-inner { color: rgb(0, 90, 0); }',
};

const browser = useBrowser();
let packed: string[];

beforeAll(() => {
  const tutorial = readFileSync('docs/tutorial.md', 'utf8').replace(
    '@Component({ ',
    "@Component({ styles: ['./tasks.css'], ",
  );
  const samples = [...tutorial.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs)].map(([, path, code]) => [
    path,
    code,
  ]);
  for (const [path, content] of [...Object.entries(SCAFFOLD), ...samples]) {
    mkdirSync(dirname(join(app, path)), { recursive: true });
    writeFileSync(join(app, path), content);
  }

  const installed = join(app, 'node_modules/nestjs-ext-components');
  mkdirSync(installed, { recursive: true });
  symlinkSync(resolve('node_modules'), join(outer, 'node_modules'));
  const tarball = run(
    'npm',
    ['pack', '--ignore-scripts', '--silent', '--pack-destination', outer],
    '.',
  ).trim();
  packed = run('tar', ['-xvzf', join(outer, tarball), '--strip-components=1'], installed)
    .trim()
    .split('\n');
  run(resolve('node_modules/.bin/nest'), ['build']);
}, 180_000);
afterAll(() => rmSync(outer, { recursive: true }));

it('packs the built libraries, the command, and nothing else', () => {
  const others = packed.filter((path) => !/^package\/dist\/(libs|apps\/cli)\//.test(path));
  expect(others.sort()).toEqual(['package/LICENSE', 'package/README.md', 'package/package.json']);
});

it('works in a browser after a plain nest build', async () => {
  const tab = await browser.open({ url: await startProcess('dist/main.js', app) }, '/');
  const add = async (title) => {
    await typeInto(tab.page.getByPlaceholder('What needs doing?'), title);
    await tab.click('Add task');
  };
  await add('x');
  await tab.sees('title must be longer than or equal to 3 characters');
  await add('<b>bold</b>');
  await tab.sees('You have 2 tasks.');
  const cells = tab.page.locator('.x-grid-cell-inner');
  expect(await cells.allInnerTexts()).toEqual(['Read the tutorial', '<b>bold</b>']);
  expect(await cells.first().evaluate((cell) => getComputedStyle(cell).color)).toBe(
    'rgb(0, 90, 0)',
  );
});

it('passes its own test', () => {
  const report = run(process.execPath, [
    '--test-reporter=tap',
    '--import',
    './dist/test-globals.js',
    'dist/task-list.spec.js',
  ]);
  expect(report).toMatch(/^ok 1 - adds a task/m);
});
