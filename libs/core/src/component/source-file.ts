import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const SCRIPT_EXTENSIONS = ['.ts', '.mts', '.js', '.mjs', '.cjs'];

/** The file from which `callee`, which must be running, was called. */
export function callerOf(callee: (...args: never[]) => unknown): string {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only kept, to be put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_error, sites) => sites[0]?.getFileName();
    const holder: { stack?: string } = {};
    Error.captureStackTrace(holder, callee);
    return toPath(holder.stack ?? '');
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

export function toPath(file: string | URL): string {
  return String(file).startsWith('file:') ? fileURLToPath(file) : String(file);
}

/** The file that declares a component, from which the files beside it are found. */
export class SourceFile {
  constructor(
    private readonly path: string,
    private readonly owner: string,
  ) {}

  /**
   * A plain `nest build` leaves all but TypeScript behind in the source folder, so that is
   * searched too, by way of the source map.
   */
  find(relative: string): string | undefined {
    return this.firstOf([relative]);
  }

  /** Like `find`, for a script named with any extension or none, compiled or not. */
  findScript(relative: string): string | undefined {
    const stem = relative.replace(/\.[cm]?[jt]s$/, '');
    return this.firstOf(SCRIPT_EXTENSIONS.map((extension) => stem + extension));
  }

  missing(relative: string): never {
    throw new Error(
      `${this.owner} names "${relative}", which is not in ${dirname(this.path)}. If the build ` +
        'does not copy it there, list it under compilerOptions.assets in nest-cli.json.',
    );
  }

  private firstOf(candidates: string[]): string | undefined {
    const within = (file?: string): string | undefined =>
      file && candidates.map((name) => resolve(dirname(file), name)).find(existsSync);
    return within(this.path) ?? within(this.original());
  }

  private original(): string | undefined {
    const map = `${this.path}.map`;
    if (!existsSync(map)) return undefined;
    const { sources } = JSON.parse(readFileSync(map, 'utf8')) as { sources?: string[] };
    return sources?.[0] && resolve(dirname(map), sources[0]);
  }
}
