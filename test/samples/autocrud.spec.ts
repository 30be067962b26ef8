import { AdminScreen, startAdmin } from '../support/autocrud.js';
import { typeInto, useBrowser } from '../support/browser.js';
import { loadSample, SAMPLES } from '../support/samples.js';

const browser = useBrowser();
const LONG = 600_000;

/** Runs in the page. It sets each column's criteria as its header does, and notes what the grid then holds. */
async function tryColumns(id: string) {
  const grid = globalThis.Ext.getCmp(id);
  const store = grid.getStore();
  const after = (change) =>
    new Promise((resolve, reject) => {
      store.on(
        'load',
        (_store, _records, isSuccess) =>
          isSuccess ? setTimeout(resolve) : reject(new Error(String(change))),
        null,
        { single: true },
      );
      change();
    });
  const found = [];
  for (const column of grid.getVisibleColumns()) {
    const { name, sortable, filterable, queriedKind: kind } = grid.specOf(column.dataIndex);
    const result: any = { name, kind, sortable };
    if (sortable) await after(() => column.sort('DESC'));
    result.first = store.getAt(0)?.get(name);
    const value = store
      .getRange()
      .map((record) => record.get(name))
      .find((each) => each !== null);
    if (filterable && value !== undefined) {
      await after(() =>
        grid.setFilters([
          sortable
            ? { property: name, operator: 'eq', value }
            : { property: name, operator: 'notempty' },
        ]),
      );
      result.matches =
        store.getCount() > 0 &&
        store
          .getRange()
          .every(
            (record) =>
              !sortable || String(record.get(name)).toLowerCase() === String(value).toLowerCase(),
          );
      await after(() => grid.setFilters([]));
    }
    found.push(result);
  }
  return found;
}

describe.each(SAMPLES)('AutoCRUD on %s in %s', (sample, kind) => {
  let db, app;
  beforeAll(async () => {
    db = await loadSample(sample, kind);
    app = await startAdmin(db, { components: { extjs: { debug: false } } });
  }, LONG);

  it(
    'opens every table and view with its true rows, and sorts and filters by each column',
    async () => {
      const admin = await AdminScreen.open(browser, app, '/autocrud');
      expect(await admin.entries()).toHaveLength(db.catalog.models.length);
      for (const { name: table, columns, isView } of db.catalog.models) {
        await admin.choose(table);
        const total = Number((await db.texts('COUNT(*)', `"${table}"`))[0]);
        await admin.grid.sees(
          total > 0 ? `Displaying 1 - ${Math.min(50, total)} of ${total}` : 'There are no rows.',
        );

        const tried = await admin.page.evaluate(
          tryColumns,
          await admin.grid.root.getAttribute('id'),
        );
        for (const { name, kind: type, sortable, first, matches = true } of total > 0
          ? tried
          : []) {
          // A view that concatenates rows need not do so in the same order twice.
          if (isView && type === 'text' && /actors|film_info/.test(name)) continue;
          expect([table, name, sortable, matches]).toEqual([
            table,
            name,
            !['array', 'binary', 'json'].includes(type),
            true,
          ]);
          if (
            !['text', 'integer', 'bigint'].includes(type) ||
            !columns.some((column) => column.name === name)
          )
            continue;
          const [last] = await db.texts(`"${name}"`, `"${table}" ORDER BY "${name}" DESC LIMIT 1`);
          expect([table, name, first?.toString() ?? null]).toEqual([table, name, last]);
        }
        await admin.page.locator('.x-tab-active .x-tab-close-btn').click();
      }
    },
    LONG,
  );

  it(
    'changes one field of each table, and leaves every other stored value as it was',
    async () => {
      const admin = await AdminScreen.open(browser, app, '/autocrud');
      const changedTables = [];
      for (const { name: table, columns, key, relations } of db.catalog.models.filter(
        (model) => model.key.length > 0,
      )) {
        const asText = columns.map(
          ({ name }) => `CAST("${name}" AS ${kind === 'mariadb' ? 'CHAR' : 'TEXT'}) AS "${name}"`,
        );
        const snapshot = async () =>
          new Set<string>(
            (await db.query(`SELECT ${asText} FROM "${table}"`)).map((row) => JSON.stringify(row)),
          );
        const before = await snapshot();
        const isLink = (column) =>
          relations.some(({ isOwner, pairs }) => isOwner && pairs[0][0] === column);
        const plain = columns.filter((column) => !key.includes(column) && !isLink(column));
        const typed = ['text', 'decimal']
          .map((type) => plain.find((column) => column.type.kind === type))
          .find(Boolean);
        // A store's manager is unique, and each member of staff manages one already.
        const column =
          typed ?? columns.find((each) => isLink(each) && each.name !== 'manager_staff_id');

        await admin.choose(table);
        await admin.grid.root
          .locator('.x-grid-cell-last')
          .first()
          .click({ position: { x: 3, y: 3 } });
        await admin.grid.press('Edit');
        if (typed) await typeInto(admin.window.input(column.name), '7');
        else {
          const field = admin.window.root.locator(`.x-form-item:has(input[name="${column.name}"])`);
          await admin.window.openList(field);
          await admin.page
            .locator('.x-boundlist:visible .x-boundlist-item:not(.x-boundlist-selected)')
            .last()
            .click();
        }
        await admin.window.press('OK');
        expect([table, await admin.window.root.count()]).toEqual([table, 0]);

        const after = await snapshot();
        const onlyIn = (some, others) =>
          [...some].filter((row) => !others.has(row)).map((row) => JSON.parse(row));
        const [old, current] = [onlyIn(before, after), onlyIn(after, before)];
        expect([table, old.length, current.length]).toEqual([table, 1, 1]);
        const triggered = sample === 'Sakila' ? ['last_update', 'fulltext'] : [];
        const differing = Object.keys(old[0]).filter(
          (name) => old[0][name] !== current[0][name] && !triggered.includes(name),
        );
        expect([table, differing]).toEqual([table, [column.name]]);
        changedTables.push(table);
        await admin.page.locator('.x-tab-active .x-tab-close-btn').click();
      }
      expect(changedTables).toHaveLength(sample === 'Sakila' ? 15 : 11);
    },
    LONG,
  );
});
