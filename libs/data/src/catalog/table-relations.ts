import {
  type Column,
  type DeleteRule,
  deleteRuleOf,
  type Model,
  type Pairs,
  type Relation,
  reversed,
} from '../model/model.js';
import type { TableInfo } from './table-info.js';
import { columnsByName } from './table-model.js';

interface ForeignKey {
  holder: Model;
  target: Model;
  pairs: Pairs;
  isUnique: boolean;
  onDelete: DeleteRule;
}

/** Gives the models their relations: both directions of each foreign key, and across junctions. */
export function relateTables(models: Map<TableInfo, Model>): void {
  const idOf = ({ schema, name }: { schema?: string; name: string }): string =>
    JSON.stringify([schema, name]);
  const all = [...models.values()];
  const byId = new Map([
    ...all.map((model) => [idOf(model.table).toLowerCase(), model] as const),
    ...all.map((model) => [idOf(model.table), model] as const),
  ]);

  const byTable = [...models].map(([table, holder]) =>
    table.foreignKeys.flatMap((key): ForeignKey[] => {
      const target = byId.get(idOf(key.target)) ?? byId.get(idOf(key.target).toLowerCase());
      const near = columnsByName(holder.columns, key.columns);
      const far =
        target &&
        (key.targetColumns.length > 0
          ? columnsByName(target.columns, key.targetColumns)
          : target.key);
      if (!target || far?.length !== near.length || near.length === 0) return [];
      const isUnique = [table.key, ...table.uniques.map(({ columns }) => columns)].some(
        (names) =>
          names.length > 0 && names.every((name) => near.some((column) => column.name === name)),
      );
      return [
        {
          holder,
          target,
          isUnique,
          onDelete: deleteRuleOf(key.onDelete),
          pairs: near.map((column, index) => [column, far[index] as Column]),
        },
      ];
    }),
  );

  const keys = byTable.flat();
  for (const model of all) model.referrers = () => keys.filter(({ target }) => target === model);

  // In this order, so that the most direct relation gets the plainest name.
  for (const key of keys) addOwned(key);
  for (const own of byTable) for (const key of own) addInverse(key, own);
  for (const own of byTable.filter(isJunction)) {
    const [first, second] = own as [ForeignKey, ForeignKey];
    addAcross(first, second);
    addAcross(second, first);
  }
}

/** `author_id` gives `author`. A key that has no such stem is named after its target. */
function stemOf({ pairs, target }: ForeignKey): string {
  const stem =
    pairs.length === 1 && /^(.+?)(?:[_ ][iI][dD]|Id|ID)$/.exec(pairs[0]?.[0].name ?? '')?.[1];
  return stem || target.table.name;
}

function columnsOf({ pairs }: ForeignKey): string {
  return pairs.map(([near]) => near.name).join('_');
}

function addOwned(key: ForeignKey): void {
  const { holder, target, pairs } = key;
  add(holder, [stemOf(key), `${columnsOf(key)}_${target.table.name}`], {
    target,
    pairs,
    isMany: false,
    isOneToOne: key.isUnique,
    onDelete: key.onDelete,
    isOwner: true,
  });
}

function addInverse(key: ForeignKey, siblings: ForeignKey[]): void {
  const { holder, target, isUnique } = key;
  const qualified = `${holder.table.name}_by_${columnsOf(key)}`;
  const isOnlyOne =
    holder !== target && siblings.filter((other) => other.target === target).length === 1;
  const relation = {
    target: holder,
    pairs: reversed(key.pairs),
    isMany: !isUnique,
    isOneToOne: isUnique,
    isOwner: false,
  };
  add(target, isOnlyOne ? [holder.table.name, qualified] : [qualified], relation);
}

function addAcross(near: ForeignKey, far: ForeignKey): void {
  const { holder: model, target } = far;
  const names = [
    near.target === target ? stemOf(far) : target.table.name,
    `${stemOf(far)}_via_${model.table.name}`,
  ];
  add(near.target, names, {
    target,
    pairs: reversed(near.pairs),
    junction: { model, pairs: far.pairs },
    isMany: true,
    isOwner: false,
  });
}

/** Two foreign keys that make up the key, and nothing else that needs a value. */
function isJunction(keys: ForeignKey[]): boolean {
  const [first] = keys;
  if (!first || keys.length !== 2 || keys.some(({ isUnique }) => isUnique)) return false;
  const { key, columns } = first.holder;
  const linking = new Set(keys.flatMap(({ pairs }) => pairs.map(([near]) => near)));
  const isKey = key.length === linking.size && key.every((column) => linking.has(column));
  return (
    isKey && columns.every((column) => linking.has(column) || column.hasDefault || column.nullable)
  );
}

function add(model: Model, names: string[], relation: Omit<Relation, 'name'>): void {
  const isFree = (wanted: string): boolean =>
    ![...model.columns, ...model.relations].some(({ name }) => name === wanted);
  let name = names.find(isFree);
  for (let count = 2; name === undefined; count++) name = [`${names.at(-1)}_${count}`].find(isFree);
  model.relations.push({ ...relation, name });
}
