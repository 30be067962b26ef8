import type { PageSettings } from '../wire/protocol.js';

let cached: PageSettings | undefined;

/** What the server wrote into the page's head for the runtime. */
export function settings(): PageSettings {
  return (cached ??= JSON.parse(
    document.querySelector('script[data-ext-settings]')?.textContent ?? '{}',
  ) as PageSettings);
}

/** One of the runtime's own strings, in the page's language. */
export function runtimeString(key: string): string {
  return settings().strings[key] ?? key;
}
