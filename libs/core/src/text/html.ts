const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Markup. Everywhere else a string is text, and shows as typed. Make it with {@link html}. */
export class Html {
  // Client code hands these straight to Ext JS. With a `text` field one is a valid title or
  // tooltip configuration, and with a tag of its own it is not mistaken for an element spec.
  private constructor(private readonly text: string) {}

  get [Symbol.toStringTag](): string {
    return 'Html';
  }

  /** Takes a string as markup, unescaped. Only for markup that no user had a hand in. */
  static trusted(markup: string): Html {
    return new Html(markup);
  }

  toString(): string {
    return this.text;
  }

  /** Tells Handlebars not to escape it. */
  toHTML(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

/** Markup that shows `value` as typed. {@link Html} stays as it is; `null` shows as nothing. */
export function escapeHtml(value: unknown): string {
  if (value instanceof Html) return value.toString();
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- any value must come out as text
  return String(value ?? '').replace(/[&<>"']/g, (character) => ENTITIES[character] as string);
}

/**
 * Writes markup. What it interpolates is escaped, unless it is `html` itself; lists are joined.
 *
 * @example html`<b>${boss.name}</b> has ${clerks.map((clerk) => html`<i>${clerk.name}</i>`)}`
 */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  return Html.trusted(String.raw({ raw: strings }, ...values.map(interpolate)));
}

function interpolate(value: unknown): string {
  if (Array.isArray(value)) return value.map(interpolate).join('');
  if (value instanceof Html) return value.toString();
  // The markup may become the source of an Ext template, where braces start code.
  return escapeHtml(value).replaceAll('{', '&#123;');
}
