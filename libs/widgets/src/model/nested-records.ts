import type { Relation, RowKey, Scope, Value } from 'nestjs-ext-components/data';
import { allScopes } from 'nestjs-ext-components/data';
import { fieldNames, isDataOnly, relationBy } from './attribute-names.js';
import type { Attribute } from './attribute.js';
import type { AnyRules } from './model-options.interface.js';
import { Records } from './records.js';

/** The scope of the rows that a relation, without a junction, ties to one row. */
export async function tieOf(
  owner: Records,
  key: RowKey,
  { pairs }: Pick<Relation, 'pairs'>,
): Promise<Scope> {
  const values = await owner.valuesOf(
    key,
    pairs.map(([near]) => near),
  );
  return tieWith(pairs, values);
}

/** A foreign key that is NULL refers to no row, rather than to those that have NULL. */
export function tieWith(pairs: Relation['pairs'], values: Value[]): Scope {
  return Object.fromEntries(pairs.map(([, far], index) => [far.name, values[index] ?? undefined]));
}

/** The rows of a to-many attribute that a form edits. Without the owner's key there are none yet. */
export async function nestedRecords(
  owner: Records,
  { config, relations }: Attribute,
  key?: RowKey,
): Promise<Records> {
  const relation = relations[0] as Relation;
  const { target: model, pairs } = relation;
  const given = (typeof config.nested === 'object' ? config.nested : {}) as AnyRules;
  const tie = key === undefined ? tieWith(pairs, []) : await tieOf(owner, key, relation);
  const rules = { ...given, scope: allScopes(tie, 'scope' in given ? given.scope : {}) };

  const tied = pairs.flatMap(([, far]) => [far.name, relationBy(model, far)]);
  const names = fieldNames(model, rules).filter((name) => !tied.includes(name));
  return Records.open(
    {
      ...owner.source,
      model,
      rules,
      open: (options) => owner.rows.related(relation.name, options),
    },
    { shown: names.filter((name) => !isDataOnly(rules, name)), carried: names },
  );
}
