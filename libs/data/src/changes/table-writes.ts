import type { DataSource } from 'typeorm';
import { Database } from '../database/database.js';
import { keyToken } from '../model/keys.js';
import { type Column, type Model, nameOfTable, type WriteKind } from '../model/model.js';
import type { Typed } from '../values/convert.js';

/** Which rows of a table a transaction has written. It holds none of their other values. */
export interface TableWrite {
  /** Names the database too, and is the same for an entity and a catalog's model. */
  table: string;
  operation: WriteKind;
  /** Each `_key`, but none of deleted rows. Without the list, anything may have changed. */
  keys?: string[];
  /** Those that an update has set. Without the list, it may have been any, or links. */
  columns?: string[];
}

/** Keeps each write small enough to be an event. */
const KEY_CHARACTERS = 8000;

/** Tells a listener what datasets have written to a database, after each commit. It must not throw. */
export function watchWrites(
  dataSource: DataSource,
  listener: (writes: TableWrite[]) => void,
): void {
  Database.of(dataSource).commitListeners.push((writes) => listener(merged(writes)));
}

/** The `table` of the writes to a model. */
export function tableIdOf(model: Model): string {
  return `${model.database.dataSource.driver.database ?? ''}/${nameOfTable(model)}`;
}

export function noteWrite(
  model: Model,
  operation: WriteKind,
  keys: Typed[][],
  columns?: Column[],
): void {
  const { database } = model;
  if (database.commitListeners.length === 0) return;
  database.outcome?.writes.push({
    table: tableIdOf(model),
    operation,
    keys: keys.flatMap((key) => keyToken(key.map(({ value }) => value)) ?? []),
    columns: columns?.map(({ columnName }) => columnName),
  });
}

function merged(writes: TableWrite[]): TableWrite[] {
  const all: TableWrite[] = [];
  const open = new Map<string, { keys: string[]; characters: number }>();
  for (const { keys = [], ...write } of writes) {
    const kind = JSON.stringify(write);
    for (const key of keys.length > 0 ? keys : [undefined]) {
      let part = open.get(kind);
      if (!part || part.characters > KEY_CHARACTERS) {
        open.set(kind, (part = { keys: [], characters: 0 }));
        all.push({ ...write, keys: part.keys });
      }
      if (key === undefined) continue;
      part.keys.push(key);
      part.characters += key.length;
    }
  }
  return all;
}
