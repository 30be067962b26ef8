import { ExtError } from 'nestjs-ext-components/direct';
import type { Access } from '../dataset/access.js';
import { relationsAt } from '../dataset/attributes.js';
import { define } from '../dataset/dataset.js';
import type { Choice } from '../dataset/rows.js';
import { readPage } from './page.js';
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
  const definition = define(target, {
    fields: [label, ...(value === undefined ? [] : [value])],
    order: [{ property: label }],
    limits,
  });

  const filter = search ? [{ property: label, operator: 'like' as const, value: search }] : [];
  const related = await access.beyond(path, definition, { choosable: true });
  const page = await readPage(related, { filter, start, limit });
  const rows = page.rows.map((row) => ({
    value: row[value ?? '_key'] ?? null,
    label: row[label] ?? null,
  }));
  return { rows, total: page.total, ...(page.totalIsEstimate && { totalIsEstimate: true }) };
}
