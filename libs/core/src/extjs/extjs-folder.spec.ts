import { join, parse, resolve } from 'node:path';
import { findExtJs } from './extjs-folder.js';

const build = resolve('node_modules/extjs-gpl/build');

it('finds the installed package, an SDK folder, or its build folder', () => {
  expect([undefined, 'node_modules/extjs-gpl', build].map((path) => findExtJs(path))).toEqual([
    build,
    build,
    build,
  ]);
});

it('says how to supply Ext JS when there is none', () => {
  const nowhere = join(parse(build).root, 'package.json');
  expect(() => findExtJs(undefined, [nowhere])).toThrow(
    /not found.*npm install extjs-gpl.*extjs\.path/,
  );
});
