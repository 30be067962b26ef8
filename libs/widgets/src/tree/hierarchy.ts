import { isDeepStrictEqual } from 'node:util';
import { ExtError } from 'nestjs-ext-components';
import {
  type Column,
  Dataset,
  type Model,
  type Relation,
  type Value,
  type WriteEvent,
} from 'nestjs-ext-components/data';

import { unlessGone } from '../model/failures.js';

/** How the rows of a model hang from each other. */
export class Hierarchy {
  readonly relation: Relation;
  readonly foreignKey: Column;
  readonly key: Column;

  constructor(
    private readonly model: Model,
    name?: string,
  ) {
    const [relation, rival] = model.relations.filter(
      (each) => each.isOwner && each.target === model && (name ?? each.name) === each.name,
    );
    const [foreignKey, key] = relation?.pairs[0] ?? [];
    if (rival)
      throw new Error(
        `${model.name} has several relations to itself. Name one in "parentRelation".`,
      );
    if (!relation || !foreignKey || !key || model.key.length > 1 || model.key[0] !== key)
      throw new Error(
        `A tree needs a relation from ${model.name} to its own single key${name ? `, and "${name}" is none` : ''}.`,
      );
    this.relation = relation;
    this.foreignKey = foreignKey;
    this.key = key;
  }

  /**
   * Refuses a write that has put a row below itself. It runs after the write, whatever made it.
   * Ancestors are locked on the way up, so that two moves at once cannot close a circle either.
   */
  async assertNoCycle({ operation, entity, previous }: WriteEvent): Promise<void> {
    const { model, foreignKey, key } = this;
    const valueIn = (row: unknown, column: Column): unknown =>
      model.behaviour.get(row as object, column).find((value) => value !== undefined);
    const parent = valueIn(entity, foreignKey);
    // Nothing hangs below a new row, but it may name itself.
    const isSuspect = previous
      ? !isDeepStrictEqual(parent, valueIn(previous, foreignKey))
      : isDeepStrictEqual(parent, valueIn(entity, key));
    if (operation === 'destroy' || !isSuspect) return;

    const rows = await new Dataset(model, { fields: [key.name, foreignKey.name] }).for();
    const seen = new Set<Value | undefined>();
    let next = valueIn(entity, key);
    while (next !== null) {
      const row = await rows.get({ [key.name]: next }, { lock: true }).catch(unlessGone);
      if (!row) return;
      if (seen.has(row._key)) {
        const message = `${foreignKey.name} must not be the node itself, nor one below it`;
        throw new ExtError('INVALID_INPUT', message, { errors: { [foreignKey.name]: [message] } });
      }
      seen.add(row._key);
      next = row[foreignKey.name] ?? null;
    }
  }
}
