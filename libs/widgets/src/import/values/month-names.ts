const LANGUAGES = [
  'en',
  'en-GB',
  'de',
  'de-AT',
  'es',
  'fr',
  'it',
  'nl',
  'pt',
  'ru',
  'uk',
  'sv',
  'da',
];

let months: Map<string, number> | undefined;

/** From 1, for a month's name or its abbreviation in lower case. */
export function monthNamed(word: string): number | undefined {
  return (months ??= monthNames()).get(word);
}

function monthNames(): Map<string, number> {
  // Excel has abbreviations of its own for March in German.
  const names = new Map([
    ['mrz', 3],
    ['mär', 3],
    ['sep', 9],
  ]);
  for (const language of LANGUAGES) {
    for (const month of ['long', 'short'] as const) {
      // Some languages decline the name after a day.
      for (const format of [{ month }, { month, day: 'numeric' } as const].map(
        (options) => new Intl.DateTimeFormat(language, options),
      )) {
        for (let index = 0; index < 12; index++) {
          const name = format
            .formatToParts(new Date(2000, index, 15))
            .find(({ type }) => type === 'month')?.value;
          names.set(name?.toLowerCase().replace('.', '') ?? '', index + 1);
        }
      }
    }
  }
  return names;
}
