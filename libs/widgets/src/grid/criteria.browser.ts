import type { Store, Table } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { Condition, ListQuery } from '../model/protocol.js';
import type { AdvancedSearch } from '../search/advanced-search.browser.js';
import type { ColumnFilters } from './column-filters.browser.js';
import type { SavedView } from './grid.dto.js';
import type { SearchBar } from './search-bar.browser.js';

/** What decides which rows a grid shows, and in which order. */
export type Criteria = Omit<SavedView, 'name' | 'columns'>;

/** The controls in which a grid's criteria live. */
export class CriteriaControls {
  /** While the controls are being set, the loads that this sets off are to be refused. */
  isSetting = false;

  constructor(
    private readonly grid: ModelClient & Table & { groupable?: boolean },
    private readonly filters: ColumnFilters,
    private readonly searchBar: SearchBar,
    private readonly advanced: AdvancedSearch,
  ) {}

  get(): Criteria {
    const store = this.grid.getStore();
    const grouper = store.getGrouper();
    const own = store.getSorters().getRange();
    // A click on the header of the grouped column turns the groups around.
    const first =
      grouper && (own.find((sorter) => sorter.getProperty() === grouper.getProperty()) ?? grouper);
    const sorters = first ? [first, ...own.filter((sorter) => sorter !== first)] : own;
    return {
      sort: sorters.map((sorter) => ({
        property: sorter.getProperty(),
        direction: sorter.getDirection(),
      })),
      groupBy: grouper?.getProperty(),
      filters: this.filters.conditions,
      liveSearch: this.searchBar.conditions,
      groups: this.advanced.groups,
      search: this.searchBar.search,
    };
  }

  set({ sort, groupBy, filters, liveSearch, groups, search }: Criteria): void {
    const store: Store = this.grid.getStore();
    const [first, ...others] = sort;
    this.isSetting = true;
    store
      .getSorters()
      .splice(0, store.getSorters().getRange().length, groupBy === undefined ? sort : others);
    if (groupBy !== undefined || store.getGrouper())
      store.group(groupBy === undefined ? null : (first as object));
    this.isSetting = false;
    this.filters.conditions = filters;
    this.searchBar.show(search, liveSearch);
    this.advanced.groups = groups;
  }

  /** A saved view may name attributes that have since gone, or that this user has lost. */
  usablePart(criteria: Criteria): Criteria {
    const { grid } = this;
    const usable = (conditions: Condition[]): Condition[] =>
      conditions.filter(({ property }) => grid.specOf(property)?.filterable);
    const isGrouped =
      criteria.groupBy !== undefined && grid.groupable && grid.specOf(criteria.groupBy)?.groupable;
    return {
      ...criteria,
      sort: criteria.sort.filter(({ property }) => grid.specOf(property)?.sortable),
      groupBy: isGrouped ? criteria.groupBy : undefined,
      filters: usable(criteria.filters),
      liveSearch: usable(criteria.liveSearch),
      groups: criteria.groups
        .map(({ and }) => ({ and: usable(and) }))
        .filter(({ and }) => and.length > 0),
    };
  }
}

export function queryOf({
  sort,
  groupBy,
  filters,
  liveSearch,
  groups,
  search,
}: Criteria): ListQuery {
  const filter = [...filters, ...liveSearch, ...(groups.length > 0 ? [{ or: groups }] : [])];
  return {
    sort,
    groupBy,
    filter,
    search,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
  };
}
