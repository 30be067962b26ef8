import type { DataSource, EntityMetadata, EntityTarget, ObjectLiteral } from 'typeorm';
import { Database } from '../database/database.js';
import { lacksTransactions } from '../database/mysql.dialect.js';
import {
  type Column,
  columnsNamedIn,
  createModel,
  deleteRuleOf,
  type Model,
  type Pairs,
  type Referrer,
  type Relation,
  reversed,
} from '../model/model.js';
import type { Value } from '../values/column-type.js';
import { type Conversions, converted } from '../values/conversions.js';
import type { Mapping } from '../values/mapping.js';
import { EntityBehaviour } from './entity-behaviour.js';
import { mappingOf } from './entity-mapping.js';
import { type ColumnMetadata, columnTypeOf } from './entity-types.js';

type RelationMetadata = EntityMetadata['relations'][number];

/** Where entities come from, and the models made of them so far. */
interface Origin {
  dataSource: DataSource;
  conversions: Conversions;
  models: WeakMap<EntityMetadata, Model>;
}

const NO_CONVERSIONS: Conversions = {};
const modelsByConversions = new WeakMap<Conversions, Origin['models']>();

/** The model of a TypeORM entity: a class, a schema, or the name of either. */
export function entityModel<Entity extends ObjectLiteral>(
  dataSource: DataSource,
  entity: EntityTarget<Entity>,
  conversions = NO_CONVERSIONS,
): Model<Entity> {
  const models = modelsByConversions.get(conversions) ?? new WeakMap<EntityMetadata, Model>();
  modelsByConversions.set(conversions, models);
  return modelOf(
    { dataSource, conversions, models },
    dataSource.getMetadata(entity),
  ) as Model<Entity>;
}

function modelOf(origin: Origin, metadata: EntityMetadata): Model {
  const { dataSource, conversions, models } = origin;
  const known = models.get(metadata);
  if (known) return known;

  const described = new Map(
    metadata.columns.map((column) => [
      converted(columnOf(dataSource, column), conversions),
      column,
    ]),
  );
  const columns = [...described.keys()];
  const find = (wanted?: ColumnMetadata): Column | undefined =>
    columns.find(({ columnName }) => columnName === wanted?.databaseName);
  const findAll = (wanted: ColumnMetadata[]): Column[] =>
    wanted.flatMap((column) => find(column) ?? []);
  const discriminator =
    metadata.tableType === 'entity-child' ? find(metadata.discriminatorColumn) : undefined;

  const database = Database.of(dataSource);
  const model = createModel({
    name: metadata.name,
    database,
    table: { schema: schemaOf(dataSource, metadata), name: metadata.tableName },
    columns,
    key: findAll(metadata.primaryColumns),
    relations: [],
    referrers: () => referrersOf(origin, metadata, model),
    isView: metadata.tableType === 'view',
    readOnlyReason: readOnlyReason(metadata),
    lacksTransactions: lacksTransactions(metadata.engine),
    constraints: [
      ...[...metadata.uniques, ...metadata.indices].map((constraint) => ({
        name: constraint.name,
        columns: findAll(constraint.columns),
        isUnique: !('isUnique' in constraint) || constraint.isUnique,
      })),
      ...metadata.checks.map(({ name, expression }) => ({
        name,
        columns: columnsNamedIn(expression, columns),
      })),
    ],
    defaultOrder: Object.entries(metadata.orderBy ?? {}).flatMap(([path, order]) => {
      const column = find(metadata.findColumnWithPropertyPath(path));
      return column
        ? [{ column, descending: (typeof order === 'string' ? order : order.order) === 'DESC' }]
        : [];
    }),
    softDelete: find(metadata.deleteDateColumn),
    version: find(metadata.versionColumn),
    discriminator: discriminator && {
      column: discriminator,
      values: [metadata, ...metadata.childEntityMetadatas].flatMap(
        ({ discriminatorValue }) => discriminatorValue ?? [],
      ),
    },
    isEntity: true,
    behaviour: new EntityBehaviour(database, metadata, described),
  });

  // Known before its relations are, which may lead back to it.
  models.set(metadata, model);
  model.relations = metadata.relations.map((relation) => relationOf(origin, model, relation));
  return model;
}

function schemaOf(
  { options }: DataSource,
  { schema, database }: EntityMetadata,
): string | undefined {
  if (options.type === 'postgres') return schema;
  return options.type === 'better-sqlite3' ? undefined : database;
}

function readOnlyReason({
  tableType,
  primaryColumns,
  treeType,
}: EntityMetadata): string | undefined {
  if (tableType === 'view') return 'it is a view';
  if (primaryColumns.length === 0) return 'it has no key';
  return treeType && treeType !== 'adjacency-list'
    ? `only TypeORM can keep its ${treeType} tree whole`
    : undefined;
}

