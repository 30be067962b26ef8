import { Global, Module } from '@nestjs/common';
import { Child, child, Component, ExtComponent, Panel } from 'nestjs-ext-components';
import { createHistoryTable } from 'nestjs-ext-components/data';
import { ComponentDriver } from 'nestjs-ext-components/testing';
import { ExtWidgetsModule } from 'nestjs-ext-components/widgets';
import type { Locator } from 'playwright-core';
import { DataSource } from 'typeorm';
import { type AppSetup, startApp, type TestApp } from './app.js';
import { eventually, type Tab, typeInto, useBrowser } from './browser.js';
import { type DatabaseKind, TestDatabase } from './databases.js';
import { ENTITIES, fillLibrary } from './library.js';

interface Setup extends AppSetup {
  kind?: DatabaseKind;
  /** Tables beside those of the library. */
  schema?: string[];
}

/** An application on the library's tables, in which each test can show a component of its choice. */
export function useWidgets({ kind = 'sqlite', schema = [], ...setup }: Setup = {}) {
  const db = new TestDatabase(kind);
  const app = {} as TestApp;
  let shown: (host) => object;
  let tests = 0;

  @Component({ defaults: { layout: 'fit', items: [child('it')] } })
  class Host extends ExtComponent {
    @Child(() => Panel) it() {
      return { persistenceKey: `test-${tests}`, ...shown(this) };
    }
  }

  beforeAll(async () => {
    await db.open(schema, { entities: ENTITIES });
    await createHistoryTable(db.dataSource);
    @Global()
    @Module({
      providers: [{ provide: DataSource, useValue: db.dataSource }],
      exports: [DataSource],
    })
    class DatabaseModule {}
    const imports = [DatabaseModule, ExtWidgetsModule];
    Object.assign(
      app,
      await startApp({ ...setup, imports, providers: [Host, ...(setup.providers ?? [])] }),
    );
  });
  beforeEach(async () => {
    tests++;
    await db.query('DELETE FROM ext_history');
    await fillLibrary(db);
  });

  const choose = (component, options = {}) => {
    shown = (host) => ({ component, ...(typeof options === 'function' ? options(host) : options) });
  };
  return {
    app,
    db,
    choose,
    fill: (rows) => fillLibrary(db, rows),
    /** The values of some columns in each row, by key; of one column, bare. */
    async stored(columns: string, table = 'book') {
      const names = columns.split(' ');
      const rows = await db.query(
        `SELECT "${names.join('", "')}" FROM ${table} ORDER BY ${{ note: 'code', folder: 'uid', book_tag: '1, 2' }[table] ?? 'id'}`,
      );
      return rows.map((row) => (names.length > 1 ? Object.values(row) : row[names[0]]));
    },
    writes: () => db.statements.filter((text) => /^(INSERT|UPDATE|DELETE)/.test(text)),
    async driveRoot(component, options) {
      return (await ComponentDriver.create(app.app)).render(component, { options }) as any;
    },
    /** The component without a browser, for hand-made calls. */
    async drive(component, options?, visitor?) {
      choose(component, options);
      const driver = await ComponentDriver.create(app.app);
      return (await driver.render(Host, visitor)).child<any>('it') as any;
    },
  };
}

/** The same, with a browser. */
export function useScreens(setup?: Setup) {
  const widgets = useWidgets(setup);
  const browser = useBrowser();
  return {
    ...widgets,
    browser,
    async show(component, options?, query = '') {
      widgets.choose(component, options);
      widgets.db.statements.length = 0;
      const screen = new Screen(await browser.open(widgets.app, `/pages/Host${query}`));
      await screen.settled();
      return screen;
    },
  };
}

/** What a person does with grids, trees, forms and windows. */
export class Screen {
  constructor(
    readonly tab: Tab,
    /** The part of the page that it is about. */
    readonly root: Locator = tab.page.locator('body'),
  ) {}

  get page() {
    return this.tab.page;
  }

  within(id: string) {
    return new Screen(this.tab, this.page.locator(`[id="${id}"]`));
  }

  /** The topmost window. */
  get window() {
    return new Screen(
      this.tab,
      this.page.locator('.x-window:not(.x-toast):not(.x-message-box):visible').last(),
    );
  }

