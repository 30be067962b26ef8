import { isSame } from '../editors/entry.browser.js';
import type { Config } from '../ext/ext.browser.js';
import { captureColumns, restoreColumns } from '../list/column-layout.browser.js';
import { savedMenu } from '../model/saved-menu.browser.js';
import type { Criteria, CriteriaControls } from './criteria.browser.js';
import type { GridClient } from './grid.client.js';
import type { SavedView } from './grid.dto.js';

type View = Criteria & Pick<SavedView, 'columns'>;

interface ViewHost {
  controls(): CriteriaControls;
  /** The view that the grid starts with. */
  standard(): View;
  load(): void;
}

/** The menu of a user's named views, or nothing if the grid has none. */
export function viewsButton(
  grid: GridClient,
  initial: SavedView[] | false,
  host: ViewHost,
): Config[] {
  if (!initial) return [];
  let saved = initial;

  function show({ columns, ...criteria }: View): void {
    const usable = host.controls().usablePart(criteria);
    if (!isSame({ ...criteria, ...usable }, criteria))
      grid.notify(grid.t('views.outdated'), { duration: 6000 });
    restoreColumns(grid, columns);
    host.controls().set(usable);
    host.load();
  }

  return [
    savedMenu<SavedView>(grid, {
      text: grid.t('views.menu'),
      first: [{ text: grid.t('views.standard'), handler: () => show(host.standard()) }],
      saved: () => saved,
      capture: (name) => ({ name, columns: captureColumns(grid), ...host.controls().get() }),
      apply: show,
      save: async (view) => (saved = await grid.server.saveView(view)),
      delete: async (name) => (saved = await grid.server.deleteView(name)),
    }),
  ];
}