function columnOf(dataSource: DataSource, column: ColumnMetadata): Column {
  const type = columnTypeOf(dataSource, column);
  const mapping = mappingOf(column, type);
  const isComputed = Boolean(column.asExpression) || column.isVirtualProperty;
  const isManaged =
    column.isCreateDate || column.isUpdateDate || column.isDeleteDate || column.isVersion;
  const isGenerated = column.isGenerated || isComputed || isManaged || column.isDiscriminator;
  return {
    name: nameOf(column),
    columnName: column.databaseName,
    type,
    mapping,
    nullable: column.isNullable,
    hasDefault: isGenerated || (column.default ?? initialValueOf(column) ?? null) !== null,
    default: constantDefault(column, mapping),
    isGenerated,
    lastInserted:
      column.generationStrategy === 'increment'
        ? Database.of(dataSource).dialect.lastInserted
        : undefined,
    isComputed,
    canInsert: column.isInsert && !isComputed,
    canUpdate: column.isUpdate && !isComputed,
    isHidden: !column.isSelect,
    expression: column.isVirtualProperty ? column.query : undefined,
  };
}

/** A join column without a property is named after its relation and what it refers to. */
function nameOf({
  isVirtual,
  relationMetadata,
  referencedColumn,
  propertyPath,
}: ColumnMetadata): string {
  if (!isVirtual || !relationMetadata || !referencedColumn) return propertyPath;
  return (
    relationMetadata.propertyPath +
    nameOf(referencedColumn).replace(/(?:^|\.)(.)/g, (_all, first: string) => first.toUpperCase())
  );
}

/** What the entity's class gives the property by itself. */
function initialValueOf(column: ColumnMetadata): unknown {
  return column.relationMetadata
    ? undefined
    : column.getEntityValue(column.entityMetadata.create() as ObjectLiteral);
}

function constantDefault(column: ColumnMetadata, mapping: Mapping): Value | undefined {
  if (column.transformer || column.default === undefined || typeof column.default === 'function')
    return undefined;
  // Of a JSON column, a string is the JSON's text.
  if (mapping.type.kind === 'json' && typeof column.default === 'string') return undefined;
  try {
    return mapping.accept(column.default).stored ?? undefined;
  } catch {
    return undefined;
  }
}

function relationOf(origin: Origin, model: Model, relation: RelationMetadata): Relation {
  const target = modelOf(origin, relation.inverseEntityMetadata);
  const owning = relation.isOwning ? relation : (relation.inverseRelation as RelationMetadata);
  const base = {
    name: relation.propertyPath,
    target,
    isMany: relation.isOneToMany || relation.isManyToMany,
    isOneToOne: relation.isOneToOne,
  };

  /** From the table that holds the join columns to the one that they refer to. */
  const pairsOf = (joinColumns: ColumnMetadata[], holder: Model, referred: Model): Pairs =>
    joinColumns.map((column) => [named(holder, column), named(referred, column.referencedColumn)]);

  if (!owning.junctionEntityMetadata) {
    const onDelete = relation.createForeignKeyConstraints
      ? deleteRuleOf(relation.onDelete)
      : undefined;
    return relation.isOwning
      ? { ...base, isOwner: true, onDelete, pairs: pairsOf(owning.joinColumns, model, target) }
      : { ...base, isOwner: false, pairs: reversed(pairsOf(owning.joinColumns, target, model)) };
  }
  const junction = modelOf(origin, owning.junctionEntityMetadata);
  const sides = [owning.joinColumns, owning.inverseJoinColumns];
  const [near = [], far = []] = relation.isOwning ? sides : sides.reverse();
  return {
    ...base,
    isOwner: false,
    pairs: reversed(pairsOf(near, junction, model)),
    junction: { model: junction, pairs: pairsOf(far, junction, target) },
  };
}

function referrersOf(origin: Origin, { tablePath }: EntityMetadata, model: Model): Referrer[] {
  // A write removes the links of an entity's own relations itself, whatever their foreign keys say.
  const links = model.relations.flatMap(({ junction, pairs }): Referrer[] =>
    junction ? [{ holder: junction.model, pairs: reversed(pairs), onDelete: 'cascade' }] : [],
  );
  const others = origin.dataSource.entityMetadatas
    .filter(({ tableType }) => tableType !== 'entity-child')
    .flatMap(({ foreignKeys }) => foreignKeys)
    .filter(({ referencedTablePath }) => referencedTablePath === tablePath)
    .map(({ entityMetadata, columns, referencedColumns, onDelete }): Referrer => {
      const holder = modelOf(origin, entityMetadata);
      return {
        holder,
        onDelete: deleteRuleOf(onDelete),
        pairs: columns.map((column, index) => [
          named(holder, column),
          named(model, referencedColumns[index]),
        ]),
      };
    });
  return [...links, ...others];
}

function named(model: Model, wanted?: ColumnMetadata): Column {
  const column = model.columns.find(({ columnName }) => columnName === wanted?.databaseName);
  if (!column)
    throw new Error(
      `A relation uses the column ${wanted?.databaseName}, which ${model.name} lacks.`,
    );
  return column;
}
