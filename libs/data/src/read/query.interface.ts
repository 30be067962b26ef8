import type { Row } from '../dataset/rows.js';

import type { Value } from '../values/column-type.js';

/** How a filter compares. `ne`, `notin` and `empty` hold for NULL too. */
export type Operator =
  | 'eq'
  | 'ne'
  | 'lt'
  | 'le'
  | 'gt'
  | 'ge'
  | 'in'
  | 'notin'
  | 'like'
  | 'starts'
  | 'ends'
  | 'empty'
  | 'notempty';

/** One condition, in Ext's shape, or a group of them. The operator is `eq` by default. */
export type Filter<Name extends string = string> =
  | { property: Name; operator?: Operator; value?: unknown }
  | { and: readonly Filter<Name>[] }
  | { or: readonly Filter<Name>[] };

/** One term of an order. It ascends by default. */
export interface Sorter<Name extends string = string> {
  property: Name;
  direction?: 'ASC' | 'DESC';
}

/** Which rows to read, in which order. */
export interface Query {
  /** Conditions that must all hold. */
  filter?: readonly Filter[];
  /** Text to look for in all attributes that can hold it. */
  search?: string;
  /** The attributes in which to look for `search`, instead of all. */
  searchIn?: readonly string[];
  /** Only these of a list's fields. */
  fields?: readonly string[];
  sort?: readonly Sorter[];
  start?: number;
  /** `limits.rowsPerPage` by default. */
  limit?: number;
  /** The `next` of the page before. It replaces `start`, and does not slow down with depth. */
  after?: string;
  /** The IANA zone in which a date stands for a whole day of instants. UTC by default. */
  timeZone?: string;
  /** Counts exactly, however large the total. */
  exactTotal?: boolean;
  /**
   * Allows a total that is marked as an estimate: one of over 1,000 rows that was counted at most
   * so many milliseconds ago, one that another page is counting, or a lower bound if counting is slow.
   */
  totalMaxAge?: number;
}

/** One value to compute over many rows. */
export interface Aggregate {
  function: 'count' | 'sum' | 'average' | 'min' | 'max';
  /** Without it, `count` counts rows. */
  property?: string;
}

/** What `Rows.aggregate` takes. */
export interface Aggregation extends Pick<
  Query,
  'filter' | 'search' | 'searchIn' | 'timeZone' | 'limit'
> {
  /** Without it, all matching rows are one group. */
  groupBy?: string;
  values: readonly Aggregate[];
}

/** One result of `Rows.aggregate`. */
export interface Group {
  /** The value of `groupBy` that its rows share. */
  group: Value;
  /** One for each aggregate. The sum of integers or decimals is a string of digits. */
  values: Value[];
}

/** Some rows, and the number of all that match. */
export interface Page<Item = Row> {
  rows: Item[];
  total: number;
  /** The total is a guess or was counted earlier. A later page has a better one. */
  totalIsEstimate?: boolean;
  /** For `after`, if the page is full and its order allows seeking. */
  next?: string;
}
