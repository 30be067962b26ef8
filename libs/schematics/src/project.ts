import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import {
  type DeclarationOptions,
  ModuleFinder,
  ModuleMetadataDeclarator,
} from '@nestjs/schematics';
import Handlebars from 'handlebars';
import { camelize, dasherize, underscore } from 'inflection';

/** What `nest generate` passes. */
export interface Options {
  /** It may start with folders. */
  name: string;
  path?: string;
  sourceRoot: string;
  flat?: boolean;
  spec: boolean;
  specFileSuffix: string;
  skipImport?: boolean;
}

export interface Names {
  className: string;
  /** Of its files. */
  stem: string;
}

export function namesOf(given: string): Names {
  const name = posix.basename(given);
  if (!/^[a-z][\w-]*$/i.test(name))
    throw new Error(
      `"${name}" cannot name a class. Start with a letter, and use letters, digits and "-".`,
    );
  const words = underscore(name.replaceAll('-', '_'));
  return { className: camelize(words), stem: dasherize(words) };
}

/** The application into which files are generated. Paths start at its root. */
export class Project {
  /** What ends a relative import. */
  readonly extension: string;

  constructor(
    private readonly tree: Tree,
    private readonly options: Options,
  ) {
    const { type } = JSON.parse(tree.read('package.json')?.toString() ?? '{}') as { type?: string };
    this.extension = type === 'module' ? '.js' : '';
  }

  folderFor({ stem }: Names): string {
    const { sourceRoot, path = '', name, flat } = this.options;
    return posix.join('/', sourceRoot, path, posix.dirname(name), flat ? '' : stem);
  }

  fileOf(className: string): string {
    const [file, other] = this.filesWith(new RegExp(`export class ${className}\\b`));
    if (!file)
      throw new Error(`No file in ${this.options.sourceRoot} exports the class ${className}.`);
    if (other) throw new Error(`Both ${file} and ${other} export a class ${className}.`);
    return file;
  }

  importOf(file: string, folder: string): string {
    return posix
      .relative(folder, file)
      .replace(/^(?!\.\.\/)/, './')
      .replace(/\.ts$/, this.extension);
  }

  /** It fails rather than overwrite a file. */
  write(file: string, template: string, values: object): void {
    const source = readFileSync(new URL(`templates/${template}.hbs`, import.meta.url), 'utf8');
    this.tree.create(
      file,
      Handlebars.compile(source, { noEscape: true })({ ...values, extension: this.extension }),
    );
  }

  /** A component, its client class and its test, listed in the nearest module. */
  writeComponent(kind: 'component' | 'grid', names: Names, values: object = {}): void {
    const base = `${this.folderFor(names)}/${names.stem}`;
    const { spec, specFileSuffix } = this.options;
    const suffixes = {
      server: 'component',
      client: 'client',
      ...(spec && { spec: `component.${specFileSuffix}` }),
    };
    for (const [part, suffix] of Object.entries(suffixes))
      this.write(`${base}.${suffix}.ts`, `${kind}.${part}`, { ...names, ...values });
    this.register('providers', names.className, `${base}.component.ts`);
    this.importOnce(
      posix.dirname(base),
      'ExtComponentsModule',
      'nestjs-ext-components',
      '.forRoot({ secret: process.env.EXT_SECRET })',
      /\b(ExtComponents|AutoCrud)Module\.forRoot/,
    );
  }

  register(list: 'providers' | 'controllers', className: string, file: string): void {
    const module = this.moduleNear(posix.dirname(file));
    if (module)
      this.declare(
        module,
        list,
        className,
        `import { ${className} } from '${this.importOf(file, posix.dirname(module))}';`,
      );
  }

  /** Into the root module, unless some module has it. */
  importOnce(folder: string, name: string, from: string, call: string, existing: RegExp): void {
    const module = this.rootModule ?? this.moduleNear(folder);
    if (module && !this.options.skipImport && this.filesWith(existing).length === 0)
      this.declare(module, 'imports', name + call, `import { ${name} } from '${from}';`);
  }

  get rootModule(): string | undefined {
    return this.filesWith(/export class AppModule\b/)[0];
  }

  private moduleNear(folder: string): string | undefined {
    if (this.options.skipImport) return undefined;
    const module = new ModuleFinder(this.tree).find({
      name: '',
      path: folder as DeclarationOptions['path'],
    });
    if (!module)
      throw new Error(
        `There is no module in or above ${folder}. Add --skip-import to write the files alone.`,
      );
    return module;
  }

  private declare(module: string, metadata: string, symbol: string, statement: string): void {
    const content = new ModuleMetadataDeclarator().declare(this.tree.readText(module), {
      metadata,
      symbol,
    } as DeclarationOptions);
    const last = [...content.matchAll(/^(?:import\b.*|\} from .*)['"];?\r?\n/gm)].at(-1);
    const end = last ? last.index + last[0].length : 0;
    this.tree.overwrite(module, `${content.slice(0, end)}${statement}\n${content.slice(end)}`);
  }

  private filesWith(pattern: RegExp): string[] {
    const files: string[] = [];
    this.tree.getDir(this.options.sourceRoot).visit((path) => {
      if (
        path.endsWith('.ts') &&
        !path.endsWith(`${this.options.specFileSuffix}.ts`) &&
        pattern.test(this.tree.readText(path))
      )
        files.push(path);
    });
    return files;
  }
}
