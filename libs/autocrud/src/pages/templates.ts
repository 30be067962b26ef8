import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Handlebars from 'handlebars';
import { Html } from 'nestjs-ext-components';

const NAMES = ['wrapper', 'head', 'footer', 'browse', 'list'] as const;

type Name = (typeof NAMES)[number];

const BUILT_IN = fileURLToPath(new URL('templates', import.meta.url));

/** The Handlebars files of the pages, each from the first folder that has it. */
export class Templates {
  private readonly compiled: Map<Name, Handlebars.TemplateDelegate>;

  constructor(folders: string[] = []) {
    const missing = folders.find((folder) => !existsSync(folder));
    if (missing !== undefined) throw new Error(`The template folder ${missing} does not exist.`);
    const fileOf = (name: Name): string =>
      [...folders, BUILT_IN]
        .map((folder) => join(folder, `${name}.hbs`))
        .find(existsSync) as string;
    this.compiled = new Map(NAMES.map((name) => [name, compile(fileOf(name))]));
  }

  render(name: Name, values: object): Html {
    return Html.trusted(this.compiled.get(name)?.(values) ?? '');
  }
}

/** Handlebars would notice a mistake only when the page is first asked for. */
function compile(file: string): Handlebars.TemplateDelegate {
  try {
    return Handlebars.compile(Handlebars.parse(readFileSync(file, 'utf8')));
  } catch (cause) {
    throw new Error(`The template ${file} is invalid: ${(cause as Error).message}`, { cause });
  }
}

/** A page of ASCII alone is right in any character set that HTML allows. */
export function inAscii(page: string): string {
  const inScript = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return page
    .split(/(<script\b.*?<\/script>)/is)
    .map((part, index) =>
      index % 2
        ? part.replace(/[\u0080-\uffff]/g, inScript)
        : part.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`),
    )
    .join('');
}
