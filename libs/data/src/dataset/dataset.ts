import type { Model, Relation } from '../model/model.js';
import { findAttribute, unknownPath } from '../model/paths.js';
import { Access } from './access.js';
import {
  type Attribute,
  computedAttribute,
  covers,
  relationsAt,
  storedAttribute,
} from './attributes.js';
import type {
  AnyOptions,
  DataContext,
  DataLimits,
  DatasetOptions,
  Includes,
} from './dataset-options.interface.js';
import { Rows } from './rows.js';

/** Related rows that nest in a row. The attributes are named from the root, like `author.name`. */
export interface Include {
  name: string;
  relations: Relation[];
  attributes: Attribute[];
  includes: Include[];
}

/** The options, checked against the model and resolved. */
export interface Definition {
  model: Model;
  options: AnyOptions;
  limits: DataLimits;
  attributes: Attribute[];
  includes: Include[];
  /** What names a relation's rows, by the relation's path. */
  labels: Map<string, Attribute>;
  order: { attribute: Attribute; descending: boolean }[];
}

const DEFAULT_LIMITS: DataLimits = {
  rowsPerPage: 5000,
  filterConditions: 200,
  exactCount: 100_000,
  cascadeRows: 20_000,
};

/**
 * A model with the rules for using it: fields, scope, permissions. A mistake in them throws here.
 *
 * @example
 * const books = new Dataset(entityModel(dataSource, Book), {
 *   fields: ['id', 'title', 'author.name'],
 *   scope: ({ user }) => ({ ownerId: user?.id }),
 * });
 * const { rows, total } = await (await books.for({ user })).list({ limit: 25 });
 */
export class Dataset<Entity = unknown, Computed extends string = never> {
  private readonly definition: Definition;

  constructor(
    readonly model: Model<Entity>,
    options: DatasetOptions<NoInfer<Entity>, Computed> = {},
  ) {
    this.definition = define(model, options as AnyOptions);
  }

  /** The rows as one user may read and write them. Scope and permissions are settled now. */
  async for(context: DataContext = {}): Promise<Rows> {
    return new Rows(await Access.resolve(this.definition, context));
  }
}

export function define(model: Model, options: AnyOptions): Definition {
  const stored = (name: string, option: string): Attribute =>
    storedAttribute(model, name, options, option);
  for (const name of Object.keys(options.attributes ?? {})) stored(name, 'attributes');
  for (const [path, relation] of Object.entries(options.relations ?? {})) {
    const { target } = relationsAt(model, path, 'relations').at(-1) as Relation;
    if (relation?.label && !findAttribute(target, relation.label)?.column)
      unknownPath(target, relation.label, `relations.${path}.label`);
  }

  const { exclude = [] } = options;
  for (const name of exclude) stored(name, 'exclude');
  const isKept = (attribute: Attribute): boolean =>
    !exclude.some((path) => covers(model, path, attribute));
  const pick = (
    owner: Model,
    prefix: string,
    names: readonly string[] | undefined,
    option: string,
  ): Attribute[] =>
    [...new Set(names ?? owner.columns.filter(({ isHidden }) => !isHidden).map(({ name }) => name))]
      .map((name) => stored(prefix + name, option))
      .filter(isKept);

  const nest = (includes: Includes | undefined, prefix: string): Include[] =>
    Object.entries(includes ?? {}).map(([name, given]) => {
      const relations = relationsAt(model, prefix + name, 'include');
      const { fields, include } = given === true ? {} : given;
      const { target } = relations.at(-1) as Relation;
      const inner = `${prefix}${name}.`;
      return {
        name,
        relations,
        attributes: pick(target, inner, fields, 'include'),
        includes: nest(include, inner),
      };
    });

  const attributes = [
    ...pick(model, '', options.fields, 'fields'),
    ...Object.entries(options.computed ?? {}).map(([name, computed]) =>
      computedAttribute(model, name, computed),
    ),
  ];
  const includes = nest(options.include, '');
  const labels = new Map<string, Attribute>();
  for (const [path, relation] of Object.entries(options.relations ?? {})) {
    const label = relation?.label && stored(`${path}.${relation.label}`, 'relations');
    if (label && isKept(label)) labels.set(path, label);
  }
  const named = (name: string): Attribute | undefined =>
    attributes.find((attribute) => attribute.name === name);
  const clash = includes.find(({ name }) => named(name));
  if (clash) throw new Error(`"${clash.name}" is both among the fields and included. Choose one.`);
  for (const option of ['listFields', 'createFields', 'updateFields'] as const) {
    const stray = options[option]?.find(
      (name) => !named(name) && !includes.some((include) => include.name === name),
    );
    if (stray !== undefined)
      throw new Error(
        `"${option}" names "${stray}", which is not among the fields of ${model.name}.`,
      );
  }

  const order =
    options.order?.map(({ property, direction }) => ({
      attribute: named(property) ?? stored(property, 'order'),
      descending: direction === 'DESC',
    })) ??
    model.defaultOrder.map(({ column, descending }) => ({
      attribute: stored(column.name, 'order'),
      descending,
    }));
  return {
    model,
    options,
    attributes,
    includes,
    labels,
    order,
    limits: { ...DEFAULT_LIMITS, ...options.limits },
  };
}
