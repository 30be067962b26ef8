import type { Row } from '../dataset/rows.js';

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

export interface Sorter<Name extends string = string> {
  property: Name;
  direction?: 'ASC' | 'DESC';
}

export interface Query {
  /** Conditions that must all hold. */
  filter?: readonly Filter[];
  /** Text to look for in all attributes that can hold it. */
  search?: string;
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
}

export interface Page<Item = Row> {
  rows: Item[];
  total: number;
  /** The total is a guess or was counted earlier. A later page has a better one. */
  totalIsEstimate?: boolean;
  /** For `after`, if the page is full and its order allows seeking. */
  next?: string;
}
