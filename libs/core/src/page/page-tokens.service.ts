import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { ExtError, type HttpRequest, UserIds } from 'nestjs-ext-components/direct';
import type { HttpExchange } from '#direct';
import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { browserOf, randomId, startBrowserSession } from './browser-session.js';
import { Sealer } from './sealer.js';

/** One rendering of one root component. The browser holds it, sealed; the server keeps nothing. */
export interface Page {
  version: typeof VERSION;
  id: string;
  browser: string;
  user?: string;
  expiresAt: number;
  component: string;
  name: string;
  /** In the form of `codec.ts`. */
  options: unknown;
  language: string;
}

const VERSION = 1;
const WEEK_MS = 7 * 24 * 60 * 60_000;
const CACHE_CHARACTERS = 4 * 1024 * 1024;

/** Seals pages into tokens, and opens a token only for the browser and user that it was made for. */
@Injectable()
export class PageTokens {
  readonly lifetime: number;
  readonly sealer: Sealer;
  /** Saves decrypting the same token for each call. */
  private readonly opened = new LRUCache<string, Page>({
    maxSize: CACHE_CHARACTERS,
    sizeCalculation: (_page, token) => token.length,
  });

  constructor(
    @Inject(OPTIONS) options: ExtComponentsOptions,
    private readonly userIds: UserIds,
  ) {
    this.sealer = new Sealer(options.secret);
    this.lifetime = options.pageLifetime ?? WEEK_MS;
  }

  newPage(
    root: Pick<Page, 'component' | 'name' | 'options' | 'language'>,
    http: HttpExchange,
  ): Page {
    return {
      ...root,
      version: VERSION,
      id: randomId(),
      browser: browserOf(http.request) ?? startBrowserSession(http),
      user: this.userOf(http.request),
      expiresAt: Date.now() + this.lifetime,
    };
  }

  seal(page: Page): Promise<string> {
    return this.sealer.seal(JSON.stringify(page));
  }

  async open(token: string, request: HttpRequest): Promise<Page> {
    const page = this.opened.get(token) ?? (await this.unseal(token));
    if (page.version !== VERSION || page.expiresAt <= Date.now())
      throw expired('The page has expired.');
    if (page.browser !== browserOf(request))
      throw expired('The page belongs to another browser session.');
    return page;
  }

  assertUser(page: Page, request: HttpRequest): void {
    const user = this.userOf(request);
    if (user === page.user) return;
    throw expired(
      user === undefined
        ? 'The page was made for a signed-in user, but this call has none. Either the user has ' +
            'signed out, or the guard that identifies users covers the page but not the component.'
        : 'The page belongs to another user.',
    );
  }

  userOf(request: HttpRequest): string | undefined {
    return this.userIds.of(request);
  }

  private async unseal(token: string): Promise<Page> {
    const text = await this.sealer.open(token);
    if (text === undefined) {
      throw new ExtError(
        'INVALID_TOKEN',
        'The page token was altered, or sealed with another secret.',
      );
    }
    const page = JSON.parse(text) as Page;
    this.opened.set(token, page);
    return page;
  }
}

function expired(message: string): ExtError {
  return new ExtError('SESSION_EXPIRED', message);
}
