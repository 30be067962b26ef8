import { Inject, Injectable } from '@nestjs/common';
import { type ComponentClass, type ExtComponent, ExtPages, type Html } from 'nestjs-ext-components';
import { ExtError } from 'nestjs-ext-components/direct';
import { type HttpExchange, type HttpReply, HttpRoutes, requestParams } from '#direct';
import { SITE_COMPONENTS } from '../admin/site-components.js';
import { OPTIONS } from '../autocrud-options.interface.js';
import { type Address, type ParsedAddress, pathOf } from '../routes/address.js';
import type { ResolvedOptions } from '../settings/resolve-options.js';
import type { SiteDatabase } from '../sites/site-database.js';
import type { Site } from '../sites/site.js';
import { browse } from './browse.js';
import { inAscii, Templates } from './templates.js';

/** What the templates `wrapper`, `head` and `footer` get. */
interface Frame extends Address {
  title: string;
  language: string;
  isBrowse: boolean;
  body: Html;
  /** The tags that load Ext JS. */
  assets?: Html;
}

const WITHOUT_SCRIPTS = {
  'Content-Security-Policy':
    "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self'; form-action 'self'; frame-ancestors 'self'; base-uri 'none'",
};

/** The HTML pages: that of the Ext JS application, and those without JavaScript. */
@Injectable()
export class Pages {
  private readonly templates: Templates;

  constructor(
    @Inject(OPTIONS) private readonly options: ResolvedOptions,
    @Inject(SITE_COMPONENTS) private readonly components: Map<string, ComponentClass<ExtComponent>>,
    private readonly extPages: ExtPages,
    private readonly routes: HttpRoutes,
  ) {
    this.templates = new Templates(options.templates);
  }

  async answer(
    http: HttpExchange,
    site: Site,
    { rest, ...asked }: ParsedAddress,
  ): Promise<HttpReply> {
    const [only, second] = site.databaseNames;
    const name = asked.database ?? (second === undefined ? only : undefined);
    // Each page reads the catalog anew, so that a refresh shows a changed schema.
    const database = name === undefined ? undefined : await site.database(name, 0);
    const isList = asked.table === 'browse' && rest.length === 0 && !database?.find('browse');
    const address = { site: site.name, database: name, table: isList ? undefined : asked.table };
    if (rest.length > 0 && rest.join('/') !== 'browse')
      throw new ExtError('NOT_FOUND', 'There is nothing at this address.');
    if (address.table !== undefined) database?.table(address.table);

    const title = [address.table, name, site.title]
      .filter((part) => part !== undefined)
      .join(' · ');
    if (isList || rest.length > 0 || site.settings.frontEnd === 'browse') {
      const body = await this.browseBody(http, site, address, database);
      return this.reply(
        { ...address, title, language: 'en', isBrowse: true, body },
        WITHOUT_SCRIPTS,
      );
    }
    const page = this.extPages.open(http.request, http.response);
    const body = await page.embed('autocrud', {
      component: this.components.get(site.name),
      start: address,
      rootUrl: this.rootUrl(http),
    });
    return this.reply(
      { ...address, title, language: page.language, isBrowse: false, body, assets: page.head },
      this.extPages.policyHeader(),
    );
  }

  private async browseBody(
    http: HttpExchange,
    site: Site,
    address: Address,
    database?: SiteDatabase,
  ): Promise<Html> {
    const urlOf = (
      to: Omit<Address, 'site'>,
      params: Record<string, string | undefined> = {},
    ): string => {
      const query = new URLSearchParams(
        Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined),
      );
      return `${this.rootUrl(http)}${pathOf({ site: site.name, ...to })}/browse${query.size > 0 ? `?${query.toString()}` : ''}`;
    };
    const trail = [
      { text: site.title, url: urlOf({}) },
      ...(database ? [{ text: database.name, url: urlOf({ database: database.name }) }] : []),
    ];
    if (!database)
      return this.templates.render('list', {
        trail,
        entries: site.databaseNames.map((name) => ({ name, url: urlOf({ database: name }) })),
      });

    const tableUrl = (table: string, params?: Record<string, string | undefined>): string =>
      urlOf({ database: database.name, table }, params);
    if (address.table === undefined)
      return this.templates.render('list', {
        trail,
        entries: database.entries.map((entry) => ({ ...entry, url: tableUrl(entry.name) })),
      });
    return this.templates.render('browse', {
      trail,
      ...(await browse(database.table(address.table), requestParams(http.request), tableUrl)),
    });
  }

  private rootUrl({ request }: HttpExchange): string {
    return this.routes.url(request, { fromRoot: this.options.path }).replace(/\/$/, '');
  }

  private reply(frame: Frame, policy: Record<string, string>): HttpReply {
    const { templates } = this;
    const { charset } = this.options;
    const values = { ...frame, charset };
    const page = templates
      .render('wrapper', {
        ...values,
        head: templates.render('head', values),
        footer: templates.render('footer', values),
      })
      .toString();
    const headers = {
      'Content-Type': `text/html; charset=${charset}`,
      'Cache-Control': 'no-store',
      ...policy,
    };
    return { headers, body: Buffer.from(/^utf-?8$/i.test(charset) ? page : inAscii(page)) };
  }
}
