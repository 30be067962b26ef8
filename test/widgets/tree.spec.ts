import { Tree } from 'nestjs-ext-components/widgets';
import { eventually, typeInto } from '../support/browser.js';
import { Folder } from '../support/library.js';
import { useScreens } from '../support/widgets.js';

const ui = useScreens({
  options: { i18n: { languages: ['de'] } },
  schema: [
    `CREATE TABLE node (id INTEGER PRIMARY KEY, up INT REFERENCES node (id), text TEXT, "index" INT, checked BOOLEAN, expandable BOOLEAN, icon TEXT, href TEXT, hint TEXT)`,
    `INSERT INTO node VALUES (1, NULL, 'Linked', 7, 0, 1, 'star', 'https://example.com/?a=1&b=2', 'A hint'), (2, NULL, 'Shut', 3, NULL, 0, NULL, NULL, NULL), (3, 2, 'Inside', 1, 1, 1, NULL, NULL, NULL)`,
  ],
});
const FILES = [['file1'], ['file2'], ['dir3'], ['file11', 3], ['dir12', 3], ['file121', 5]];
const FOLDERS = { model: Folder };
const TOP = ['file1', 'file2', 'dir3'];

beforeEach(() =>
  ui.fill({
    folder: FILES.map(([name, parentId = null]: any, size) => ({
      name,
      parentId,
      size,
      leaf: name.startsWith('file'),
    })),
  }),
);

const row = (tree, name) =>
  tree.root.locator('.x-grid-row').filter({ has: tree.page.getByText(name, { exact: true }) });
const toggle = async (tree, name) => {
  await row(tree, name).locator('.x-tree-expander').click();
  await tree.settled();
};
const parents = async () => Object.fromEntries(await ui.stored('name parentId', 'folder'));

it('draws the hierarchy in one of its columns, and loads children on expansion', async () => {
  const tree = await ui.show(Tree, {
    ...FOLDERS,
    node: { expanded: false },
    columns: [{ name: 'size', label: 'Bytes' }, 'name'],
    treeColumn: 'name',
  });
  expect([await tree.headers(), await tree.buttons()]).toEqual([
    ['Bytes', 'Name'],
    ['Add', 'Edit', 'Duplicate', 'Delete'],
  ]);
  await tree.shows('Name', TOP);
  expect(await (await tree.cells('Name')).locator('.x-tree-icon').count()).toBe(3);
  await toggle(tree, 'dir3');
  await tree.shows('Name', [...TOP, 'file11', 'dir12']);
  await tree.sortBy('Name');
  await tree.shows('Name', ['dir3', 'dir12', 'file11', 'file1', 'file2']);
  expect(ui.writes()).toEqual([]);
});

it('has a virtual root, shown or hidden, or the root record', async () => {
  let tree = await ui.show(Tree, { ...FOLDERS, root: { name: 'Disk' } });
  await tree.shows('Name', ['Disk', ...TOP]);
  await tree.select('Disk');
  expect(await tree.disabledButtons()).toEqual(['Edit', 'Duplicate', 'Delete']);
  await (
    await ui.show(Tree, { ...FOLDERS, root: { name: 'Disk' }, rootVisible: false })
  ).shows('Name', TOP);

  await ui.db.query('DELETE FROM folder WHERE uid < 3');
  tree = await ui.show(Tree, { ...FOLDERS, root: 'record' });
  await tree.shows('Name', ['dir3', 'file11', 'dir12']);
  await tree.press('Add');
  await tree.window.type('name', 'new');
  await tree.window.press('OK');
  expect((await parents()).new).toBe(3);
});

it('stores what is open, and gets all of that in one response', async () => {
  const tree = await ui.show(Tree, FOLDERS);
  expect(await tree.headers()).toEqual(['Name', 'Size']);
  await toggle(tree, 'dir3');
  await toggle(tree, 'dir12');
  expect(await ui.stored('expanded', 'folder')).toEqual([0, 0, 1, 0, 1, 0]);
  tree.tab.batches.length = 0;
  await tree.reload();
  await tree.shows('Name', [...TOP, 'file11', 'dir12', 'file121']);
  expect(tree.calls()).toEqual(['read']);
  await toggle(tree, 'dir12');
  await tree.root.locator('.x-tool-refresh').click();
  await tree.settled();
  await tree.shows('Name', [...TOP, 'file11', 'dir12']);
  expect(await ui.stored('expanded', 'folder')).toEqual([0, 0, 1, 0, 0, 0]);
});

