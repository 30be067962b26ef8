import type { Column, Model } from 'nestjs-ext-components/data';
import { configOf } from './attribute.js';
import { pick } from './input.js';
import {
  type AnyRules,
  type Attributes,
  type ModelOptions,
  RULE_OPTIONS,
} from './model-options.interface.js';

/** The `fields` of the rules, or else all stored and computed attributes but a generated key. */
export function fieldNames(model: Model, rules: AnyRules): string[] {
  const stored = model.columns
    .filter((column) => !column.isHidden && column !== model.softDelete)
    .filter((column) => !(column.isGenerated && model.key.includes(column)))
    .map((column) => relationBy(model, column) ?? column.name);
  const names = rules.fields ?? [...stored, ...Object.keys(rules.computed ?? {})];
  return [...new Set(names)].filter((name) => !isExcluded(rules, name));
}

/** The columns of the key that `names` lacks, whether by their own names or as relations. */
export function missingKey(model: Model, rules: AnyRules, names: string[]): string[] {
  return model.key
    .filter(
      (column) => !names.some((name) => name === column.name || name === relationBy(model, column)),
    )
    .map(({ name }) => name)
    .filter((name) => !isExcluded(rules, name));
}

export function isDataOnly(rules: AnyRules, name: string): boolean {
  return Boolean(configOf(rules, name).dataOnly ?? rules.computed?.[name]?.dataOnly);
}

/** Excluding a relation excludes all that lies below it. */
export function isExcluded(rules: AnyRules, name: string): boolean {
  const covers = (path: string): boolean => `${name}.`.startsWith(`${path}.`);
  const { computed, attributes = {} } = rules;
  const configs = Object.entries(computed ? { ...computed, ...attributes } : attributes);
  return (
    configs.some(([path, config]) => config?.excluded && covers(path)) ||
    (rules.exclude?.some(covers) ?? false)
  );
}

/** Merges the settings of each attribute, the later winning. */
export function mergeAttributes(...layers: (Attributes | undefined)[]): Attributes {
  const merged = new Map<string, object>();
  for (const layer of layers) {
    for (const [name, config] of Object.entries(layer ?? {}))
      merged.set(name, { ...merged.get(name), ...config });
  }
  return Object.fromEntries(merged);
}

/** The relation of which a column is the whole foreign key. */
export function relationBy({ relations }: Model, column: Column): string | undefined {
  return relations.find(
    ({ isOwner, pairs }) => isOwner && pairs.length === 1 && pairs[0]?.[0] === column,
  )?.name;
}

/** The rules among some options, less what their `restrictions` take away. */
export function restricted(options: ModelOptions<unknown, string>): AnyRules {
  const rules = pick(options, RULE_OPTIONS);
  const { denied = [], exclude = [] } = options.restrictions ?? {};
  rules.permissions = { ...rules.permissions };
  for (const operation of denied) rules.permissions[operation] = false;
  rules.exclude = [...(rules.exclude ?? []), ...exclude];
  return rules;
}
