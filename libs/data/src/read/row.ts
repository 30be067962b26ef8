import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import type { Row } from '../dataset/rows.js';
import type { Model } from '../model/model.js';
import { and, raw } from '../sql/sql.js';
import type { Typed } from '../values/convert.js';
import { Conditions } from './conditions.js';
import { Projection } from './projection.js';
import { Statement } from './selection.js';
import { Table } from './table.js';

export interface RowOptions {
  /** Only these of the fields. */
  fields?: readonly string[];
  /** Keeps others from changing the row until the transaction ends. `fields` must be own columns. */
  lock?: boolean;
}

export async function readRow(
  access: Access,
  key: Typed[],
  { fields, lock }: RowOptions = {},
): Promise<Row | undefined> {
  const table = new Table(access.model);
  const conditions = new Conditions(access);
  const statement = new Statement(table, conditions.relatedScope);
  const build = new Projection(access, conditions, statement.root).prepare(fields);
  const [row] = await build(
    await statement.run(
      and([table.hasAnyOf(access.model.key, [key]), conditions.visible(table)]),
      raw(lock ? access.model.database.dialect.lock : ''),
    ),
  );
  return row;
}

/** A row outside the scope gets the same answer as one that never existed. */
export function notFound({ name }: Model): never {
  throw new ExtError('NOT_FOUND', `There is no such row of ${name}. It may have been deleted.`);
}
