import { ExtError } from 'nestjs-ext-components/direct';
import type { DataLimits } from '../dataset/dataset-options.interface.js';
import { isObject } from '../values/objects.js';
import { isTimeZone } from './days.js';
import type { Operator, Query } from './query.interface.js';

export interface Condition {
  property: string;
  operator: Operator;
  value: unknown;
}

export type CheckedFilter = Condition | { all: boolean; filters: CheckedFilter[] };

export interface CheckedQuery extends Pick<
  Query,
  'after' | 'search' | 'searchIn' | 'fields' | 'exactTotal'
> {
  filter: CheckedFilter;
  sort: { property: string; descending: boolean }[];
  start: number;
  limit: number;
  totalMaxAge: number;
  timeZone: string;
}

/** With the other spellings that Ext JS sends. */
const OPERATORS = new Map<unknown, Operator>(
  Object.entries({
    eq: ['=', '==', '==='],
    ne: ['!=', '!=='],
    lt: ['<'],
    le: ['<=', 'lte'],
    gt: ['>'],
    ge: ['>=', 'gte'],
    in: [],
    notin: [],
    like: [],
    starts: [],
    ends: [],
    empty: [],
    notempty: [],
  } satisfies Record<Operator, string[]>).flatMap(([operator, others]) =>
    [operator, ...others].map((spelling) => [spelling, operator as Operator] as const),
  ),
);

export function invalid(message: string): ExtError {
  return new ExtError('INVALID_INPUT', message);
}

export function overLimit(subject: string, limit: keyof DataLimits, limits: DataLimits): ExtError {
  return ExtError.overLimit(subject, limit, limits[limit]);
}

/** Checks a query's shape and size. Its attributes and values are checked where they are used. */
export function checkQuery(query: Query, limits: DataLimits): CheckedQuery {
  const limit = wholeNumber(query.limit, 'limit', 1) ?? limits.rowsPerPage;
  if (limit > limits.rowsPerPage) throw overLimit('The size of the page', 'rowsPerPage', limits);
  return {
    filter: checkFilters(query.filter ?? [], limits),
    sort: listOf(query.sort ?? [], 'sort').map(checkSorter),
    start: wholeNumber(query.start, 'start', 0) ?? 0,
    limit,
    after: optionalText(query.after, 'after'),
    search: optionalText(query.search, 'search'),
    searchIn: optionalNames(query.searchIn, 'searchIn'),
    fields: optionalNames(query.fields, 'fields'),
    timeZone: checkTimeZone(optionalText(query.timeZone, 'timeZone')),
    exactTotal: query.exactTotal === true,
    totalMaxAge: wholeNumber(query.totalMaxAge, 'totalMaxAge', 0) ?? 0,
  };
}

export function checkFilters(filters: unknown, limits: DataLimits): CheckedFilter {
  let conditions = 0;
  let values = 0;
  const group = (members: unknown, all: boolean, name: string): CheckedFilter => ({
    all,
    filters: listOf(members, name).map(one),
  });

  function one(filter: Record<string, unknown>): CheckedFilter {
    if (++conditions > limits.filterConditions)
      throw overLimit('The number of conditions', 'filterConditions', limits);
    const shapes = ['property', 'and', 'or'].filter((key) => filter[key] !== undefined);
    if (shapes.length !== 1)
      throw invalid('A filter must have exactly one of "property", "and" and "or".');
    if (filter.and !== undefined) return group(filter.and, true, 'and');
    if (filter.or !== undefined) return group(filter.or, false, 'or');

    const { value } = filter;
    const property = nameIn(filter, 'filter');
    const operator = OPERATORS.get(filter.operator ?? 'eq');
    if (!operator)
      throw invalid(
        `${JSON.stringify(filter.operator)} is no operator. Use one of: ${[...new Set(OPERATORS.values())].join(', ')}.`,
      );
    if (Array.isArray(value) && (values += value.length) > limits.rowsPerPage) {
      throw overLimit('The number of listed values', 'rowsPerPage', limits);
    }
    return { property, operator, value };
  }
  return group(filters, true, 'filter');
}

function checkSorter(sorter: Record<string, unknown>): CheckedQuery['sort'][number] {
  const { direction = 'ASC' } = sorter;
  if (typeof direction !== 'string' || !/^(ASC|DESC)$/i.test(direction)) {
    throw invalid(`${JSON.stringify(direction)} is no direction. Use ASC or DESC.`);
  }
  return { property: nameIn(sorter, 'sorter'), descending: direction.toUpperCase() === 'DESC' };
}

function checkTimeZone(timeZone?: string): string {
  if (timeZone === undefined || isTimeZone(timeZone)) return timeZone ?? 'UTC';
  throw invalid(`"${timeZone}" is no time zone.`);
}

function listOf(given: unknown, name: string): Record<string, unknown>[] {
  if (!Array.isArray(given) || !given.every(isObject))
    throw invalid(`"${name}" must be a list of objects.`);
  return given;
}

function nameIn({ property }: Record<string, unknown>, subject: string): string {
  if (typeof property !== 'string') throw invalid(`The "property" of a ${subject} must be a name.`);
  return property;
}

function optionalText(given: unknown, name: string): string | undefined {
  if (given === undefined || given === null || given === '') return undefined;
  if (typeof given !== 'string') throw invalid(`"${name}" must be text.`);
  return given;
}

function optionalNames(given: unknown, name: string): string[] | undefined {
  if (given === undefined) return undefined;
  if (Array.isArray(given) && given.every((item) => typeof item === 'string')) return given;
  throw invalid(`"${name}" must be a list of names.`);
}

function wholeNumber(given: unknown, name: string, least: number): number | undefined {
  if (given === undefined || given === null) return undefined;
  const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  if (!Number.isSafeInteger(value) || (value as number) < least)
    throw invalid(`"${name}" must be a whole number of ${least} or more.`);
  return value as number;
}
