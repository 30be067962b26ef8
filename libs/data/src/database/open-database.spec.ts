import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { openDatabase, requireDriver } from './open-database.js';

it('names a missing driver with its install command', () => {
  const nowhere = join(parse(tmpdir()).root, 'package.json');
  expect(() => requireDriver('pg', nowhere)).toThrow(
    'needs the driver pg. Install it with "npm install pg".',
  );
});

it('does not create a missing file', async () => {
  const path = join(tmpdir(), `missing-${process.pid}`, 'shop.sqlite');
  await expect(openDatabase(path)).rejects.toThrow(`There is no SQLite file at ${path}`);
  expect(existsSync(parse(path).dir)).toBe(false);
});

it('names an unknown scheme without repeating the password', async () => {
  const { message } = await openDatabase('oracle://scott:tiger@localhost/db').catch(
    (error) => error,
  );
  expect(message).toContain('"oracle://" is not supported');
  expect(message).not.toContain('tiger');
});
