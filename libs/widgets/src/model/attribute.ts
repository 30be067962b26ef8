import {
  type Column,
  type ColumnType,
  type ComputedOptions,
  type DataContext,
  findPath,
  type Model,
  type Relation,
  sql,
} from 'nestjs-ext-components/data';
import { hasMember, labelAttributeOf, readMember, recordsAlong } from './members.js';
import type { AnyRules, AttributeConfig } from './model-options.interface.js';

/** What a write to an attribute does. */
export type Role =
  /** Sets a column, or calls a setter. */
  | 'value'
  /** Points a foreign key at another row. */
  | 'reference'
  /** Sets the links of a many-to-many relation. */
  | 'tags'
  /** Sets a column of the one related row. */
  | 'nested'
  /** Creates, updates and deletes the rows of a to-many relation. */
  | 'rows'
  | 'none';

type Getter = (record: unknown, context: DataContext) => unknown;

/** An attribute of a widget, in terms of the fields of a dataset. */
export interface Attribute {
  name: string;
  config: AttributeConfig;
  role: Role;
  relations: Relation[];
  /** The column that it names, or by which its relation is labelled. */
  column?: Column;
  /** Of what is shown. */
  type: ColumnType;
  isList: boolean;
  /** Its rows have the size of the value, which is fetched by itself. */
  isFile: boolean;
  /** Makes what is shown from the last record on the path. */
  getter?: Getter;
  /** The field that is shown. */
  shown: string;
  /** What `shown` is, unless it is stored. */
  computed?: ComputedOptions;
  /** The field to sort and filter by. */
  queried: string;
  /** The field that is written. */
  written?: string;
  /** A stored field whose read rule covers it, where a getter would get round that. */
  guard?: string;
}

/** A binary value up to this size is an id or a hash rather than a file. */
const SHORT_BYTES = 64;

export function planAttribute(model: Model, name: string, rules: AnyRules): Attribute {
  const computed = Object.hasOwn(rules.computed ?? {}, name) ? rules.computed?.[name] : undefined;
  const config = { ...computed, ...configOf(rules, name) } as AttributeConfig;
  if (computed) return computedAttribute(name, config);

  const { relations, column, member, isWhole } = locate(model, name, config);
  const getter: Getter | undefined =
    config.get?.bind(config) ?? (member ? (record) => readMember(record, member) : undefined);
  if (relations.length === 0 && !column) return computedAttribute(name, { ...config, get: getter });

  const path = relations.map((relation) => relation.name);
  const stored = [...path, ...(column ? [column.name] : [])].join('.');
  const role = roleOf(relations, config, isWhole, column);
  const isList = !config.first && relations.some(({ isMany }) => isMany);
  const isFile = relations.length === 0 && !getter && holdsFiles(model, column as Column);
  const attribute: Attribute = {
    name,
    config,
    role,
    relations,
    column,
    type: getter || !column ? { kind: config.type ?? 'text' } : column.mapping.type,
    isList,
    isFile,
    getter,
    shown: stored,
    queried: stored,
    written: writtenBy(role, relations, stored),
  };
  if (!getter && !config.first && !isFile) return attribute;

  const shown = `${name}()`;
  return {
    ...attribute,
    shown,
    computed: isFile
      ? { type: 'integer', sql: (row) => sql`LENGTH(${row(name)})` }
      : gettingAlong(model, attribute),
    queried: column ? stored : shown,
    guard: stored,
  };
}

export function configOf({ attributes = {} }: AnyRules, name: string): AttributeConfig {
  return (Object.hasOwn(attributes, name) && attributes[name]) || {};
}

function computedAttribute(name: string, config: AttributeConfig & ComputedOptions): Attribute {
  return {
    name,
    config,
    role: config.set ? 'value' : 'none',
    relations: [],
    type: { kind: config.type ?? (config.count ? 'integer' : 'text') },
    isList: false,
    isFile: false,
    shown: name,
    computed: config,
    queried: name,
    written: config.set && name,
  };
}

interface Location {
  relations: Relation[];
  column?: Column;
  /** A getter or a method of the last record. */
  member?: string;
  /** The name ends in a relation, and stands for its label. */
  isWhole?: boolean;
}

function locate(model: Model, name: string, config: AttributeConfig): Location {
  const found = findPath(model, name);
  if (found?.column) return found;
  if (found) {
    const { target } = found.relations.at(-1) as Relation;
    const label = config.displayName ?? (config.get ? undefined : labelAttributeOf(target));
    return {
      ...(label === undefined ? found : locate(model, `${name}.${label}`, {})),
      isWhole: true,
    };
  }

  const cut = name.lastIndexOf('.');
  const owner = cut === -1 ? { relations: [] } : findPath(model, name.slice(0, cut));
  const member = name.slice(cut + 1);
  if (owner && !('column' in owner) && hasMember(owner.relations.at(-1)?.target ?? model, member))
    return { relations: owner.relations, member };

  const known = [...model.columns, ...model.relations].map((each) => each.name).join(', ');
  throw new Error(`${model.name} has no attribute "${name}". It has: ${known}.`);
}

function roleOf(
  relations: Relation[],
  { nested }: AttributeConfig,
  isWhole?: boolean,
  column?: Column,
): Role {
  const [relation, further] = relations;
  if (!relation) return 'value';
  if (further) return 'none';
  if (relation.junction) return 'tags';
  if (relation.isMany) return nested && isWhole ? 'rows' : 'none';
  if (column && (nested ?? (relation.isOneToOne && !isWhole))) return 'nested';
  return relation.isOwner && relation.pairs.length === 1 ? 'reference' : 'none';
}

function writtenBy(role: Role, [relation]: Relation[], stored: string): string | undefined {
  if (role === 'value' || role === 'nested') return stored;
  if (role === 'reference') return relation?.pairs[0]?.[0].name;
  return role === 'tags' ? relation?.name : undefined;
}

function holdsFiles(model: Model, column: Column): boolean {
  const { kind, bytes = Infinity } = column.mapping.type;
  if (kind !== 'binary' || bytes <= SHORT_BYTES || model.key.includes(column)) return false;
  return !model.relations.some(({ pairs }) => pairs.some(([near]) => near === column));
}

/** Calls the getter for each record at the end of the path. */
function gettingAlong(
  model: Model,
  { relations, column, config, getter, isList, type }: Attribute,
): ComputedOptions {
  const path = relations.map(({ name }) => name);
  const steps = model.isEntity ? (column?.name.split('.') ?? []) : [column?.name ?? ''];
  const get = getter ?? ((record): unknown => readMember(record, steps.at(-1) as string));
  const needs = (config.needs ?? []).map((further) => [...path, further].join('.'));
  return {
    type: isList ? 'json' : asComputedKind(type),
    needs: path.length > 0 ? [path.join('.'), ...needs] : needs,
    get(entity, context) {
      const records = recordsAlong(entity, [...path, ...steps.slice(0, -1)]);
      if (isList) return Promise.all(records.map((record) => get(record, context)));
      return records.length > 0 ? get(records[0], context) : null;
    },
  };
}

function asComputedKind({ kind }: ColumnType): ComputedOptions['type'] {
  return kind === 'enum' || kind === 'array' ? 'json' : kind === 'unknown' ? 'text' : kind;
}
