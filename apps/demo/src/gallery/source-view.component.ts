import { readdir, readFile } from 'node:fs/promises';
import { basename, extname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import highlighter from 'highlight.js';
import { Component, ExtComponent, type ExtConfig, Html, html } from 'nestjs-ext-components';

/** In the source tree, also when this file runs from `dist`. */
const EXAMPLES_FOLDER = fileURLToPath(new URL('../examples', import.meta.url)).replace(
  /dist[\\/](?=apps[\\/]demo)/,
  '',
);

/** Server classes first, then client classes, then the rest. */
const ORDER = [/\.component\.ts$/, /\.client\.[jt]s$/, /./];

/** The files of one example, a tab each. */
@Component({
  extend: 'Ext.tab.Panel',
  styles: ['./source-view.css'],
  serverOnly: ['folder'],
  defaults: { cls: 'source-view', tabBar: { layout: { overflowHandler: 'menu' } } },
})
export class SourceView extends ExtComponent<{ folder: string }> {
  override async configureClient(config: ExtConfig): Promise<void> {
    const folder = join(EXAMPLES_FOLDER, this.options.folder);
    const files = (await readdir(folder, { recursive: true }))
      .filter((name) => extname(name) && !name.endsWith('.spec.ts'))
      .map((name) => join(folder, name))
      .sort((a, b) => this.rank(a) - this.rank(b) || a.localeCompare(b));

    config.items = await Promise.all(
      files.map(async (file) => ({
        title: relative(folder, file),
        scrollable: true,
        html: await highlight(file),
      })),
    );
  }

  private rank(file: string): number {
    const isMain = basename(file).startsWith(`${this.options.folder}.`);
    return ORDER.findIndex((pattern) => pattern.test(file)) + (isMain ? 0 : ORDER.length);
  }
}

async function highlight(file: string): Promise<Html> {
  const { value } = highlighter.highlight(await readFile(file, 'utf8'), {
    language: extname(file).slice(1),
  });
  // highlight.js has escaped the code.
  return html`<pre>${Html.trusted(value)}</pre>`;
}
