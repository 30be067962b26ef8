import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { ExtError, type HttpRequest } from 'nestjs-ext-components/direct';
import { HttpRoutes } from '#direct';
import { pathOf } from '../assets/asset-server.service.js';
import { Asset, contentHash } from '../assets/asset.js';
import type { ExtComponentsOptions, ExtJsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import type { PageSettings } from '../wire/protocol.js';
import { findExtJs } from './extjs-folder.js';
import { extLocaleOf } from './extjs-locales.js';

/** No segment starts with a dot, so nothing outside the folder matches; nor do its examples. */
const SERVED_FILE =
  /^(ext-all[\w-]*|(classic|packages)(\/\w[\w.@-]*)+)\.(js|css|png|gif|jpg|svg|woff2?|ttf|eot|otf)$/;
const CACHE_BYTES = 64 * 1024 * 1024;

/** The user's copy of Ext JS: which of its files a page needs, and serving them if it is a folder. */
@Injectable()
export class ExtJs {
  readonly debug: boolean;
  private readonly options: ExtJsOptions;
  private themes?: string[];
  private route = 'extjs';

  constructor(
    @Inject(OPTIONS) { extjs = {} }: ExtComponentsOptions,
    private readonly routes: HttpRoutes,
  ) {
    this.options = extjs;
    this.debug = extjs.debug ?? (process.env.NODE_ENV || 'development') === 'development';
  }

  async mount(): Promise<void> {
    if (this.options.url) return;
    const folder = findExtJs(this.options.path);
    const classic = join(folder, 'classic');
    this.themes = (existsSync(classic) ? readdirSync(classic) : []).flatMap(
      (name) => /^theme-(.+)/.exec(name)?.[1] ?? [],
    );
    this.checkTheme(this.options.theme ?? 'triton');

    // Themes refer to their fonts and images by relative URL, so one hash stands for the folder.
    this.route = `extjs/${contentHash(await readFile(join(folder, 'ext-all.js')))}`;
    const files = new LRUCache<string, Asset>({
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ content }) => content.length + 1,
      ignoreFetchAbort: true,
      fetchMethod: async (name) => new Asset(name, await readFile(join(folder, name))),
    });

    this.routes.get(`${this.route}/*`, async ({ request }) => {
      const name = pathOf(request).split(`${this.route}/`)[1] ?? '';
      const asset = SERVED_FILE.test(name)
        ? await files.fetch(name).catch(() => undefined)
        : undefined;
      if (!asset) throw new ExtError('NOT_FOUND', `Ext JS has no file ${name}.`);
      return asset.reply(request);
    });
  }

  filesFor(
    request: HttpRequest,
    language: string,
    theme = this.options.theme ?? 'triton',
  ): { scripts: string[]; styles: string[]; packageUrls: PageSettings['packageUrls'] } {
    this.checkTheme(theme);
    const debug = this.debug ? '-debug' : '';
    const locale = extLocaleOf(language);
    const base = this.options.url?.replace(/\/$/, '') ?? this.routes.url(request, this.route);

    const scripts = [`ext-all${debug}.js`, `classic/theme-${theme}/theme-${theme}${debug}.js`];
    if (locale) scripts.push(`classic/locale/locale-${locale}${debug}.js`);
    const styles = [`classic/theme-${theme}/resources/theme-${theme}-all${debug}.css`];
    if (theme !== 'triton') styles.push('packages/font-awesome/resources/font-awesome-all.css');

    const urls = (files: string[]): string[] => files.map((file) => `${base}/${file}`);
    // Packages are styled only for the themes from which the others derive.
    const family = /^(triton|crisp|neptune)/.exec(theme)?.[0] ?? 'classic';
    const folder = `${base}/packages/{name}/classic`;
    const packageUrls = {
      script: `${folder}/{name}${debug}.js`,
      style: `${folder}/${family}/resources/{name}-all${debug}.css`,
    };
    return { scripts: urls(scripts), styles: urls(styles), packageUrls };
  }

  private checkTheme(theme: string): void {
    if (this.themes ? this.themes.includes(theme) : /^[\w-]+$/.test(theme)) return;
    const choices = this.themes ? ` It has: ${this.themes.join(', ')}.` : '';
    throw new ExtError('INVALID_INPUT', `Ext JS has no theme "${theme}".${choices}`);
  }
}
