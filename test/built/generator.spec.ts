import { spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

let app: string;
const read = (file) => readFileSync(join(app, file), 'utf8');
const sources = () =>
  readdirSync(join(app, 'src'), { recursive: true })
    .filter((name) => String(name).endsWith('.ts'))
    .sort();
const moduleOf = (name) =>
  `import { Module } from '@nestjs/common';\n\n@Module({})\nexport class ${name} {}\n`;

beforeEach(() => {
  app = mkdtempSync(join(tmpdir(), 'ext-generator-'));
  const files = {
    'package.json': '{ "type": "module" }',
    'src/app.module.ts': moduleOf('AppModule'),
    'src/sales/sales.module.ts': moduleOf('SalesModule'),
    'node_modules/.keep': '',
  };
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(app, file)), { recursive: true });
    writeFileSync(join(app, file), content);
  }
  symlinkSync(resolve('.'), join(app, 'node_modules/nestjs-ext-components'));
});
afterEach(() => rmSync(app, { recursive: true }));

function generate(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(
    resolve('node_modules/.bin/nest'),
    ['generate', '-c', 'nestjs-ext-components', ...args],
    { cwd: app, encoding: 'utf8' },
  );
  return status === 0 ? 'done' : stdout + stderr;
}

it('registers a component in the nearest module, and the library once in the root', () => {
  expect([
    generate('component', 'sales/OrderList', '--spec'),
    generate('component', 'help', '--flat', '--no-spec'),
  ]).toEqual(['done', 'done']);
  expect(sources()).toEqual([
    ...['app.module.ts', 'help.client.ts', 'help.component.ts'],
    ...['client', 'component.spec', 'component'].map(
      (part) => `sales/order-list/order-list.${part}.ts`,
    ),
    'sales/sales.module.ts',
  ]);
  expect(read('src/sales/sales.module.ts')).toMatch(
    /import \{ OrderList \} from '.\/order-list\/order-list.component.js';.*providers: \[OrderList\]/s,
  );
  expect(read('src/app.module.ts').match(/ExtComponentsModule\.forRoot/g)).toHaveLength(1);
});

it('changes nothing if a name is unfit or taken, or an entity unknown', () => {
  generate('component', 'help');
  const before = [sources(), read('src/app.module.ts')];
  expect(generate('component', 'help')).toMatch(/already exist/);
  expect(generate('component', '7 up')).toContain('cannot name a class');
  expect(generate('grid', 'book')).toContain('No file in src exports the class Book');
  expect([sources(), read('src/app.module.ts')]).toEqual(before);
});
