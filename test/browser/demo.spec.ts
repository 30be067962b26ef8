import { DataSource } from 'typeorm';
import { DemoModule } from '../../apps/demo/src/demo.module.js';
import { EXAMPLES } from '../../apps/demo/src/examples/catalog.js';
import { serve, type TestApp } from '../support/app.js';
import { eventually, typeInto, useBrowser } from '../support/browser.js';
import { Screen } from '../support/widgets.js';

const browser = useBrowser();
let app: TestApp;
process.env.STATE_FILE = ':memory:';
beforeAll(async () => void (app = await serve({ imports: [DemoModule] })));

it('shows every example beside its source, and goes back', async () => {
  const tab = await browser.open(app, '/');
  await tab.sees('Nobody has said anything yet.');
  for (const { component, title, folder } of [...EXAMPLES].reverse()) {
    await tab.page.locator('.gallery-navigation').getByText(title, { exact: true }).click();
    await tab.page.locator(`#gallery__${component.name}`).waitFor();
    await tab.sees(`${folder}.component.ts`);
    expect(await tab.page.locator('.source-view pre:visible').innerText()).toContain(
      `export class ${component.name}`,
    );
  }
  await tab.page.goBack();
  await tab.sees('Ebenezer Scrooge');
});

it('shows the clerks of the selected boss, and files a new one under that boss', async () => {
  const tab = await browser.open(app, '/components/BossesAndClerks');
  await tab.click('Charles Cheeryble');
  await tab.sees('Clerks of Charles Cheeryble');
  await tab.sees('Import & Export', 'bossesAndClerks__info');
  const clerks = new Screen(tab).within('bossesAndClerks__clerks');
  await clerks.shows('Name', ['Newman Noggs', 'Nicholas Nickleby', 'Tim Linkinwater']);

  await clerks.press('Add');
  for (const [name, text] of Object.entries({
    name: 'Smike',
    email: 's@example.com',
    salary: '100',
  }))
    await clerks.window.type(name, text);
  await clerks.window.press('OK');
  await tab.sees('121,600', 'bossesAndClerks__info');
  expect(
    await app.app.get(DataSource).query("SELECT bossId FROM clerk WHERE name = 'Smike'"),
  ).toEqual([{ bossId: 3 }]);
});

it('lends a book from the toolbar or the menu, while exactly one is selected', async () => {
  const grid = new Screen(await browser.open(app, '/components/BookGrid'));
  const isOff = async () => (await grid.disabledButtons()).includes('Lend a copy');
  await grid.sees('Emma');
  expect(await isOff()).toBe(true);
  await grid.select('Emma', 'Adam Bede');
  expect(await isOff()).toBe(true);
  await grid.select('Emma');
  await grid.press('Lend a copy');
  await grid.click('Emma', { button: 'right' });
  await grid.menu('Lend a copy');
  expect(
    await app.app.get(DataSource).query("SELECT copies FROM book WHERE title = 'Emma'"),
  ).toEqual([{ copies: 4 }]);
});

it('hides no member of Ext JS behind one of a ready-made component', async () => {
  const hidden = new Set();
  for (const [name, ...clicks] of [
    ['BookGrid', 'Search'],
    ['SubjectTree', 'Add'],
    ['BookForms', 'All books'],
    ['StockCharts'],
    ['Desk', 'Conditions'],
  ]) {
    const screen = new Screen(await browser.open(app, `/components/${name}`));
    for (const text of clicks) await screen.click(text);
    await screen.settled();
    const names = await screen.page.evaluate(() =>
      globalThis.Ext.ComponentQuery.query('[server]').flatMap((component) => {
        let base = component.self.prototype;
        while (!(Object.hasOwn(base, '$className') && base.$className?.startsWith('Ext.')))
          base = Object.getPrototypeOf(base);
        return (component.$carriers ?? [])
          .flatMap((layer) => Object.getOwnPropertyNames(layer.prototype))
          .filter((member) => member in base);
      }),
    );
    for (const member of names) hidden.add(member);
  }
  expect([...hidden].sort()).toEqual(['afterRender', 'constructor', 'initComponent']);
});

