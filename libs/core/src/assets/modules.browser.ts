type Exports = Record<string, unknown>;
type Factory = (
  module: { exports: Exports },
  exports: Exports,
  require: (id: string) => Exports,
) => void;

const factories = new Map<string, Factory>();
const evaluated = new Map<string, Exports>();
const taken = new Set<string>();
const owners = new WeakMap<object, string>();

export function defineModule(id: string, factory: Factory): void {
  factories.set(id, factory);
}

export function provideModule(id: string, exports: Exports): void {
  evaluated.set(id, exports);
}

/**
 * The class or object that a client module exports. A layer gets tied to the class below it, so
 * each use after the first evaluates the module anew.
 */
export function takeLayer(id: string): object {
  const layer = layerIn(taken.has(id) ? evaluate(id) : requireModule(id));
  taken.add(id);
  if (layer) return layer;
  throw new Error(
    `${id} must export one class that extends ClientComponent, or have a default export.`,
  );
}

/** The module whose layer `exported` is, if any. */
export function moduleOf(exported: object): string | undefined {
  return owners.get(exported);
}

function requireModule(id: string): Exports {
  const exports = evaluated.get(id) ?? evaluate(id);
  evaluated.set(id, exports);
  return exports;
}

function evaluate(id: string): Exports {
  const factory = factories.get(id);
  if (!factory) throw new Error(`The client module ${id} is not loaded.`);
  const module = { exports: {} };
  factory(module, module.exports, requireModule);

  const layer = layerIn(module.exports);
  if (layer) owners.set(layer, id);
  return module.exports;
}

function layerIn(exports: Exports): object | undefined {
  // Without this mark, it is a plain `module.exports = { … }`.
  if (!exports.__esModule) return exports.default ?? exports;
  if (exports.default) return exports.default;
  const subclasses = Object.values(exports).filter(
    (value) => typeof value === 'function' && Object.getPrototypeOf(value) !== Function.prototype,
  );
  return subclasses.length === 1 ? (subclasses[0] as object) : undefined;
}
