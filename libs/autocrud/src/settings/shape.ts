/** Throws unless the value fits. `path` names it. */
type Check = (value: unknown, path: string) => void;

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function plain(expected: string, fits: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!fits(value)) throw new Error(`"${path}" must be ${expected}.`);
  };
}

function mapping(checkOf: (key: string, path: string) => Check): Check {
  return (value, path) => {
    if (!isMapping(value))
      throw new Error(`${path ? `"${path}"` : 'The settings'} must be a mapping.`);
    for (const [key, item] of Object.entries(value)) {
      const below = path ? `${path}.${key}` : key;
      const check = checkOf(key, below);
      if (item !== undefined) check(item, below);
    }
  };
}

function options(known: Record<string, Check>): Check {
  return mapping((key, path) => {
    if (Object.hasOwn(known, key)) return known[key] as Check;
    throw new Error(`"${path}" is no option. Here there are: ${Object.keys(known).join(', ')}.`);
  });
}

const byName = (check: Check): Check => mapping(() => check);
const oneOf = (...values: string[]): Check =>
  plain(`one of: ${values.join(', ')}`, (value) => values.includes(value as string));
const flag = plain('true or false', (value) => typeof value === 'boolean');
const text = plain('text', (value) => typeof value === 'string');
const texts = plain(
  'a list of texts',
  (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
);
const count = plain(
  'a whole number of 1 or more',
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
);
const list = plain('a list', Array.isArray);
const anything: Check = () => undefined;

const ALLOWANCES = {
  createAllowed: flag,
  updateAllowed: flag,
  deleteAllowed: flag,
  exportAllowed: flag,
  importAllowed: flag,
};

/** A file can hold no classes. */
function settingsOf(isCode: boolean): Record<string, Check> {
  const table = options({
    ...ALLOWANCES,
    hidden: flag,
    columns: texts,
    headings: byName(text),
    exclude: texts,
    displayName: text,
    ...(isCode && { component: plain('a class', (value) => typeof value === 'function') }),
  });
  const site = options({
    ...ALLOWANCES,
    frontEnd: oneOf('full', 'browse'),
    title: text,
    databases: byName(options({ ...ALLOWANCES, hidden: flag, tables: byName(table) })),
    ...(isCode && { guards: list }),
  });
  return {
    path: text,
    sites: byName(site),
    readOnly: flag,
    history: flag,
    live: flag,
    importLimits: options({
      importBytes: count,
      unpackedBytes: count,
      importRows: count,
      importCells: count,
    }),
    templates: texts,
    charset: text,
    extjsUrl: text,
  };
}

export function checkFile(settings: unknown): void {
  options(settingsOf(false))(settings, '');
}

export function checkOptions(given: unknown): void {
  const own = {
    guards: list,
    access: oneOf('public'),
    imports: list,
    databases: list,
    types: anything,
    config: text,
    components: anything,
  };
  options({ ...settingsOf(true), ...own })(given, '');
}

/** Merges mappings at every depth, and takes anything else from `over`. */
export function merge<T>(base: T, over: T): T {
  if (!isMapping(base) || !isMapping(over)) return over ?? base;
  const keys = new Set([...Object.keys(base), ...Object.keys(over)]);
  const own = (object: Record<string, unknown>, key: string): unknown =>
    Object.hasOwn(object, key) ? object[key] : undefined;
  return Object.fromEntries(
    [...keys].map((key) => [key, merge(own(base, key), own(over, key))]),
  ) as T;
}
