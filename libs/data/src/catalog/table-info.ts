import type { TableName } from '../model/model.js';
import type { ColumnType } from '../values/column-type.js';

export interface ColumnInfo {
  name: string;
  type: ColumnType;
  nullable: boolean;
  /** As SQL. */
  default?: string;
  isAutoIncrement: boolean;
  /** As in `Column`. */
  lastInserted?: string;
  isComputed: boolean;
}

export interface ForeignKeyInfo {
  columns: string[];
  target: TableName;
  /** None means the target's key. */
  targetColumns: string[];
  /** As in SQL, such as `SET NULL`. */
  onDelete?: string;
}

/** What a database says of one table or view. */
export interface TableInfo extends TableName {
  /** The name of its model. */
  label: string;
  isView: boolean;
  lacksTransactions?: boolean;
  columns: ColumnInfo[];
  key: string[];
  foreignKeys: ForeignKeyInfo[];
  uniques: { name: string; columns: string[] }[];
  checks: { name: string; expression: string }[];
}

export interface CatalogInfo {
  tables: TableInfo[];
  /** The reason, by name, for each table or view that could not be described. */
  unreadable: Map<string, string>;
}

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The values in a list of SQL strings, such as `'a','it''s'`. */
export function stringsIn(list: string): string[] {
  return [...list.matchAll(/'((?:[^']|'')*)'/g)].map(([, text = '']) => text.replaceAll("''", "'"));
}
