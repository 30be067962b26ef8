import { ExtError } from 'nestjs-ext-components';
import {
  type Column,
  type ComputedOptions,
  Dataset,
  type Row,
  sql,
  storeQuery,
  type Value,
} from 'nestjs-ext-components/data';
import { rowLabelOf } from '../sites/row-label.js';
import type { Link, SiteTable } from '../sites/site-table.js';

type Params = Record<string, string | undefined>;

/** The URL of a table's page without JavaScript. */
export type BrowseUrl = (table: string, params?: Params) => string;

/** How one column gets into the page. */
interface Shown {
  column: Column;
  /** The field whose value shows. */
  field: string;
  computed?: ComputedOptions;
  template?: string;
  link?: Link;
}

const PAGE_SIZE = 50;

/** The values of the template `browse`, for one page of a table. */
export async function browse(table: SiteTable, params: Params, urlOf: BrowseUrl): Promise<object> {
  const [page, limit] = [
    positive(params.page, 'page') ?? 1,
    positive(params.rows, 'rows') ?? PAGE_SIZE,
  ];
  const shown = table.listed.map((column) => shownOf(table, column));
  const stored = shown.flatMap(({ field, computed }) => (computed ? [] : field));
  const rows = await new Dataset(table.model, {
    fields: [...table.columns.map(({ name }) => name), ...stored],
    computed: Object.fromEntries(
      shown.flatMap(({ field, computed }) => (computed ? [[field, computed]] : [])),
    ),
  }).for();
  const sortable = new Set(
    rows.fields().flatMap(({ name, sortable: isSortable }) => (isSortable ? name : [])),
  );
  const sortField = ({ column, field, computed }: Shown): string =>
    computed ? column.name : field;

  const { sort, dir = 'asc', search } = params;
  const sorted = shown.find(({ column }) => column.name === sort);
  if (sort !== undefined && !sorted)
    throw new ExtError('INVALID_INPUT', `${table.name} has no column "${sort}".`);
  const fields = shown.flatMap(({ field, link, column }) =>
    link ? [field, column.name] : [field],
  );
  const found =
    params.row === undefined
      ? await rows.list({
          ...storeQuery({ filter: params.filter, search }),
          sort: sorted
            ? [{ property: sortField(sorted), direction: dir.toUpperCase() as 'ASC' }]
            : [],
          start: (page - 1) * limit,
          limit,
          fields,
          searchIn: stored,
        })
      : { rows: [await rows.get(params.row, { fields })], total: 1, totalIsEstimate: false };

  const here = (changes: Params): string => urlOf(table.name, { ...params, ...changes });
  const pages = Math.max(1, Math.ceil(found.total / limit));
  const headerOf = (each: Shown): object => ({
    text: table.headingOf(each.column) ?? each.column.name,
    url:
      sortable.has(sortField(each)) &&
      here({
        page: undefined,
        sort: each.column.name,
        dir: each === sorted && dir === 'asc' ? 'desc' : 'asc',
      }),
    order: each === sorted && (dir.toLowerCase() === 'asc' ? 'ascending' : 'descending'),
  });
  return {
    table: table.name,
    search,
    kept: Object.entries(params).flatMap(([name, value]) =>
      ['search', 'page'].includes(name) ? [] : [{ name, value }],
    ),
    headers: shown.map(headerOf),
    rows: found.rows.map((row) => shown.map((each) => cellOf(row, each, urlOf))),
    total: found.total,
    isEstimate: found.totalIsEstimate,
    page,
    pages,
    previous: page > 1 && here({ page: String(Math.min(page - 1, pages)) }),
    next: page < pages && here({ page: String(page + 1) }),
  };
}

function shownOf(table: SiteTable, column: Column): Shown {
  const { name, type } = column;
  const link = table.referenceBy(column);
  if (!link) {
    const isFile = type.kind === 'binary' && !table.model.key.includes(column);
    if (!isFile) return { column, field: name };
    return {
      column,
      field: `${name}()`,
      template: '{value} bytes',
      computed: { type: 'integer', sql: (row) => sql`LENGTH(${row(name)})` },
    };
  }
  const { get, template, column: label } = rowLabelOf(link);
  const { name: relation } = link.relation;
  if (!get) return { column, link, template, field: `${relation}.${label.name}` };
  const related = (entity: unknown): unknown =>
    relation.split('.').reduce((owner, key): unknown => owner && Reflect.get(owner, key), entity);
  return {
    column,
    link,
    field: `${relation}()`,
    computed: {
      needs: [relation],
      get: (entity) => (related(entity) ? get(related(entity)) : null),
    },
  };
}

function cellOf(
  row: Row,
  { column, field, template = '{value}', link }: Shown,
  urlOf: BrowseUrl,
): object {
  const value = row[field] ?? null;
  if (value === null) return { text: '' };
  const filter = link?.relation.pairs.map(([, far]) => ({
    property: far.name,
    value: row[column.name],
  }));
  return {
    text: template.replace('{value}', () => textOf(value)),
    url: link && urlOf(link.other.name, { filter: JSON.stringify(filter) }),
    isNumber: !link && ['integer', 'bigint', 'decimal', 'float'].includes(column.mapping.type.kind),
  };
}

function textOf(value: Value): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function positive(text: string | undefined, name: string): number | undefined {
  if (text === undefined) return undefined;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new ExtError('INVALID_INPUT', `"${name}" must be a whole number of 1 or more.`);
}
