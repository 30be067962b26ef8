import { settings } from '../page/settings.browser.js';
import type { CallReply } from '../wire/protocol.js';
import { EndpointError } from './endpoint-error.browser.js';
import { networkError, type Outcome, postBody } from './transport.browser.js';
import { serialise } from './uploads.browser.js';

/** The browser has long begun to save it by then. */
const KEEP_MS = 60_000;

/** Has the browser save some content under a name. */
export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}

/** Saves the file only once all of it has come, so that half of one never passes for the whole. */
export async function download(data: object): Promise<Outcome> {
  try {
    const response = await postBody(settings().downloadUrl, serialise(data).json);
    if (!response.ok) {
      const { code, message, data: details } = (await response.json()) as Partial<EndpointError>;
      return {
        error:
          code && message
            ? new EndpointError(code, message, details)
            : networkError(response.status),
      };
    }
    saveFile(await response.blob(), nameIn(response.headers.get('Content-Disposition') ?? ''));
    return { result: { calls: [] } satisfies CallReply };
  } catch {
    return { error: networkError() };
  }
}

function nameIn(disposition: string): string {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  return encoded
    ? decodeURIComponent(encoded)
    : (/filename="?([^";]+)/i.exec(disposition)?.[1] ?? 'download');
}
