import { Inject, Injectable } from '@nestjs/common';
import type { HttpRequest, HttpResponse } from 'nestjs-ext-components/direct';
import { HttpRoutes } from '#direct';
import { ClientAssets } from '../assets/client-assets.service.js';
import type { OptionsOf } from '../children/child.decorator.js';
import { ComponentRegistry } from '../component/component-registry.service.js';
import type { AnyComponent, ComponentClass, ExtComponent } from '../component/ext-component.js';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { Translations } from '../i18n/translations.service.js';
import { html } from '../text/html.js';
import { readableName } from '../text/names.js';
import { ComponentEngine } from '../tree/component-engine.service.js';
import { contentSecurityPolicy } from './content-security-policy.js';
import { type EmbedOptions, ExtPage, type PageOptions } from './ext-page.js';
import { PageHead } from './page-head.service.js';

/** What `ExtPages.send` takes. */
export interface ReadyMadePageOptions<C extends AnyComponent = ExtComponent> extends PageOptions {
  /** The document's title. The component's readable name by default. */
  title?: string;
  /** The component's options. They must be plain data. */
  options?: OptionsOf<C>;
}

/**
 * Puts components on pages. A component is reachable only through a page that embeds it.
 *
 * @example
 * @Get() home(@Req() request: HttpRequest, @Res() response: HttpResponse) {
 *   return this.pages.send(request, response, HelloWorld);
 * }
 */
@Injectable()
export class ExtPages {
  private policy?: string;

  /** @internal */
  constructor(
    @Inject(OPTIONS) private readonly options: ExtComponentsOptions,
    private readonly assets: ClientAssets,
    private readonly engine: ComponentEngine,
    private readonly head: PageHead,
    private readonly registry: ComponentRegistry,
    private readonly routes: HttpRoutes,
    private readonly translations: Translations,
  ) {}

  /** Starts a page of your own, whose pieces go to your view engine. */
  open(request: HttpRequest, response: HttpResponse, options: PageOptions = {}): ExtPage {
    const language = this.translations.languageOf(request, options.language);
    const head = this.head.render(request, language, options.theme);
    // A page holds tokens for one tab and one user, so no cache may hand it out again.
    response.header('Cache-Control', 'no-store');
    return new ExtPage(this.engine, { request, response }, language, head);
  }

  /** Answers with a ready-made page that one component fills, under a strict CSP. */
  async send<C extends AnyComponent = ExtComponent>(
    request: HttpRequest,
    response: HttpResponse,
    component: string | ComponentClass<C>,
    { title, options, ...pageOptions }: ReadyMadePageOptions<C> = {},
  ): Promise<void> {
    const { name, info } = this.registry.get(component, 'The component of the page');
    const page = this.open(request, response, pageOptions);
    const root = await page.embed(info.type, {
      ...options,
      fillWindow: true,
    } as EmbedOptions<ExtComponent>);

    const document = html`<!doctype html>
<html lang="${page.language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title ?? readableName(name)}</title>
<link rel="icon" href="data:,">
${page.head}
</head>
<body>${root}</body>
</html>
`;
    const headers = { 'Content-Type': 'text/html; charset=utf-8', ...this.policyHeader() };
    this.routes.send(response, { headers, body: document.toString() });
  }

  /** The Content-Security-Policy of ready-made pages, as a header for a page of your own. */
  policyHeader(): Record<string, string> {
    const { csp = (policy: string): string => policy, extjs, iconUrl } = this.options;
    if (csp === false) return {};
    this.policy ??= csp(contentSecurityPolicy([extjs?.url, iconUrl, ...this.assets.givenUrls]));
    return { 'Content-Security-Policy': this.policy };
  }
}
