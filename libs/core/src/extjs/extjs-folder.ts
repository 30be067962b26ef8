import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

const HOW_TO_SUPPLY =
  'Install the GPL build with "npm install extjs-gpl", or give your own copy in the option ' +
  'extjs.path (a folder) or extjs.url.';

/** The folder that holds `ext-all.js`: within `path`, or else in the package `extjs-gpl`. */
export function findExtJs(
  path: string | undefined,
  searchFrom: string[] = [resolve('package.json'), import.meta.url],
): string {
  const root = path ?? searchFrom.map(installedPackage).find(Boolean);
  if (!root) throw new Error(`Ext JS was not found. ${HOW_TO_SUPPLY}`);

  const folder = [resolve(root, 'build'), resolve(root)].find((candidate) =>
    existsSync(join(candidate, 'ext-all.js')),
  );
  if (!folder)
    throw new Error(
      `There is no ext-all.js in ${resolve(root)} or its "build" folder. ${HOW_TO_SUPPLY}`,
    );
  return folder;
}

function installedPackage(from: string): string | undefined {
  try {
    return dirname(createRequire(from).resolve('extjs-gpl/package.json'));
  } catch {
    return undefined;
  }
}
