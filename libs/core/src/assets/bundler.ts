import { realpathSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions, type BuildResult, type Plugin } from 'esbuild';
import { SourceFile } from '../component/source-file.js';
import { CLIENT_MODULE } from '../wire/protocol.js';

export interface Bundle {
  code: string;
  sourceMap?: string;
  /** The ids of the other client modules that it imports. */
  imports: string[];
}

const COMMON = {
  bundle: true,
  write: false,
  metafile: true,
  outdir: 'bundles',
  logLevel: 'silent',
  // Without the application's tsconfig no "use strict" is added, which would break `callParent`.
  tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
} satisfies BuildOptions;

const SCRIPT = { ...COMMON, target: 'es2022', sourcemap: 'external' } satisfies BuildOptions;
const LIBRARY_CLIENT = /^nestjs-ext-components\/(\w+)\/client$/;
const MODULE_ID = '__MODULE_ID__';
const INLINED_FILES = ['.png', '.gif', '.jpg', '.jpeg', '.svg', '.webp', '.woff', '.woff2', '.ttf'];

/** How a module registers with the runtime, which may evaluate it more than once. */
export function moduleWrapper(id: string): { head: string; tail: string } {
  return {
    head: `ExtComponents.defineModule(${JSON.stringify(id)}, function (module, exports, require) {`,
    tail: '});',
  };
}

export async function bundleRuntime(minify: boolean): Promise<Bundle> {
  const file = ownScript('core/src/page/boot.browser');
  const [bundle] = await run([file], { ...SCRIPT, minify, format: 'iife' });
  return bundle as Bundle;
}

/**
 * Bundles each client file with what it imports, except for the runtime and the other client
 * files: the browser gets those once, however many classes build on them.
 */
export async function bundleModules(
  idsByFile: Map<string, string>,
  minify: boolean,
): Promise<Bundle[]> {
  const { head, tail } = moduleWrapper(MODULE_ID);
  const ids = [...idsByFile.values()];
  const bundles = await run([...idsByFile.keys()], {
    ...SCRIPT,
    minify,
    format: 'cjs',
    banner: { js: head },
    footer: { js: tail },
    plugins: [sharedModules(idsByFile)],
  });
  return bundles.map((bundle, index) => ({
    ...bundle,
    code: bundle.code.replace(head, () => moduleWrapper(ids[index] as string).head),
    imports: bundle.imports.filter((id) => id !== CLIENT_MODULE),
  }));
}

export function bundleStyles(files: string[], minify: boolean): Promise<Bundle[]> {
  const loader = Object.fromEntries(INLINED_FILES.map((type) => [type, 'dataurl' as const]));
  const serverUrls: Plugin = {
    name: 'server-urls',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^\// }, ({ kind }) =>
        kind === 'entry-point' ? undefined : { external: true },
      ),
  };
  return run(files, { ...COMMON, minify, loader, plugins: [serverUrls] });
}

function sharedModules(idsByFile: Map<string, string>): Plugin {
  const ids = new Map([...idsByFile].map(([file, id]) => [realpathSync(file), id]));
  return {
    name: 'shared-modules',
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (kind === 'entry-point' || pluginData === ids) return undefined;
        if (path === CLIENT_MODULE) return { external: true };
        if (path.startsWith('@nestjs/') || path === 'nestjs-ext-components') {
          const text = `Browser code imports "${path}". Import server classes with "import type".`;
          return { errors: [{ text }] };
        }
        const library = LIBRARY_CLIENT.exec(path)?.[1];
        if (library) return { path: ownScript(`${library}/src/client`) };
        const resolved = await bundler.resolve(path, { kind, resolveDir, pluginData: ids });
        const id = ids.get(resolved.path);
        return id === undefined ? undefined : { path: id, external: true, sideEffects: false };
      });
    },
  };
}

/** A file below `libs`: of the source or of the build, whichever the server runs. */
function ownScript(name: string): string {
  const here = new SourceFile(fileURLToPath(import.meta.url), 'nestjs-ext-components');
  const path = `../../../${name}`;
  return here.findScript(path) ?? here.missing(path);
}

async function run(files: string[], options: BuildOptions & typeof COMMON): Promise<Bundle[]> {
  if (files.length === 0) return [];
  const entryPoints = files.map((file, index) => ({ in: file, out: String(index) }));
  const result: BuildResult<typeof COMMON> = await build({ ...options, entryPoints }).catch(
    (error: Error) => {
      throw new Error(`The browser code cannot be bundled. ${error.message}`, { cause: error });
    },
  );

  const texts = new Map(result.outputFiles.map(({ path, text }) => [basename(path), text]));
  const outputs = new Map(
    Object.entries(result.metafile.outputs).map(([path, output]) => [basename(path), output]),
  );
  return files.map((file, index) => {
    const isStyle = file.endsWith('.css');
    if (!isStyle && texts.has(`${index}.css`)) {
      throw new Error(
        `${relative('.', file)} imports a stylesheet. List it under "styles" instead.`,
      );
    }
    const name = `${index}.${isStyle ? 'css' : 'js'}`;
    return {
      code: texts.get(name) ?? '',
      sourceMap: texts.get(`${name}.map`),
      imports: outputs.get(name)?.imports.map(({ path }) => path) ?? [],
    };
  });
}
