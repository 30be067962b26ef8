import { saveFile } from 'nestjs-ext-components/client';
import type { ModelClient } from '../model/model-component.client.js';

/** By their first bytes. SVG is left out, since it can hold scripts. */
const SIGNATURES: [pattern: RegExp, type: string][] = [
  [/^\x89PNG/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^%PDF/, 'application/pdf'],
  [/^PK/, 'application/zip'],
];

function typeOf(base64: string): string | undefined {
  const start = atob(base64.slice(0, 16));
  return SIGNATURES.find(([pattern]) => pattern.test(start))?.[1];
}

/** Nothing unless the content is a picture. */
export function pictureUrl(base64: string): string | undefined {
  const type = typeOf(base64);
  return type?.startsWith('image/') ? `data:${type};base64,${base64}` : undefined;
}

export function base64Of(file: File): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(((reader.result as string | null) ?? '').replace(/^.*,/, ''));
    reader.readAsDataURL(file);
  });
}

export async function downloadFile(
  host: ModelClient,
  key: string,
  attribute: string,
): Promise<void> {
  const { content, name } = await host.server.file(key, attribute);
  const bytes = Uint8Array.from(atob(content ?? ''), (byte) => byte.charCodeAt(0));
  const extension = typeOf(content ?? '')?.split('/')[1] ?? 'bin';
  saveFile(
    new Blob([bytes], { type: 'application/octet-stream' }),
    name ?? `${attribute}-${key}.${extension}`,
  );
}
