import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';
import { isPlainObject } from '../wire/plain.js';

export interface LocaleFile {
  language: string;
  /** By dotted key, such as `UserList.actions.add.text`. */
  strings: [key: string, text: string][];
}

const FILE_NAME = /^([a-z]{2,3}(?:-[A-Za-z\d]+)*)\.(?:ya?ml|json)$/;

export async function readLocaleFolder(folder: string): Promise<LocaleFile[]> {
  const names = await readdir(folder).catch((error: Error) => {
    throw new Error(`The locale folder ${folder} cannot be read: ${error.message}`);
  });
  const files: LocaleFile[] = [];
  for (const name of names.sort()) {
    const language = FILE_NAME.exec(name)?.[1];
    if (language) files.push({ language, strings: await readStrings(join(folder, name)) });
  }
  return files;
}

async function readStrings(file: string): Promise<LocaleFile['strings']> {
  try {
    // YAML includes JSON, and under this schema `no` and `1.10` stay the text that they are.
    return flatten(parse(await readFile(file, 'utf8'), { schema: 'failsafe' }) ?? {}, []);
  } catch (error) {
    throw new Error(`The locale file ${file} is invalid: ${(error as Error).message}`, {
      cause: error,
    });
  }
}

function flatten(value: unknown, path: string[]): LocaleFile['strings'] {
  if (typeof value === 'string' && path.length > 0) return [[path.join('.'), value]];
  if (!isPlainObject(value)) throw new Error(`"${path.join('.')}" must be text or a mapping.`);
  return Object.entries(value).flatMap(([key, item]) => flatten(item, [...path, key]));
}
