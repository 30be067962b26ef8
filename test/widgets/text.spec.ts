import { Chart, Form, Grid, MasterDetail, Tree } from 'nestjs-ext-components/widgets';
import { eventually, typeInto } from '../support/browser.js';
import { type Screen, useScreens } from '../support/widgets.js';

/** Markup that leaves an attribute, runs a script, and is code to a template. */
const X = `"'><img src=x onerror=ran()>&amp;{[ran()]}`;
const quoted = `'${X.replaceAll("'", "''")}'`;
const column = `"${X.replaceAll('"', '""')}"`;

const ui = useScreens({
  options: { csp: false },
  schema: [
    'CREATE TABLE kind (id TEXT PRIMARY KEY, name TEXT UNIQUE)',
    `CREATE TABLE ${column} (id INTEGER PRIMARY KEY, name VARCHAR(99), ${column} VARCHAR(99), state TEXT CHECK (state IN (${quoted}, 'b')), day DATE, amount INT, constructor VARCHAR(9),
      kind_id TEXT REFERENCES kind, parent_id INT REFERENCES ${column}, icon TEXT, href TEXT, tooltip TEXT, cls TEXT, qtip TEXT, "iconCls" TEXT)`,
    `CREATE TABLE link (thing INT REFERENCES ${column}, kind TEXT REFERENCES kind, PRIMARY KEY (thing, kind))`,
  ],
});
const THINGS = {
  table: X,
  fields: ['name', X, 'state', 'kind', 'day', 'amount', 'constructor'],
  attributes: { [X]: { label: `Odd ${X}` } },
};

let ran: number;
beforeEach(async () => {
  ran = 0;
  await ui.browser.context().exposeFunction('ran', () => ran++);
  for (const table of ['link', column, 'kind']) await ui.db.query(`DELETE FROM ${table}`);
  await ui.db.query(`INSERT INTO kind VALUES (${quoted}, ${quoted})`);
  const q = quoted;
  await ui.db
    .query(`INSERT INTO ${column} VALUES (1, ${q}, ${q}, ${q}, ${q}, ${q}, 'c', ${q}, NULL, ${q}, ${q}, ${q}, ${q}, ${q}, ${q}),
    (2, 'plain', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'javascript:ran()', NULL, NULL, NULL, NULL)`);
  await ui.db.query(`INSERT INTO link VALUES (1, ${q})`);
});

async function isClean(screen: Screen) {
  await screen.settled();
  expect([ran, await screen.page.locator('img[src=x], [onerror]').count()]).toEqual([0, 0]);
}
const tip = (screen: Screen) => screen.page.locator('.x-tip:visible').innerText();

it('stays text in cells, headers, groups, summaries and the menus of a grid', async () => {
  const attributes = {
    ...THINGS.attributes,
    name: { summary: 'max' },
    day: { emptyText: X, renderer: 'trim' },
  };
  const grid = await ui.show(Grid, {
    ...THINGS,
    attributes,
    title: X,
    groupBy: 'name',
    liveSearch: [X],
    rowActions: [{ icon: 'star', tooltip: X, handler: 'reload' }],
  });
  await grid.resize(2000, 800);
  for (const header of ['Name', `Odd ${X}`, 'State', 'Kind', 'Amount'])
    await grid.shows(
      header,
      [X, ''].map((text, row) => (header === 'Name' && row ? 'plain' : text)),
    );
  await grid.shows('Day', [X, X]);
  await grid.shows('Constructor', ['c', '']);
  await grid.sees(`Name: ${X} (1)`);
  await grid.sees(`maximum: ${X}`);
  expect(await grid.root.locator('.x-toolbar input').nth(1).getAttribute('placeholder')).toBe(
    `Odd ${X}`,
  );
  await grid.root.locator('.x-action-col-icon').first().hover();
  expect(await tip(grid)).toBe(X);

  await (await grid.filterMenu('State')).click(X);
  await grid.shows('Name', [X]);
  await grid.page.mouse.click(900, 600);
  await grid.headerMenu('Name');
  await grid.menu('Columns');
  await eventually(async () => expect(await grid.menuItems()).toContain(`Odd ${X}`));
  await grid.page.mouse.click(900, 600);
  await grid.click(`Name: ${X} (1)`);

  await grid.openMenu('Views');
  await grid.menu('Save as…');
  await typeInto(grid.page.locator('.x-message-box input:visible'), X);
  await grid.answer('OK');
  await grid.notified(`"${X}" was saved.`);
  await grid.openMenu('Views');
  await grid.menu('Remove', X);
  await grid.answer('No', `Remove "${X}"?`);

  await grid.press('Search');
  await grid.window.pick(grid.window.root.locator('.x-field').first(), `Odd ${X}`);
  await isClean(grid);
});

