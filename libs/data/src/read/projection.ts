import type { Access } from '../dataset/access.js';
import { type Attribute, relationsAt } from '../dataset/attributes.js';
import type { Include } from '../dataset/dataset.js';
import type { Row } from '../dataset/rows.js';
import type { RawRow } from '../database/database.js';
import { keyToken } from '../model/keys.js';
import type { Relation } from '../model/model.js';
import { pathOf } from '../model/paths.js';
import { InvalidValue, type Value } from '../values/column-type.js';
import { parseLoosely, readValue } from '../values/convert.js';
import type { Conditions } from './conditions.js';
import { entityReader } from './entities.js';
import type { Reader, Selection } from './selection.js';

/** Decides what a statement must select for rows of a given shape, and builds those rows. */
export class Projection {
  private entity?: Reader<object>;

  constructor(
    private readonly access: Access,
    private readonly conditions: Conditions,
    private readonly root: Selection,
  ) {}

  /** `only` limits it to some of the fields and includes. */
  prepare(only?: readonly string[]): (rows: RawRow[]) => Promise<Row[]> {
    const { attributes, includes } = this.access.definition;
    const isWanted = ({ name }: { name: string }): boolean => only?.includes(name) ?? true;
    const wanted = attributes.filter(isWanted);

    const getters = wanted.filter(
      (attribute) => attribute.computed?.get && this.access.canRead(attribute),
    );
    const needs = getters
      .flatMap(({ computed }) => computed?.needs ?? [])
      .map((path) => relationsAt(this.root.model, path, 'needs'));
    if (getters.length > 0) this.entity = entityReader(this.root, needs);

    const read = this.rowReader(this.root, wanted, includes.filter(isWanted));
    return async (raws) => {
      const rows = raws.map(read);
      for (const attribute of getters) {
        for (const [index, row] of rows.entries())
          row[attribute.name] = await this.compute(attribute, raws[index] as RawRow);
      }
      return rows;
    };
  }

  private rowReader(
    selection: Selection,
    attributes: Attribute[],
    includes: Include[],
  ): Reader<Row> {
    const depth = selection.table.path.length;
    const prefixLength = depth > 0 ? pathOf(selection.table.path).length + 1 : 0;
    const readers: [string, Reader][] = [
      ...attributes
        .filter((attribute) => this.access.canRead(attribute))
        .map((attribute): [string, Reader] => [
          attribute.name.slice(prefixLength),
          this.valueReader(selection, attribute, depth),
        ]),
      ...includes
        .filter((include) => this.access.canSee(include))
        .map(({ name, relations, attributes: inner, includes: deeper }): [string, Reader] => [
          name,
          through(selection, relations.slice(depth), (far) => this.rowReader(far, inner, deeper)),
        ]),
    ];
    const key = keyReader(selection);
    // Copied, because assigning to a new `__proto__` would make no property.
    const blank = Object.fromEntries([...readers, ['_key']].map(([name]) => [name, null])) as Row;
    const fields = readers.map(([name, read]) => ({ name, read }));
    return (raw) => {
      const row = { ...blank };
      for (const { name, read } of fields) row[name] = read(raw);
      row._key = key(raw);
      if (row._key === undefined) delete row._key;
      return row;
    };
  }

  private valueReader(selection: Selection, attribute: Attribute, depth: number): Reader {
    const { column, computed, mapping } = attribute;
    // A getter may be async, so its value is filled in afterwards.
    if (computed?.get) return () => null;
    if (computed) {
      const name = selection.statement.output(
        this.conditions.expression(selection.table, attribute),
        mapping.type,
      );
      return (row) => readValue(row[name], mapping.type);
    }
    const relations = attribute.relations.slice(depth);
    // A missing related row has NULL in each column, which only a conversion could turn into a value.
    if (column && mapping.type === column.type && !relations.some(({ isMany }) => isMany)) {
      const read = selection.across(relations).stored(column);
      return (row) => mapping.show(read(row));
    }
    return through(selection, relations, (far) => {
      const shown = column ?? (far.model.key.length === 1 ? far.model.key[0] : undefined);
      const read = shown ? far.stored(shown) : keyReader(far);
      return (row) => mapping.show(read(row) ?? null);
    });
  }

  private async compute({ name, computed, mapping }: Attribute, raw: RawRow): Promise<Value> {
    const result: unknown = await computed?.get?.(this.entity?.(raw), this.access.context);
    try {
      const isLoose =
        mapping.type.kind === 'text' && ['number', 'boolean', 'bigint'].includes(typeof result);
      return parseLoosely(isLoose ? String(result) : (result ?? null), mapping.type).value;
    } catch (cause) {
      if (!(cause instanceof InvalidValue)) throw cause;
      throw new Error(
        `The result of the getter "${name}" ${cause.message}. Give the attribute its "type".`,
        { cause },
      );
    }
  }
}

function keyReader(selection: Selection): Reader<string | undefined> {
  const readers = selection.model.key.map((column) => selection.stored(column));
  return (row) => keyToken(readers.map((read) => read(row)));
}

/** Crosses relations to a value. If any of them has many rows, the result is one flat list. */
function through(
  selection: Selection,
  relations: Relation[],
  last: (far: Selection) => Reader,
): Reader {
  if (relations.length === 0) return last(selection);
  let far = selection;
  const steps = relations.map((relation) => {
    const step = far.follow(relation);
    far = step.selection;
    return step.rowsReader();
  });
  const read = last(far);
  const isList = relations.some(({ isMany }) => isMany);
  return (row) => {
    const values = steps.reduce((rows, step) => rows.flatMap(step), [row]).map(read);
    return isList ? values : (values[0] ?? null);
  };
}
