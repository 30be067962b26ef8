import { Inject, Injectable } from '@nestjs/common';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import { DirectRouter, HttpRoutes } from '#direct';
import { type AssetLocation, AssetServer } from '../assets/asset-server.service.js';
import { ClientAssets } from '../assets/client-assets.service.js';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { ExtJs } from '../extjs/extjs.service.js';
import { Translations } from '../i18n/translations.service.js';
import { Html, html } from '../text/html.js';
import { DOWNLOAD_PATH, EVENTS_PATH, type PageSettings } from '../wire/protocol.js';

/** Writes the tags that load Ext JS, its theme and locale, and the runtime. */
@Injectable()
export class PageHead {
  constructor(
    @Inject(OPTIONS) private readonly options: ExtComponentsOptions,
    private readonly assets: ClientAssets,
    private readonly server: AssetServer,
    private readonly extjs: ExtJs,
    private readonly router: DirectRouter,
    private readonly routes: HttpRoutes,
    private readonly translations: Translations,
  ) {}

  render(request: HttpRequest, language: string, theme?: string): Html {
    const ext = this.extjs.filesFor(request, language, theme);
    const { scripts, styles } = this.assets.common;
    const urlOf = (location: AssetLocation): string => this.server.urlOf(location, request);

    return html`${[
      ...[...ext.styles, ...styles.map(urlOf)].map(
        (url) => html`<link rel="stylesheet" href="${url}">\n`,
      ),
      jsonBlock('data-ext-settings', {
        ...this.settings(request, language),
        packageUrls: ext.packageUrls,
      } satisfies PageSettings),
      ...[...ext.scripts, ...scripts.map(urlOf)].map(
        (url) => html`\n<script src="${url}"></script>`,
      ),
    ]}`;
  }

  private settings(request: HttpRequest, language: string): Omit<PageSettings, 'packageUrls'> {
    const {
      iconUrl = '/icons',
      retries = 0,
      timeout = 30_000,
      notificationDuration = 2000,
    } = this.options;
    const { batchCalls, bodyBytes } = this.router.limits;
    return {
      routerUrl: this.routes.url(request, this.router.path),
      eventsUrl: this.routes.url(request, EVENTS_PATH),
      downloadUrl: this.routes.url(request, DOWNLOAD_PATH),
      iconUrl: iconUrl.replace(/\/$/, ''),
      retries,
      timeout,
      notificationDuration,
      batchCalls,
      bodyBytes,
      strings: this.translations.forRuntime(language),
    };
  }
}

/** Data for the runtime. It is no script, so a strict Content-Security-Policy allows it. */
export function jsonBlock(attribute: string, data: unknown): Html {
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return Html.trusted(`<script type="application/json" ${attribute}>${json}</script>`);
}
