import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Injectable, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  Action,
  Child,
  Component,
  Endpoint,
  ExtComponent,
  ExtComponentsModule,
  Panel,
} from 'nestjs-ext-components';
import { ComponentDriver } from 'nestjs-ext-components/testing';
import { startApp } from '../support/app.js';
import { driverFor } from '../support/driver.js';

const folder = mkdtempSync(join(tmpdir(), 'start-up-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function component(metadata, base = ExtComponent) {
  @Component(metadata)
  class Faulty extends base {}
  return Faulty;
}

@Component({ abstract: true })
class Abstract extends ExtComponent {}

describe('stops, naming the class and the cure,', () => {
  it('at a class that is only half a component', async () => {
    class Undecorated extends Panel {}
    await expect(driverFor([component({}, Object)])).rejects.toThrow(
      'Faulty has @Component(), so it must extend ExtComponent',
    );
    await expect(driverFor([Undecorated])).rejects.toThrow(
      'Undecorated extends ExtComponent, so it needs its own @Component()',
    );
    await expect(driverFor([{ provide: 'X', useValue: new Panel() }])).rejects.toThrow(
      'provide the class',
    );
  });

  it.each([
    [undefined, 'The child "orders" of Parent needs a class: no component is named Orders'],
    [() => component({}), 'The child "orders" of Parent is Faulty, which no module provides'],
    [() => Abstract, 'The child "orders" of Parent is Abstract, which is abstract'],
  ])('at a child without a usable class: %#', async (type, message) => {
    @Component()
    class Parent extends ExtComponent {
      @Child(type) orders() {}
    }
    await expect(driverFor([Parent, Abstract])).rejects.toThrow(message);
  });

  it('at a method with two roles, a reserved name, or an unchecked context', async () => {
    @Component()
    class Twice extends ExtComponent {
      @Action() @Endpoint() save() {}
    }
    @Component()
    class Hiding extends ExtComponent {
      @Endpoint() configure() {}
    }
    @Component()
    class Unchecked extends ExtComponent {
      @Child(() => Panel) detail(_context: { id: number }) {}
    }
    await expect(driverFor([Twice])).rejects.toThrow('Twice.save has two of');
    await expect(driverFor([Hiding])).rejects.toThrow(
      'Hiding.configure hides a member of ExtComponent',
    );
    await expect(driverFor([Unchecked])).rejects.toThrow(/Unchecked.detail .* DTO class/);
  });

  it('at a dependency that Nest cannot resolve', async () => {
    @Injectable()
    class Absent {}
    @Component()
    class Needy extends ExtComponent {
      constructor(_absent: Absent) {
        super();
      }
    }
    await expect(driverFor([Needy])).rejects.toThrow("can't resolve dependencies of the Needy");
  });

  it('at two classes with one name', async () => {
    await expect(driverFor([component({}), component({})])).rejects.toThrow(
      /Faulty .*start-up.spec.ts.* clash/,
    );
  });

  it.each([
    [{ name: 'no good' }, '"no good" cannot name a component'],
    [
      { client: './nope.client' },
      /Faulty names ".\/nope.client", which is not in .*e2e.*nest-cli.json/,
    ],
    [{ styles: ['./nope.css'] }, 'Faulty names "./nope.css"'],
    [{ libraries: ['./nope.js'] }, 'Faulty names "./nope.js"'],
    [{ translations: ['nope'] }, 'Add Faulty.nope to en.yaml'],
    [
      { client: file('broken.client.ts', 'export class {') },
      /cannot be bundled.*broken.client.ts:1/s,
    ],
    [
      {
        client: file(
          'leaky.client.ts',
          "import { Logger } from '@nestjs/common'; export default { Logger };",
        ),
      },
      'Import server classes with "import type"',
    ],
  ])('at the settings %j', async (metadata, message) => {
    await expect(driverFor([component(metadata)])).rejects.toThrow(message);
  });
});

describe('stops at the module options', () => {
  it('that override an unknown component, or hold a broken locale file or a short secret', async () => {
    file('de.yaml', 'Faulty: [a, list]');
    await expect(driverFor([], { overrides: { Nope: {} } })).rejects.toThrow(
      '"overrides" names Nope',
    );
    await expect(driverFor([], { i18n: { folders: [folder] } })).rejects.toThrow(
      /de.yaml is invalid: "Faulty" must be text/,
    );
    await expect(driverFor([], { secret: 'short' })).rejects.toThrow('32 characters');
  });

  it('that lack a secret in production', async () => {
    const { NODE_ENV } = process.env;
    process.env.NODE_ENV = 'production';
    try {
      await expect(driverFor([])).rejects.toThrow('needs the option "secret" in production');
      await expect(driverFor([], { secret: 's'.repeat(32) })).resolves.toBeInstanceOf(
        ComponentDriver,
      );
    } finally {
      process.env.NODE_ENV = NODE_ENV;
    }
  });

  it('that point at no Ext JS, or at no theme', async () => {
    await expect(startApp({ options: { extjs: { path: folder } } })).rejects.toThrow(
      /no ext-all.js in .*npm install extjs-gpl/,
    );
    await expect(startApp({ options: { extjs: { theme: 'pink' } } })).rejects.toThrow(
      /no theme "pink".*triton/,
    );
  });
});

it('never renders an abstract component by itself, but its subclasses', async () => {
  const Concrete = component({ defaults: { title: 'Concrete' } }, Abstract);
  const driver = await driverFor([Abstract, Concrete]);
  await expect(driver.render(Abstract)).rejects.toThrow('Abstract, which is abstract');
  await expect(driver.render('Abstract')).rejects.toThrow('no component is named Abstract');
  expect((await driver.render(Concrete)).config.title).toBe('Concrete');
});

it('takes its options from other providers with forRootAsync', async () => {
  @Module({ providers: [{ provide: 'TITLE', useValue: 'From a provider' }], exports: ['TITLE'] })
  class SettingsModule {}

  const ext = ExtComponentsModule.forRootAsync({
    imports: [SettingsModule],
    inject: ['TITLE'],
    useFactory: async (title) => ({
      prefix: 'async',
      overrides: { 'ExtComponents.Panel': { title } },
    }),
  });
  const app = (
    await Test.createTestingModule({ imports: [ext] }).compile()
  ).createNestApplication();
  await app.listen(0, '127.0.0.1');
  try {
    expect((await (await ComponentDriver.create(app)).render(Panel)).config.title).toBe(
      'From a provider',
    );
    expect((await (await fetch(`${await app.getUrl()}/async/api`)).json()).url).toBe(
      '/async/api/router',
    );
  } finally {
    await app.close();
  }
});
