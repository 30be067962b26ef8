import { Script } from 'node:vm';
import { isPlainObject } from '../wire/plain.js';
import { moduleWrapper } from './bundler.js';

/** The module for the `clientMembers` of a class, written out from the functions' own source. */
export function inlineModule(id: string, members: Record<string, unknown>): string {
  const { head, tail } = moduleWrapper(id);
  return `${head}\nexports.default = ${sourceOf(members)};\n${tail}\n`;
}

function sourceOf(value: unknown): string {
  if (typeof value === 'function' || value instanceof RegExp) return value.toString();
  if (Array.isArray(value)) return `[${value.map(sourceOf).join(', ')}]`;
  if (!isPlainObject(value)) return value === undefined ? 'undefined' : JSON.stringify(value);

  const members = Object.entries(value).map(([key, member]) => {
    const source = sourceOf(member);
    return typeof member === 'function' && isShorthand(source)
      ? source
      : `${JSON.stringify(key)}: ${source}`;
  });
  return `{\n${members.join(',\n')}\n}`;
}

/** The source of a shorthand method holds its key, and is no expression. Nothing runs here. */
function isShorthand(source: string): boolean {
  try {
    new Script(`({ method() { (${source}) } })`);
    return false;
  } catch {
    return true;
  }
}
