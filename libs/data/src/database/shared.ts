import type { ColumnType } from '../values/column-type.js';

export function doubleQuote(identifier: string): string {
  return `"${identifier.replaceAll('"', '""')}"`;
}

export function integerOf(bits: number, unsigned = false): ColumnType {
  const size = 2n ** BigInt(bits);
  const min = unsigned ? 0n : -size / 2n;
  return { kind: bits > 32 ? 'bigint' : 'integer', min, max: min + size - 1n };
}