it.each([
  ['HelloWorld', ['Ping server'], 'Hello from the server!'],
  ['CalculatorPanel', ['Add'], '5'],
  ['CalculatorPanel', ['Echo'], '{"a":3,"b":2}'],
  ['Stocktaking', ['Search'], 'Saved searches'],
  ['AuthorsAndBooks', ['Leo Tolstoy'], 'Hadji Murat'],
  ['BookForms', ['All books'], 'of 30'],
  ['SubjectTree', ['Science', 'Edit'], 'Edit Subject'],
  ['Desk', ['A window'], 'Query builder'],
  ['Actions', ['Save'], 'Save was clicked.'],
  ['Endpoints', ['Get quote'], '3 × Stapler: 36 €'],
  ['Guards', ['Open archive'], 'No entry without a badge.'],
  ['Guards', ['Wear a badge', 'Open archive'], 'The guard let you in.'],
  ['Composition', ['Ping server'], /^greet\(\) of the child/],
  ['Loading', ['Open a tab', 'Ping server'], 'Hello from the server!'],
  ['Loading', ['Open a window', 'Ping server'], 'Hello from the server!'],
  ['Storage', ['Click', 'Click'], '2'],
  ['Inheritance', ['Ping loudly'], 'HELLO FROM THE SERVER!'],
  ['Inheritance', ['Roll dice'], /^You rolled a [1-6]/],
  ['Plugins', ['Show time'], /^It is .* in UTC$/],
  ['Routing', ['Mars'], /^You are on Mars/],
  ['Notifications', ['From client'], 'No request was needed for this.'],
  ['Notifications', ['Failure'], 'This order has already shipped.'],
  ['Templates', ['Print'], '<img src=x onerror=alert(1)> & Sons'],
  ['Languages', ['Deutsch', 'Grüßen'], 'Hallo, Nest!'],
])('runs %s alone: %j shows %s', async (name, clicks, shown) => {
  const tab = await browser.open(app, `/components/${name}`);
  expect(
    await tab
      .text(shown)
      .filter({ hasNot: tab.page.locator('input') })
      .count(),
  ).toBe(0);
  for (const text of clicks) await tab.click(text);
  await tab.sees(shown);
});

describe('the project manager', () => {
  const tasks = () =>
    app.app.get(DataSource).query('SELECT title, hours, assigneeId FROM task ORDER BY id');

  it('saves a user over REST as a cell is edited, and tells of a refusal', async () => {
    const tab = await browser.open(app, '/components/ProjectManager');
    const edit = async (cell, text) => {
      await tab.text(cell).dblclick();
      await typeInto(tab.page.locator('.x-grid-editor input:visible'), text);
      await tab.page.keyboard.press('Enter');
    };
    await edit('esther@example.com', 'summerson@example.com');
    await eventually(async () =>
      expect(await app.app.get(DataSource).query('SELECT email FROM user WHERE id = 1')).toEqual([
        { email: 'summerson@example.com' },
      ]),
    );
    await edit('summerson@example.com', 'ada@example.com');
    await tab.sees('email is already in use');
    await tab.expectError(/400/);
  });

  it('adds a user once both cells are filled, and keeps one who has tasks', async () => {
    const tab = await browser.open(app, '/components/ProjectManager');
    await tab.sees('ada@example.com');
    await tab.click('New user');
    const editor = tab.page.locator('.x-grid-editor input:visible');
    await typeInto(editor, 'John Jarndyce');
    await tab.page.keyboard.press('Tab');
    await eventually(async () => expect(await editor.inputValue()).toBe(''));
    await typeInto(editor, 'john@example.com');
    await tab.page.keyboard.press('Enter');
    await eventually(async () =>
      expect(await app.app.get(DataSource).query('SELECT name FROM user WHERE id > 2')).toEqual([
        { name: 'John Jarndyce' },
      ]),
    );

    await tab.click('ada@example.com');
    await tab.click('Delete user');
    await tab.page.getByRole('button', { name: 'Yes' }).click();
    await tab.sees('Other rows refer to this row of User, so it cannot be deleted.');
    await tab.sees('ada@example.com');
    await tab.expectError(/409/);
  });

  it('adds, edits and deletes a task through its form', async () => {
    const tab = await browser.open(app, '/components/ProjectManager');
    const before = await tasks();
    await tab.click('New task');
    await typeInto(tab.page.locator('[name=title]'), 'Read <the> will');
    await tab.click('Save');
    await tab.sees('Read <the> will');
    await typeInto(tab.page.locator('[name=hours]'), '2.5');
    await tab.page.locator('[name=assigneeId]').click();
    await tab.page.getByRole('option', { name: 'Ada Clare' }).click();
    await tab.click('Save');
    await eventually(async () =>
      expect((await tasks()).at(-1)).toEqual({
        title: 'Read <the> will',
        hours: 2.5,
        assigneeId: 2,
      }),
    );
    await tab.click('Delete task');
    await tab.page.getByRole('button', { name: 'Yes' }).click();
    await eventually(async () => expect(await tasks()).toEqual(before));
  });
});

it('shows another author’s books', async () => {
  const tab = await browser.open(app, '/components/Context');
  await tab.page.locator('.x-form-arrow-trigger').click();
  await tab.click('Leo Tolstoy');
  await tab.sees('War and Peace');
  expect(await tab.text('Emma').count()).toBe(0);
});

it('embeds components in a Handlebars view', async () => {
  const tab = await browser.open(app, '/embedding');
  await tab.click('Ping server', 'second');
  await tab.sees('Hello from the server!', 'second');
  expect(await tab.text('Nobody has said anything yet.', 'hello_world').count()).toBe(1);
});

it('has no page for a component that is no example, nor for an unknown theme', async () => {
  expect((await fetch(`${app.url}/components/SourceView`)).status).toBe(404);
  expect(await (await fetch(`${app.url}/?theme=pink`)).json()).toMatchObject({
    statusCode: 400,
    message: expect.stringContaining('no theme "pink"'),
  });
});

it("pushes a job's progress after its endpoint has answered", async () => {
  const tab = await browser.open(app, '/components/Progress');
  await tab.click('Compile');
  await tab.sees('The report is ready.');
  await tab.sees('100%');
  expect(tab.batches).toHaveLength(1);
});
