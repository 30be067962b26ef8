/** SQL with its values kept apart from its text. Make it with {@link sql}. */
export class Sql {
  /** There is one more text than there are values. A value may be `Sql` itself. @internal */
  constructor(
    private readonly texts: readonly string[],
    private readonly values: readonly unknown[] = [],
  ) {}

  /** The text, with what `place` returns where each value stands. @internal */
  render(place: (value: unknown) => string): string {
    let text = this.texts[0] ?? '';
    let index = 0;
    for (const value of this.values) {
      text += value instanceof Sql ? value.render(place) : place(value);
      text += this.texts[++index] ?? '';
    }
    return text;
  }
}

/**
 * Writes SQL. What it interpolates is bound as a value, unless it is `sql` itself.
 *
 * @example (row) => sql`${row('stock')} > ${minimum}`
 */
export function sql(texts: TemplateStringsArray, ...values: unknown[]): Sql {
  // A driver would take `undefined` for NULL, or skip it.
  if (values.includes(undefined)) throw new Error(`A value in "${texts.join('?')}" is undefined.`);
  return new Sql(texts, values);
}

export function raw(text: string): Sql {
  return new Sql([text]);
}

export function join(parts: readonly Sql[], separator = ', '): Sql {
  return new Sql(['', ...parts.slice(1).map(() => separator), ''], parts);
}

export function orderBy(terms: readonly { expression: Sql; descending: boolean }[]): Sql {
  const parts = terms.map(({ expression, descending }) =>
    descending ? sql`${expression} DESC` : expression,
  );
  return parts.length > 0 ? sql`ORDER BY ${join(parts)}` : raw('');
}

export const ALWAYS = raw('1 = 1');
export const NEVER = raw('1 = 0');

export function and(conditions: readonly Sql[]): Sql {
  const needed = conditions.filter((condition) => condition !== ALWAYS);
  return needed.length > 0 ? sql`(${join(needed, ') AND (')})` : ALWAYS;
}

export function or(conditions: readonly Sql[]): Sql {
  return conditions.length > 0 ? sql`(${join(conditions, ') OR (')})` : NEVER;
}