it('lets attributes drive its nodes, and columns have the names that Ext JS uses for them', async () => {
  const tree = await ui.show(Tree, { table: 'node', node: { tooltip: 'hint' } });
  expect(await tree.headers()).toEqual(['Text', 'Index']);
  await tree.shows('Index', ['7', '3']);
  const linked = row(tree, 'Linked');
  expect([
    await linked.locator('a').getAttribute('href'),
    await linked.locator('.fa-star').count(),
  ]).toEqual(['https://example.com/?a=1&b=2', 1]);
  expect(await row(tree, 'Shut').locator('.x-tree-expander, .x-tree-checkbox').count()).toBe(0);
  await linked.hover();
  await tree.sees('A hint');
  await linked.locator('.x-tree-checkbox').click();
  await eventually(async () =>
    expect(await ui.db.texts('checked', 'node WHERE id = 1')).toEqual(['1']),
  );
});

it('keeps to its scope at every level, and stores nothing without permission', async () => {
  const tree = await ui.show(Tree, {
    ...FOLDERS,
    readOnly: true,
    dragAndDrop: true,
    scope: [
      { property: 'name', operator: 'ne', value: 'file11' },
      { property: 'uid', operator: 'gt', value: 1 },
    ],
  });
  await toggle(tree, 'dir3');
  await tree.drag(tree.text('file2'), tree.text('dir3'));
  await tree.shows('Name', ['file2', 'dir3', 'dir12']);
  expect([await tree.buttons(), ui.writes()]).toEqual([[], []]);
});

it('adds below the selected node and reveals it, or at the top', async () => {
  const tree = await ui.show(Tree, FOLDERS);
  const add = async (name) => {
    await tree.press('Add');
    await tree.window.type('name', name);
    await tree.window.press('OK');
  };
  await add('top');
  await tree.select('dir3');
  await add('below');
  await tree.shows('Name', [...TOP, 'file11', 'dir12', 'below', 'top']);
  expect(await parents()).toMatchObject({ top: null, below: 3 });
});

it('edits by form, one node or several, and refuses a parent that makes a cycle', async () => {
  const tree = await ui.show(Tree, FOLDERS);
  await tree.text('dir3').dblclick();
  await tree.window.type('name', 'dir');
  await tree.window.pick('Parent', 'dir12');
  await tree.window.press('OK');
  expect(await tree.window.errorOf('Parent')).toBe(
    'Parent must not be the node itself, nor one below it',
  );
  await tree.window.pick('Parent', '---');
  await tree.window.press('OK');
  await tree.select('file1', 'file2');
  await tree.press('Edit');
  await tree.window.type('size', '9');
  await tree.window.press('OK');
  await tree.shows('Size', ['9', '9', '2']);
  expect((await ui.stored('name size parentId', 'folder')).slice(0, 3)).toEqual([
    ['file1', 9, null],
    ['file2', 9, null],
    ['dir', 2, null],
  ]);
});

it('edits and adds inline', async () => {
  const tree = await ui.show(Tree, { ...FOLDERS, editing: 'inline' });
  await tree.editCell('Name', 0, 'first');
  await tree.select('dir3');
  await tree.press('Add');
  await typeInto(tree.cellEditor, 'inner');
  await tree.press('Apply');
  await tree.shows('Name', ['first', 'file2', 'dir3', 'file11', 'dir12', 'inner']);
  expect(await parents()).toMatchObject({ first: null, inner: 3 });
});

it('deletes after asking, children first, and says why it cannot', async () => {
  const tree = await ui.show(Tree, FOLDERS);
  await toggle(tree, 'dir3');
  await toggle(tree, 'dir12');
  await tree.select('dir3', 'dir12', 'file121');
  await tree.press('Delete');
  await tree.answer('Yes', 'Delete the 3 selected rows?');
  await tree.notified('Other rows refer to this row of Folder, so it cannot be deleted.');
  await tree.shows('Name', [...TOP, 'file11']);
  expect(await ui.stored('name', 'folder')).toEqual([...TOP, 'file11']);
});

it('moves a dragged node into another or beside it', async () => {
  const tree = await ui.show(Tree, { ...FOLDERS, dragAndDrop: true });
  await tree.drag(tree.text('file1'), tree.text('dir3'));
  await tree.shows('Name', ['file2', 'dir3', 'file1', 'file11', 'dir12']);
  await tree.drag(tree.text('file2'), tree.text('file11'), 0.1);
  await tree.drag(tree.text('dir12'), tree.text('dir3'), 0);
  expect(await parents()).toMatchObject({ file1: 3, file2: 3, dir12: null });
});

it('keeps the order of siblings if it has a position', async () => {
  const tree = await ui.show(Tree, { ...FOLDERS, dragAndDrop: true, position: 'size' });
  await tree.drag(tree.text('dir3'), tree.text('file1'), 0.1);
  await tree.shows('Name', ['dir3', 'file1', 'file2']);
  expect((await ui.stored('size', 'folder')).slice(0, 3)).toEqual([1, 2, 0]);
});

it('speaks the language of the page', async () => {
  const german = await ui.show(Tree, FOLDERS, '?language=de');
  expect(await german.buttons()).toEqual(['Hinzufügen', 'Bearbeiten', 'Duplizieren', 'Löschen']);
});
