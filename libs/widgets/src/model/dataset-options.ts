import {
  allScopes,
  type AttributeOptions,
  type ComputedOptions,
  type DatasetOptions,
  findPath,
  type Model,
} from 'nestjs-ext-components/data';
import { type Attribute, planAttribute } from './attribute.js';
import { pick } from './input.js';
import type { AnyRules } from './model-options.interface.js';

export type AnyDatasetOptions = DatasetOptions<unknown, string>;

/** The dataset behind some attributes. `extra` are further stored fields, for the server's own use. */
export function datasetOptions(
  model: Model,
  rules: AnyRules,
  attributes: Attribute[],
  extra: string[],
): AnyDatasetOptions {
  const computed = new Map<string, ComputedOptions>();
  const fields = new Set(extra);
  const fieldRules = new Map<string, AttributeOptions>();
  const relations = { ...rules.relations };
  const addRules = (name: string, added: object): void => {
    if (Object.keys(added).length > 0) fieldRules.set(name, { ...fieldRules.get(name), ...added });
  };

  // Also of attributes that are not in use: a rule on a relation covers all below it.
  for (const [name, config = {}] of Object.entries(rules.attributes ?? {})) {
    if (findPath(model, name)) addRules(name, pick(config, ['read', 'write']));
    // Only so that a misspelt name throws, rather than leave the real attribute without its rules.
    else planAttribute(model, name, rules);
  }

  for (const attribute of attributes) {
    const { config, shown, queried, written, guard, role } = attribute;
    const [relation] = attribute.relations;
    const ownRules = pick(config, ['sort', 'filter']);
    if (attribute.computed) {
      computed.set(shown, {
        ...attribute.computed,
        ...pick(config, ['read']),
        ...(queried === shown && ownRules),
      });
    }
    if (!computed.has(queried)) addRules(queried, ownRules);

    // A new nested row needs its foreign key set.
    const foreignKey =
      role === 'nested' && relation?.isOwner ? relation.pairs.map(([near]) => near.name) : [];
    for (const name of [shown, queried, written, guard, config.fileName, ...foreignKey]) {
      if (name !== undefined && !computed.has(name)) fields.add(name);
    }
    if (relation && config.choices && 'scope' in config.choices) {
      const earlier = relations[relation.name] ?? {};
      const choosable = allScopes(
        config.choices.scope,
        'choosable' in earlier ? earlier.choosable : {},
      );
      relations[relation.name] = { ...earlier, choosable };
    }
  }

  const queried = (name: string): string =>
    attributes.find((each) => each.name === name)?.queried ?? name;
  return Object.assign({}, rules, {
    fields: [...fields],
    attributes: Object.fromEntries(fieldRules),
    computed: Object.fromEntries(computed),
    relations,
    order: rules.order?.map((sorter) => ({ ...sorter, property: queried(sorter.property) })),
  });
}
