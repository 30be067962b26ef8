import { Html } from '../text/html.js';
import { isPlainObject, mapValues, type PlainObject } from './plain.js';
import { ActionReference, MethodReference, RenderedComponent } from './references.js';

/**
 * Values that JSON lacks travel as `{ $ext: kind, value }`. Data that has a `$ext` key itself is
 * wrapped in the kind `object`, so that no input can pose as markup or as a reference.
 * Sessions and state are stored in this form too: a kind can be added, but never changed.
 */
const TAG = '$ext';
const MAX_DEPTH = 200;

/** `path` names the value in errors. `strict` also refuses what would not come back the same. */
export function toWire(value: unknown, path: string, strict = false): unknown {
  const keys: string[] = [];
  const refuse = (reason: string): never => {
    throw new Error(`${[path, ...keys.slice(0, 12)].join('.')} ${reason}`);
  };
  const members = (object: object): PlainObject => mapValues(object, member);
  const member = (item: unknown, key: string | number): unknown => {
    if (keys.push(String(key)) > MAX_DEPTH) refuse('is circular.');
    const encoded = encode(item);
    keys.pop();
    return encoded;
  };

  function encode(item: unknown): unknown {
    if (typeof item === 'function') {
      refuse('is a function, and no code travels as data. Name a client method instead.');
    }
    if (item === undefined && strict) return tagged('undefined', null);
    if (typeof item === 'bigint') return tagged('bigint', item.toString());
    if (typeof item !== 'object' || item === null) return item;
    if (Array.isArray(item)) return item.map(member);
    if (item instanceof Html) return tagged('html', item.toString());
    if (item instanceof MethodReference) return tagged('method', item.name);
    if (item instanceof ActionReference) return tagged('action', members(item));
    if (item instanceof RenderedComponent) return tagged('component', members(item));
    if (isDate(item)) return tagged('date', item.toJSON());

    if (!isPlainObject(item)) {
      if (strict) refuse(`is a ${item.constructor.name}, and only plain data can be kept.`);
      if (hasToJson(item)) return encode(item.toJSON());
    }
    return Object.hasOwn(item, TAG) ? tagged('object', members(item)) : members(item);
  }
  return encode(value);
}

/** Restores the markup, dates and references in a value that came over the wire. */
export function fromWire(wire: unknown): unknown {
  if (Array.isArray(wire)) return wire.map(fromWire);
  if (!isPlainObject(wire)) return wire;

  const members = (): PlainObject => mapValues(wire.value as object, fromWire);
  switch (wire[TAG]) {
    case 'html':
      return Html.trusted(wire.value as string);
    case 'date':
      return new Date((wire.value as string | null) ?? Number.NaN);
    case 'bigint':
      return BigInt(wire.value as string);
    case 'undefined':
      return undefined;
    case 'method':
      return new MethodReference(wire.value as string);
    case 'action': {
      const { name, options } = members();
      return new ActionReference(name as string, options as PlainObject | undefined);
    }
    case 'component':
      return new RenderedComponent(members() as unknown as RenderedComponent);
    case 'object':
      return members();
    default:
      return mapValues(wire, fromWire);
  }
}

function tagged(kind: string, value: unknown): PlainObject {
  return { [TAG]: kind, value };
}

function isDate(value: object): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

function hasToJson(value: object): value is { toJSON(): unknown } {
  return 'toJSON' in value && typeof value.toJSON === 'function';
}
