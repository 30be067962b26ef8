import fc from 'fast-check';

/** `npm test` makes few runs with one seed. `npm run fuzz` makes many with a new one, which a failure prints. */
export const RUNS = globalThis.FUZZ_RUNS
  ? { numRuns: globalThis.FUZZ_RUNS, endOnFailure: true }
  : { numRuns: 150, seed: 20_26 };

const TRAPS = [
  '__proto__',
  'constructor',
  'prototype',
  'toString',
  'toJSON',
  'then',
  'length',
  '$ext',
  '',
  '~',
  '~W251bGxd',
  '~W3t9XQ',
  '\0',
  '\ud800',
  '%',
  '../..',
  '1e999',
  '-0',
  '9'.repeat(40),
  '0000-00-00',
  '2024-02-30',
  '9999-12-31',
  '0001-01-01',
];

/** Mostly the words that a parser looks for, since random ones never get past its first check. */
export function words(...known: string[]) {
  return fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...known) },
    { weight: 2, arbitrary: fc.constantFrom(...TRAPS) },
    fc.string({ unit: 'binary', maxLength: 8 }),
  );
}

export function jsonOf(...known: string[]) {
  const leaf = fc.oneof(
    { weight: 4, arbitrary: words(...known) },
    fc.constantFrom(null, true, false, 0, -1, 1, 101, 2.5, 2 ** 53, 1e308),
  );
  return fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(words(...known), tie('value'), { maxKeys: 4 }),
    ),
  })).value;
}

/** One of the samples, with up to two of its parts replaced, and perhaps a key added. */
export function mutated(samples: unknown[], ...known: string[]) {
  const change = fc.tuple(fc.nat(), jsonOf(...known), fc.option(words(...known), { freq: 2 }));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(change, { minLength: 1, maxLength: 2 }))
    .map(([sample, changes]) => {
      const root = { value: JSON.parse(JSON.stringify(sample)) };
      for (const [place, value, added] of changes) {
        const all = placesIn(root);
        const [holder, key] = all[place % all.length];
        const name = added !== null && holder !== root && !Array.isArray(holder) ? added : key;
        Object.defineProperty(holder, name, {
          value: structuredClone(value),
          enumerable: true,
          writable: true,
          configurable: true,
        });
      }
      return root.value;
    });
}

function placesIn(holder): [object, string][] {
  return Object.entries(holder).flatMap(([key, value]) => [
    [holder, key] as [object, string],
    ...(value && typeof value === 'object' ? placesIn(value) : []),
  ]);
}

/** A text with some stretches cut out, and some pieces put in. */
export function edited(samples: string[], ...pieces: string[]) {
  const edit = fc.tuple(fc.nat(), fc.nat(6), words(...pieces));
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([sample, edits]) =>
      edits.reduce((text, [place, cut, piece]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + piece + text.slice(at + cut);
      }, sample),
    );
}

/** Bytes with a few of them changed. */
export function damaged(bytes: Buffer) {
  return fc
    .array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 })
    .map((changes) => {
      const copy = Buffer.from(bytes);
      for (const [place, byte] of changes) copy[place] = byte;
      return copy;
    });
}
