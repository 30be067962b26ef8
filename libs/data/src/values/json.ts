import { asIs, check, type Converter, type Value } from './column-type.js';
import { plainDigits } from './numbers.js';
import { checkCharacters } from './texts.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export const json: Converter = {
  parse(input, type) {
    const text = JSON.stringify(input, (key, value: unknown) => {
      check(
        typeof value !== 'bigint' && (typeof value !== 'number' || Number.isFinite(value)),
        'must be JSON',
      );
      for (const part of [key, value]) if (typeof part === 'string') checkCharacters(part, type);
      return value;
    }) as string | undefined;
    check(text !== undefined, 'must be JSON');
    return JSON.parse(text) as Value;
  },
  read(stored) {
    try {
      return typeof stored === 'string' ? (JSON.parse(stored) as Value) : asIs(stored);
    } catch {
      return asIs(stored);
    }
  },
};

/**
 * The text of `value`, which replaces the stored text `earlier`. A number in JSON may have more
 * digits than JavaScript keeps; where its rounded twin is still there, the digits are put back.
 */
export function jsonText(value: Value, earlier?: unknown): string {
  const text = JSON.stringify(value);
  if (typeof earlier !== 'string') return text;

  const literals = new Map<string, string[]>();
  for (const [token] of earlier.matchAll(STRING_OR_NUMBER)) {
    if (token.startsWith('"') || plainDigits(token) === plainDigits(Number(token))) continue;
    const rounded = JSON.stringify(Number(token));
    literals.set(rounded, [...(literals.get(rounded) ?? []), token]);
  }
  if (literals.size === 0) return text;
  return text.replace(STRING_OR_NUMBER, (token) => literals.get(token)?.shift() ?? token);
}
