import {
  Dataset,
  type Filter,
  type Model,
  type Relation,
  type Row,
} from 'nestjs-ext-components/data';
import type { SiteTable } from './site-table.js';

export interface Consequence {
  /** Rows prevent it, go with it, lose their reference, or are many-to-many links that go. */
  kind: 'refuse' | 'cascade' | 'clear' | 'links';
  /** Neither is there for a table that the site hides. */
  table?: string;
  count?: number;
}

/** Cascades are followed this far, which also ends one that goes round in a circle. */
const MAX_DEPTH = 8;

/** What deleting some rows would do to others, as far as foreign keys tell. */
export async function consequencesOf(table: SiteTable, keys: string[]): Promise<Consequence[]> {
  const { model, database } = table;
  if (model.softDelete || keys.length === 0) return [];
  const own = await new Dataset(model, { fields: model.key.map(({ name }) => name) }).for();
  const rows: Row[] = [];
  for (const key of keys) rows.push(await own.get(key));

  /** The rows from which `path` leads to one of those to delete. */
  const leading = (path: string): Filter => {
    const [only, second] = model.key;
    if (only && !second)
      return {
        property: path + only.name,
        operator: 'in',
        value: rows.map((row) => row[only.name]),
      };
    return {
      or: rows.map((row) => ({
        and: model.key.map(({ name }) => ({ property: path + name, value: row[name] })),
      })),
    };
  };
  const count = async (of: Model, filters: Filter[]): Promise<number> =>
    (await new Dataset(of, { fields: [], scope: [{ or: filters }] }).for()).count();

  const found = new Map<Model, Map<Consequence['kind'], Filter[]>>();
  const walk = async (target: Model, path: string, depth: number): Promise<void> => {
    for (const { holder, relation } of database.schema.referencesTo(target)) {
      const { onDelete: kind } = relation;
      const below = `${relation.name}.${path}`;
      if (!kind || (await count(holder, [leading(below)])) === 0) continue;
      const kinds = found.get(holder) ?? new Map<Consequence['kind'], Filter[]>();
      found.set(holder, kinds.set(kind, [...(kinds.get(kind) ?? []), leading(below)]));
      if (kind === 'cascade' && depth < MAX_DEPTH) await walk(holder, below, depth + 1);
    }
  };
  await walk(model, '', 1);

  const consequences: Consequence[] = [];
  const add = (kind: Consequence['kind'], of: Model, number: number): void => {
    const name = database.find(of)?.name;
    if (number > 0)
      consequences.push(name === undefined ? { kind } : { kind, table: name, count: number });
  };
  for (const [holder, kinds] of found) {
    // A row that goes anyway neither prevents anything nor stays behind.
    const going = [...(kinds.get('cascade') ?? []), ...(holder === model ? [leading('')] : [])];
    const gone = going.length > 0 ? await count(holder, going) : 0;
    for (const [kind, filters] of kinds) {
      add(
        kind,
        holder,
        kind === 'cascade'
          ? gone - (holder === model ? rows.length : 0)
          : (await count(holder, [...going, ...filters])) - gone,
      );
    }
  }
  for (const relation of model.relations.filter(({ junction }) => junction?.model.isEntity))
    add('links', relation.target, await countLinks(model, relation, leading('')));
  return consequences;
}

async function countLinks(model: Model, { name }: Relation, scope: Filter): Promise<number> {
  const rows = await new Dataset(model, {
    fields: [],
    computed: { 'links()': { count: name } },
    scope: [scope],
  }).for();
  const [all] = await rows.aggregate({ values: [{ function: 'sum', property: 'links()' }] });
  return Number(all?.values[0]);
}
