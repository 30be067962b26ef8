import type { Contribution } from '../component/class-info.js';
import { dashedName } from '../text/names.js';

/** A file on disk to serve, or a URL to pass on. */
export type ClientSource = { file: string } | { url: string };

/** The client files of one class: those that it names, or else the one named after it. */
export function clientFilesOf({ client, file, type }: Contribution): string[] {
  if (client !== undefined) {
    return [client].flat().map((path) => file.findScript(path) ?? file.missing(path));
  }
  const stem = dashedName(type.name).replace(/-component$/, '');
  const conventional = file.findScript(`${stem}.client`);
  return conventional ? [conventional] : [];
}

export function sourcesOf(
  contribution: Contribution,
  kind: 'libraries' | 'styles',
): ClientSource[] {
  const { file } = contribution;
  return (contribution[kind] ?? []).map((path) =>
    /^(\/|https?:)/.test(path) ? { url: path } : { file: file.find(path) ?? file.missing(path) },
  );
}