  /** Runs a function in the page, with the component under test. */
  run(script: (component: any, argument?: any) => unknown, argument?: unknown): Promise<any> {
    return this.page.evaluate(`(${script})(Ext.getCmp('host__it'), ${JSON.stringify(argument)})`);
  }

  /** Waits until no call is under way and nothing is masked. */
  async settled() {
    await eventually(async () => {
      await this.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 40)));
      expect(this.tab.pending).toBe(0);
      expect(await this.page.locator('.x-mask-msg:visible').count()).toBe(0);
    });
  }

  /** Ext JS lays the page out anew a moment later, which closes an open editor. */
  async resize(width: number, height: number) {
    await this.page.setViewportSize({ width, height });
    await eventually(async () =>
      expect(await this.run((it) => it.getSize())).toEqual({ width, height }),
    );
  }

  async reload() {
    await this.tab.reload();
    await this.settled();
  }

  text(text: string | RegExp) {
    return this.root.getByText(text, { exact: true }).filter({ visible: true });
  }

  async sees(text: string | RegExp) {
    await this.text(text).first().waitFor();
  }

  async click(text: string, options?) {
    await this.text(text).first().click(options);
  }

  button(text: string) {
    return this.root
      .locator('.x-btn:visible')
      .filter({ has: this.page.getByText(text, { exact: true }) })
      .first();
  }

  /** Clicks a button, and waits for what follows. */
  async press(text: string) {
    await this.button(text).click();
    await this.settled();
  }

  async key(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  buttons(state = '') {
    return this.root
      .locator(`.x-toolbar .x-btn${state}:visible .x-btn-inner:visible`)
      .filter({ hasText: /\S/ })
      .allInnerTexts();
  }

  disabledButtons() {
    return this.buttons('.x-btn-disabled');
  }

  menuItems() {
    return this.page.locator('.x-menu:visible .x-menu-item-text:visible').allInnerTexts();
  }

  /** A button ignores a click that comes right after its menu has closed. */
  openMenu(button: string) {
    return eventually(async () => {
      await this.press(button);
      expect(await this.menuItems()).not.toEqual([]);
    }, 10);
  }

  async menu(...items: string[]) {
    const menus = this.page.locator('.x-menu:visible');
    await menus.first().waitFor();
    for (const [depth, item] of items.entries())
      await menus.nth(depth).getByText(item, { exact: true }).click();
    await this.settled();
  }

  /** Answers the question that is being asked, after checking it. */
  async answer(button: string, question?: string | RegExp) {
    const box = new Screen(this.tab, this.page.locator('.x-message-box'));
    if (question) await box.sees(question);
    await box.press(button);
  }

  /** Waits for a notification with these lines, and takes it out of the way. */
  async notified(...lines: (string | RegExp)[]) {
    for (const line of lines) await new Screen(this.tab, this.page.locator('.x-toast')).sees(line);
    await this.page.evaluate(() =>
      globalThis.Ext.ComponentQuery.query('toast').forEach((toast) => toast.destroy()),
    );
  }

  headers() {
    return this.root
      .locator('.x-column-header:visible .x-column-header-text-inner')
      .allInnerTexts();
  }

  header(text: string) {
    return this.root
      .locator('.x-column-header:not(.x-group-header):visible')
      .filter({ has: this.page.getByText(text, { exact: true }) });
  }

  async sortBy(text: string) {
    await this.header(text).click({ position: { x: 12, y: 12 } });
    await this.settled();
  }

  async headerMenu(text: string) {
    await this.header(text).hover({ position: { x: 12, y: 12 } });
    await this.header(text).locator('.x-column-header-trigger').click();
  }

  async filterMenu(text: string, item = 'Filter') {
    await this.headerMenu(text);
    await this.page.locator('.x-menu:visible').getByText(item, { exact: true }).hover();
    const menu = new Screen(this.tab, this.page.locator('.ec-filter-menu:visible'));
    await menu.root.waitFor();
    return menu;
  }

  /** Types into a column's filter, by operator. */
  async filter(text: string, values: Record<string, string>) {
    const menu = await this.filterMenu(text);
    for (const [operator, value] of Object.entries(values)) await menu.type(operator, value);
    await this.key('Enter');
    await this.settled();
  }

  async cells(header: string) {
    const id = await this.header(header).getAttribute('id');
    return this.root.locator(`.x-grid-row:not(.x-grid-row-summary) [data-columnid="${id}"]`);
  }

  /** What a column shows; a checkbox as `true` or `false`. */
  async column(header: string) {
    return (await this.cells(header)).evaluateAll((cells) =>
      cells.map((cell) => {
        const box = cell.querySelector('.x-grid-checkcolumn');
        return box
          ? box.classList.contains('x-grid-checkcolumn-checked')
          : cell.querySelector('.x-grid-cell-inner').textContent.trim();
      }),
    );
  }

  shows(header: string, values: unknown[]) {
    return eventually(async () => expect(await this.column(header)).toEqual(values));
  }

  async cell(header: string, row: number) {
    return (await this.cells(header)).nth(row);
  }

  async select(...texts: string[]) {
    for (const [index, text] of texts.entries())
      await this.click(text, { modifiers: index > 0 ? ['Control'] : [] });
  }

  selected() {
    return this.root
      .locator('.x-grid-item-selected .x-grid-cell-first')
      .allInnerTexts()
      .then((texts) => texts.map((text) => text.trim()));
  }

  get cellEditor() {
    return this.page.locator('.x-grid-editor :is(input, textarea):visible').first();
  }

  async openCell(header: string, row: number) {
    await (await this.cell(header, row)).dblclick();
    await this.cellEditor.waitFor();
  }

  async editCell(header: string, row: number, text: string) {
    await this.openCell(header, row);
    await typeInto(this.cellEditor, text);
    await this.key('Enter');
    await this.cellEditor.waitFor({ state: 'hidden' });
  }

  input(name: string) {
    return this.root.locator(`:is(input, textarea)[name="${name}"]:visible`);
  }

  type(name: string, text: string) {
    return typeInto(this.input(name), text);
  }

  /** The field with a label, whatever it is made of. */
  field(label: string) {
    return this.root.locator('.x-form-item:visible').filter({
      has: this.page.locator('> .x-form-item-label').getByText(`${label}:`, { exact: true }),
    });
  }

  async labels() {
    return (await this.root.locator('.x-form-item > .x-form-item-label:visible').allInnerTexts())
      .filter(Boolean)
      .map((text) => text.replace(/:$/, ''));
  }

  value(label: string) {
    return this.field(label).locator('input, textarea').first().inputValue();
  }

  errorOf(label: string) {
    return this.field(label).locator('> .x-form-error-wrap:visible').innerText();
  }

  options() {
    return this.page.locator('.x-boundlist:visible .x-boundlist-item').allInnerTexts();
  }

  async openList(field: Locator) {
    await field.locator('.x-form-trigger').first().click();
    await this.page.locator('.x-boundlist:visible').waitFor();
    await this.settled();
  }

  async option(text: string) {
    await this.page.locator('.x-boundlist:visible').getByText(text, { exact: true }).click();
  }

  async pick(label: string | Locator, text: string) {
    await this.openList(typeof label === 'string' ? this.field(label) : label);
    await this.option(text);
  }

  async drag(from: Locator, to: Locator | { x: number; y: number }, height = 0.5) {
    const { mouse } = this.page;
    const start = await from.boundingBox();
    const [x, y] = [start.x + start.width / 2, start.y + start.height / 2];
    const box = 'boundingBox' in to && (await to.boundingBox());
    const end = box
      ? { x: box.x + Math.min(box.width / 2, 20), y: box.y + box.height * height }
      : { x: x + (to as any).x, y: y + (to as any).y };
    await mouse.move(x, y);
    await mouse.down();
    await mouse.move(end.x, end.y, { steps: 12 });
    await mouse.up();
    await this.settled();
  }

  /** The endpoints that have been called, in order. */
  calls(endpoint?: string) {
    const calls = this.tab.batches.flat().map(({ data }) => data);
    return endpoint
      ? calls.filter((call) => call.endpoint === endpoint).map(({ args }) => args)
      : calls.map((call) => call.endpoint);
  }
}
