import { Test, type TestingModule } from '@nestjs/testing';
import { ComponentDriver } from 'nestjs-ext-components/testing';
import type { Grid } from 'nestjs-ext-components/widgets';
import { DemoModule } from '../../demo.module.js';
import { BossesAndClerks } from './bosses-and-clerks.component.js';

let module: TestingModule;
let driver: ComponentDriver;

beforeAll(async () => {
  module = await Test.createTestingModule({ imports: [DemoModule] }).compile();
  driver = await ComponentDriver.create(module);
});
afterAll(() => module.close());

it('remembers the selected boss, and updates the two other panels', async () => {
  const page = await driver.render(BossesAndClerks);
  const { calls } = await page.call('selectBoss', { id: 1 });

  expect(await page.session.get('bossId')).toBe(1);
  expect(calls).toMatchObject([
    { path: ['info'], method: 'setHtml' },
    { path: ['clerks'], method: 'setTitle', args: ['Clerks of Ebenezer Scrooge'] },
    { path: ['clerks'], method: 'reload' },
  ]);
  expect(String(calls[0].args[0])).toContain('82,500');
  const { result } = await page.child<Grid>('clerks').call('read', {});
  expect(result.rows).toMatchObject([{ name: 'Bob Cratchit' }, { name: 'Dick Wilkins' }]);
});

it('keeps the selection when an unknown boss is asked for', async () => {
  const page = await driver.render(BossesAndClerks);
  await page.call('selectBoss', { id: 2 });
  await expect(page.call('selectBoss', { id: 99 })).rejects.toMatchObject({ code: 'NOT_FOUND' });
  expect(await page.session.get('bossId')).toBe(2);
});
