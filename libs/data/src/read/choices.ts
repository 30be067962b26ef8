import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import { relationsAt } from '../dataset/attributes.js';
import type { AnyOptions } from '../dataset/dataset-options.interface.js';
import { Dataset } from '../dataset/dataset.js';
import type { Choice } from '../dataset/rows.js';
import type { Relation } from '../model/model.js';
import { pathOf } from '../model/paths.js';
import type { Page, Query } from './query.interface.js';

/** Lists a relation's rows under the same scope that a write to it is held to. */
export async function readChoices(
  access: Access,
  name: string,
  { search, start, limit }: Query,
): Promise<Page<Choice>> {
  const { labels, attributes, limits } = access.definition;
  const labelling = labels.get(name);
  const path = labelling ? relationsAt(access.model, name, 'relations') : [];
  const relation = path.at(-1);
  // A user who may see nothing of the relation has no use for its rows.
  const isUsed = attributes.some(
    (attribute) =>
      relation &&
      access.canRead(attribute) &&
      (attribute.relations.includes(relation) ||
        (relation.isOwner && relation.pairs.some(([near]) => near === attribute.column))),
  );
  if (!labelling || !relation || !isUsed || !(await access.rightsTo(labelling)).mayRead)
    throw new ExtError('NOT_FOUND', `${access.model.name} offers no choices for "${name}".`);

  const { target, isOwner, pairs } = relation;
  const referred = isOwner ? pairs.map(([, far]) => far) : target.key;
  const value = referred.length === 1 ? referred[0]?.name : undefined;
  const label = labelling.name.slice(name.length + 1);
  const scope = access.scopeAlong(path);
  const dataset = new Dataset(target, {
    fields: [label, ...(value === undefined ? [] : [value])],
    order: [{ property: label }],
    limits,
    relations: scopesBeyond(access, path, labelling.relations),
    ...(scope !== null && { scope }),
  });

  const filter = search ? [{ property: label, operator: 'like' as const, value: search }] : [];
  const page = await (await dataset.for(access.context)).list({ filter, start, limit });
  const rows = page.rows.map((row) => ({
    value: row[value ?? '_key'] ?? null,
    label: row[label] ?? null,
  }));
  return { rows, total: page.total, ...(page.totalIsEstimate && { totalIsEstimate: true }) };
}

/** The scopes of the relations that `whole` crosses after `start`, named from there. */
function scopesBeyond(
  access: Access,
  start: Relation[],
  whole: Relation[],
): AnyOptions['relations'] {
  const relations: AnyOptions['relations'] = {};
  for (let end = start.length + 1; end <= whole.length; end++) {
    const scope = access.scopeAlong(whole.slice(0, end));
    if (scope !== null) relations[pathOf(whole.slice(start.length, end))] = { scope };
  }
  return relations;
}
