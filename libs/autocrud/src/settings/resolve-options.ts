import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import type {
  AutoCrudOptions,
  AutoCrudSettings,
  SiteSettings,
} from '../autocrud-options.interface.js';
import { checkFile, checkOptions, merge } from './shape.js';

export interface ResolvedOptions extends AutoCrudOptions {
  path: string;
  charset: string;
  sites: Record<string, SiteSettings>;
}

/** Joins the options with their file, and throws on whatever is wrong without a look at the databases. */
export function resolveOptions(given: AutoCrudOptions): ResolvedOptions {
  named('In the options of AutoCrudModule', () => checkOptions(given));
  const { config } = given;
  const merged =
    config === undefined
      ? given
      : merge<AutoCrudOptions>(
          named(`In ${config}`, () => readFile(config)),
          given,
        );
  const {
    path = 'autocrud',
    charset = 'utf-8',
    sites = { default: {} },
    guards = [],
    access,
  } = merged;

  if (!/^[\w/.~-]*$/.test(path))
    throw new Error(`The path "${path}" may hold only letters, digits, "/", ".", "_" and "-".`);
  if (!isLikeAscii(charset))
    throw new Error(`"${charset}" is no character set that an HTML page can declare.`);
  if (Object.keys(sites).length === 0) throw new Error('"sites" must name at least one.');
  for (const [name, site] of Object.entries(sites)) {
    if (!/^[a-z][\w-]*$/i.test(name))
      throw new Error(`"${name}" cannot name a site. Use letters, digits, "_" and "-".`);
    if (guards.length + (site.guards?.length ?? 0) === 0 && access !== 'public') {
      throw new Error(
        `The site "${name}" of AutoCrudModule would be open to everyone. Give it "guards", or say access: 'public'.`,
      );
    }
  }
  if (merged.extjsUrl !== undefined && merged.components === false)
    throw new Error(
      'With "components: false", give the URL of Ext JS to ExtComponentsModule instead of as "extjsUrl".',
    );
  return { ...merged, path, charset, sites };
}

function readFile(file: string): AutoCrudSettings {
  const text = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  // YAML includes JSON. Keys are names, so that of a column `007` is not the number 7.
  const document = parseDocument(text, { stringKeys: true });
  // A warning, as of an unknown tag, means that a value would be read otherwise than it was meant.
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) throw problem;
  const settings = (document.toJS() ?? {}) as AutoCrudSettings;
  checkFile(settings);
  return {
    ...settings,
    templates: settings.templates?.map((folder) => resolve(dirname(file), folder)),
  };
}

function isLikeAscii(charset: string): boolean {
  try {
    return /^[\w-]+$/.test(charset) && !new TextDecoder(charset).encoding.startsWith('utf-16');
  } catch {
    return false;
  }
}

function named<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new Error(`${place}: ${(cause as Error).message}`, { cause });
  }
}
