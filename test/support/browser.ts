import {
  type Browser,
  type BrowserContext,
  chromium,
  type Locator,
  type Page,
} from 'playwright-core';
import type { TestApp } from './app.js';

/** A browser tab with one of the application's pages, and what it has sent and logged. */
export class Tab {
  /** Console errors and uncaught exceptions. Any left at the end of a test fail it. */
  readonly errors: string[] = [];
  readonly warnings: string[] = [];
  readonly urls: string[] = [];
  /** The calls in each request to the router. */
  readonly batches: any[][] = [];

  /** How many requests have had no answer yet. */
  pending = 0;

  constructor(readonly page: Page) {
    // A stream of events stays open.
    const count = (step) => (request) =>
      void (request.url().endsWith('/api/events') || (this.pending += step));
    page.on('request', count(1)).on('requestfinished', count(-1)).on('requestfailed', count(-1));
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error') this.errors.push(message.text());
      if (message.type() === 'warning') this.warnings.push(message.text());
    });
    page.on('request', (request) => {
      this.urls.push(request.url());
      const isJson = request.headers()['content-type']?.includes('json');
      if (isJson && request.method() === 'POST' && !/\/api\/(events|download)$/.test(request.url()))
        this.batches.push([request.postDataJSON()].flat());
    });
  }

  async goto(url: string) {
    await this.page.goto(url);
    await this.ready();
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  async ready() {
    await this.page.evaluate(() => globalThis.ExtComponents?.ready);
  }

  /** Runs a function in the page, with its first root component and `argument`. */
  run<Result>(
    script: (root: any, argument: any) => Result,
    argument?: unknown,
  ): Promise<Awaited<Result>> {
    const root = `ExtComponents.get(document.querySelector('[id$="-placeholder"]').id.replace(/-placeholder$/, ''))`;
    return this.page.evaluate(`(${script})(${root}, ${JSON.stringify(argument)})`);
  }

  /** What shows exactly this text, optionally inside the element with an id. */
  text(text: string | RegExp, within?: string) {
    const scope = within ? this.page.locator(`[id="${within}"]`) : this.page;
    return scope.getByText(text, { exact: true }).filter({ visible: true });
  }

  /** Waits until the text shows. */
  async sees(text: string | RegExp, within?: string) {
    await this.text(text, within).first().waitFor();
  }

  async click(text: string, within?: string) {
    await this.text(text, within).first().click();
  }

  /** Waits for an error that the test has provoked, and takes it off the list. */
  async expectError(pattern: RegExp) {
    await eventually(() => expect(this.errors).toContainEqual(expect.stringMatching(pattern)));
    this.errors.splice(0, Infinity, ...this.errors.filter((error) => !pattern.test(error)));
  }
}

/** Repeats an assertion until it holds. */
export async function eventually(assertion: () => unknown, attempts = 400) {
  try {
    await assertion();
  } catch (error) {
    if (attempts === 0) throw error;
    await new Promise((resolve) => setTimeout(resolve, 25));
    await eventually(assertion, attempts - 1);
  }
}

/** Replaces a field's text. Without our runtime, Ext JS undoes the selection shortly after a focus. */
export function typeInto(field: Locator, text: string) {
  return eventually(async () => {
    await field.fill(text);
    expect(await field.inputValue()).toBe(text);
  }, 10);
}

/** Real Chromium for the file, with a fresh profile for each test. */
export function useBrowser() {
  let browser: Browser;
  let context: BrowserContext;
  const tabs: Tab[] = [];

  beforeAll(
    async () => void (browser = await chromium.launch({ executablePath: process.env.CHROME_BIN })),
  );
  afterAll(() => browser.close());
  async function start(options = {}) {
    context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    context.setDefaultTimeout(15_000);
  }
  beforeEach(() => start());
  afterEach(async () => {
    const errors = tabs.splice(0).flatMap((tab) => tab.errors);
    await context.close();
    expect(errors).toEqual([]);
  });

  async function newTab() {
    const tab = new Tab(await context.newPage());
    tabs.push(tab);
    return tab;
  }

  return {
    newTab,
    context: () => context,
    /** Call it before opening a tab. */
    async moveTo(timezoneId: string) {
      await context.close();
      await start({ timezoneId });
    },
    /** `target` is a path, or the name of a component that has a page. */
    async open({ url }: TestApp, target: string, options?: object) {
      const tab = await newTab();
      const query = options ? `?options=${encodeURIComponent(JSON.stringify(options))}` : '';
      await tab.goto(target.startsWith('/') ? url + target : `${url}/pages/${target}${query}`);
      return tab;
    },
  };
}