it('stays text in the editors of cells, their errors and a conflict', async () => {
  const grid = await ui.show(Grid, { ...THINGS, editing: 'inline' });
  await grid.resize(2000, 800);
  for (const header of ['Kind', 'State']) {
    await grid.openCell(header, 1);
    await grid.pick(grid.page.locator('.x-grid-editor:visible'), X);
    await grid.key('Enter');
  }
  await grid.editCell('Day', 1, X);
  await grid.shows('Day', [X, X]);
  await (await grid.cell('Day', 1)).hover();
  expect(await tip(grid)).toContain('Enter a date');
  await grid.editCell('Day', 1, '');

  await grid.editCell(`Odd ${X}`, 1, `mine${X}`);
  await ui.db.query(`UPDATE ${column} SET ${column} = 'theirs' || ${quoted} WHERE id = 2`);
  await grid.press('Apply');
  for (const text of [`Odd ${X}`, `mine${X}`, `theirs${X}`]) await grid.window.sees(text);
  await grid.window.press('Cancel');
  await (await grid.cell(`Odd ${X}`, 1)).hover();
  await eventually(async () => expect(await tip(grid)).toContain(`Odd ${X} was changed`));
  await isClean(grid);
});

it('stays text in the fields, labels, tags and errors of a form', async () => {
  const tags = ui.db.catalog.model(X).relations.find(({ junction }) => junction).name;
  const attributes = {
    ...THINGS.attributes,
    tooltip: { readOnly: true },
    [tags]: { label: 'Tags', choices: { create: true } },
  };
  const form = await ui.show(Form, {
    ...THINGS,
    attributes,
    recordId: 1,
    fields: [...THINGS.fields, 'tooltip', tags],
  });
  expect(
    await Promise.all(
      ['Name', `Odd ${X}`, 'State', 'Kind', 'Day', 'Amount'].map((label) => form.value(label)),
    ),
  ).toEqual(Array(6).fill(X));
  expect([
    await form.field('Tooltip').locator('.x-form-display-field').innerText(),
    await form.root.locator('.x-tagfield-item-text').innerText(),
  ]).toEqual([X, X]);
  await form.openList(form.field('Tags'));
  expect(await form.options()).toEqual([X]);
  await form.root.locator('.x-tagfield-input-field').pressSequentially(`2${X}`);
  await form.settled();
  await form.key('Enter', 'Backspace', 'Backspace', 'Tab');

  await form.type('amount', `1${X}`);
  await form.type('day', `1${X}`);
  await eventually(async () => expect(await form.errorOf('Amount')).toContain(`1${X}`));
  await form.press('Apply');
  await form.notified(/^Day: /);
  await form.run((it) => it.discardChanges());
  await form.field(`Odd ${X}`).locator('input').fill(X.repeat(3));
  await form.press('Apply');
  expect(await form.errorOf(`Odd ${X}`)).toBe(`Odd ${X} must be at most 99 characters long`);
  await form.notified(`Odd ${X} must be at most 99 characters long`);
  await isClean(form);
});

it('stays text in the windows of a grid, in a form for several rows and in tabs', async () => {
  const page = await ui.show(MasterDetail, { master: { ...THINGS, title: 'Things' }, details: [] });
  await page.select(X, 'plain');
  await page.press('Edit');
  await page.window.sees(/^Edit .*<img src=x/);
  await page.window.sees(`Odd ${X}:`);
  await isClean(page);
});

it('stays text in the nodes of a tree, their tooltips, links and icons, and the ghost of a drag', async () => {
  const tree = await ui.show(Tree, {
    table: X,
    dragAndDrop: true,
    columns: ['name', 'cls', 'qtip', 'iconCls'],
  });
  for (const header of ['Name', 'Cls', 'Qtip', 'Icon cls'])
    expect((await tree.column(header))[0]).toBe(X);
  expect(await tree.root.locator('a[href^=javascript]').count()).toBe(0);
  await (await tree.cell('Cls', 0)).hover();
  expect(await tip(tree)).toBe(X);
  await tree.page.mouse.down();
  await tree.page.mouse.move(600, 400, { steps: 5 });
  expect(await tree.page.locator('.x-dd-drag-ghost').innerText()).toBe(X);
  await tree.page.mouse.up();
  await isClean(tree);
});

it('stays text in the tooltip of a chart', async () => {
  const chart = await ui.show(Chart, { table: X, groupBy: 'name', scope: { id: 1 } });
  await eventually(async () => {
    await chart.page.mouse.move(600, 400);
    await chart.page.mouse.move(660, 400, { steps: 4 });
    expect(await chart.page.locator('.x-tip:visible').allInnerTexts()).toEqual([`${X}: 1`]);
  });
  await isClean(chart);
});
