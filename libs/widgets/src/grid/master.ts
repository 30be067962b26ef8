import { allScopes, type Model, type Relation, type Scope } from 'nestjs-ext-components/data';
import { mergeAttributes, relationBy } from '../model/attribute-names.js';
import { unlessGone } from '../model/failures.js';
import type { AnyRules } from '../model/model-options.interface.js';
import { tieOf } from '../model/nested-records.js';
import type { Records } from '../model/records.js';

/** Narrows a detail grid's rules to the rows related to one that the user sees in its master. */
export async function followMaster(
  rules: AnyRules,
  detail: Model,
  master: Records,
  key?: string,
  name?: string,
): Promise<AnyRules> {
  const { pairs, prefix } = tieBetween(master.model, detail, name);
  const isSelected = key !== undefined && master.rows.can('read');
  const values = isSelected ? await tieOf(master, key, { pairs }).catch(unlessGone) : undefined;
  const tie: Scope | undefined =
    values &&
    Object.fromEntries(Object.entries(values).map(([far, value]) => [prefix + far, value]));

  const tied = prefix ? [] : pairs.map(([, far]) => relationBy(detail, far) ?? far.name);
  const fixed = Object.fromEntries(tied.map((each) => [each, { readOnly: true, hidden: true }]));
  return {
    ...rules,
    scope: allScopes(tie, 'scope' in rules ? rules.scope : {}),
    attributes: mergeAttributes(fixed, rules.attributes),
    // Across a junction a new row would not be linked, and deleting one removes more than a link.
    ...(prefix && { permissions: { destroy: false, ...rules.permissions, create: false } }),
  };
}

/** The master's columns, each with the one that equals it in the detail, or beyond `prefix`. */
function tieBetween(
  master: Model,
  detail: Model,
  name?: string,
): { pairs: Relation['pairs']; prefix: string } {
  const leading = (from: Model, to: Model): Relation[] =>
    from.relations.filter(
      (relation) => relation.target === to && (name ?? relation.name) === relation.name,
    );
  const toMaster = leading(detail, master);
  const toDetail = leading(master, detail);
  const [relation, rival] =
    [toMaster.filter(({ isOwner }) => isOwner), toDetail, toMaster].find(
      (found) => found.length > 0,
    ) ?? [];
  if (!relation || rival) {
    const problem = rival
      ? `several relations. Name one in "master.relation"`
      : `no relation${name ? ` "${name}"` : ''}`;
    throw new Error(`${detail.name} and its master ${master.name} have ${problem}.`);
  }

  const isOfDetail =
    toMaster.includes(relation) && (relation.isOwner || !toDetail.includes(relation));
  if (!relation.junction)
    return {
      pairs: isOfDetail ? relation.pairs.map(([near, far]) => [far, near]) : relation.pairs,
      prefix: '',
    };
  const back = isOfDetail
    ? relation
    : detail.relations.find(
        (each) => each !== relation && each.junction?.model === relation.junction?.model,
      );
  if (!back)
    throw new Error(
      `To follow ${master.name}.${relation.name}, ${detail.name} needs its inverse side.`,
    );
  return { pairs: master.key.map((column) => [column, column]), prefix: `${back.name}.` };
}
