import { randomUUID } from 'node:crypto';
import type { EntityManager, EntityMetadata, ObjectLiteral } from 'typeorm';
import type { Database } from '../database/database.js';
import type { Behaviour, Column, Moment, Relation, StoredRow, WriteKind } from '../model/model.js';
import { raw, type Sql, sql } from '../sql/sql.js';
import type { Value } from '../values/column-type.js';
import type { ColumnMetadata } from './entity-types.js';

/** Builds entities as TypeORM does, and tells their listeners and subscribers of writes. */
export class EntityBehaviour implements Behaviour {
  readonly validatedBy?: object;

  constructor(
    private readonly database: Database,
    private readonly metadata: EntityMetadata,
    private readonly columns: Map<Column, ColumnMetadata>,
  ) {
    this.validatedBy = typeof metadata.target === 'function' ? metadata.target : undefined;
  }

  instantiate(row: StoredRow): object {
    const discriminator = [...this.columns].find(([, { isDiscriminator }]) => isDiscriminator)?.[0];
    const kind = discriminator && row.get(discriminator);
    const metadata = this.metadata.childEntityMetadatas.find(
      (child) => child.discriminatorValue === kind,
    );
    const { embeddeds } = metadata ?? this.metadata;
    return withEmbeddeds((metadata ?? this.metadata).create() as ObjectLiteral, embeddeds);
  }

  /** A foreign key also shows as a related entity that has only its key. */
  set(entity: object, column: Column, property: unknown): void {
    const { isVirtual, propertyPath, relationMetadata, referencedColumn } = this.metadataOf(column);
    if (!isVirtual) setAt(entity, propertyPath, property);
    if (!relationMetadata || !referencedColumn) return;

    const related = (relationMetadata.getEntityValue(entity) ?? {}) as object;
    setAt(related, referencedColumn.propertyPath, property);
    putRelation(entity, relationMetadata, property === null ? null : related);
  }

  get(entity: object, column: Column): unknown[] {
    const { isVirtual, propertyPath, relationMetadata, referencedColumn } = this.metadataOf(column);
    const related: unknown = relationMetadata?.getEntityValue(entity);
    // TypeORM also takes a bare key in the place of a related entity.
    const isEntity = typeof related === 'object' && related !== null;
    const throughRelation: unknown = isEntity ? referencedColumn?.getEntityValue(related) : related;
    return [isVirtual ? undefined : getAt(entity, propertyPath), throughRelation];
  }

  setRelation(entity: object, relation: Relation, related: object | object[] | null): void {
    const metadata = this.metadata.findRelationWithPropertyPath(relation.name);
    if (metadata) putRelation(entity, metadata, related);
  }

  automatic(kind: WriteKind): Map<Column, Sql | Value> {
    const { database } = this;
    const values = new Map<Column, Sql | Value>();
    for (const [column, metadata] of this.columns) {
      const isStamp =
        metadata.isUpdateDate ||
        (kind === 'create' ? metadata.isCreateDate : kind === 'destroy' && metadata.isDeleteDate);
      if (isStamp) values.set(column, this.now(column));
      if (metadata.isVersion)
        values.set(
          column,
          kind === 'create' ? 1 : sql`${database.identifier(column.columnName)} + 1`,
        );
      if (kind !== 'create') continue;
      if (metadata.generationStrategy === 'uuid') values.set(column, randomUUID());
      if (metadata.isDiscriminator) values.set(column, this.metadata.discriminatorValue ?? null);
    }
    return values;
  }

  async announce(
    moment: Moment,
    kind: WriteKind,
    manager: EntityManager,
    entity: ObjectLiteral,
    previous?: ObjectLiteral,
    changed: Column[] = [],
  ): Promise<void> {
    const broadcaster = manager.queryRunner?.broadcaster;
    const metadata =
      this.metadata.childEntityMetadatas.find(({ target }) => target === entity.constructor) ??
      this.metadata;
    if (kind === 'create') return broadcaster?.broadcast(`${moment}Insert`, metadata, entity);
    if (kind === 'update') {
      const columns = changed.map((column) => this.metadataOf(column));
      const relations = [
        ...new Set(columns.flatMap(({ relationMetadata }) => relationMetadata ?? [])),
      ];
      return broadcaster?.broadcast(
        `${moment}Update`,
        metadata,
        entity,
        previous,
        columns,
        relations,
      );
    }
    // The typings leave out the last argument, from which subscribers get `entityId`.
    const args = [metadata, entity, previous, metadata.getEntityIdMap(entity)] as unknown as [
      EntityMetadata,
    ];
    return broadcaster?.broadcast(
      `${moment}${metadata.deleteDateColumn ? 'SoftRemove' : 'Remove'}`,
      ...args,
    );
  }

  async announceLoad(entities: ObjectLiteral[]): Promise<void> {
    await this.database.withBroadcaster((broadcaster) =>
      broadcaster.broadcast('Load', this.metadata, entities),
    );
  }

  /** The database's clock, as TypeORM uses it. */
  private now({ type }: Column): Sql {
    if (this.database.dialect.name === 'sqlite') return raw("strftime('%Y-%m-%d %H:%M:%f', 'now')");
    return raw(`CURRENT_TIMESTAMP(${type.precision ?? 6})`);
  }

  private metadataOf(column: Column): ColumnMetadata {
    return this.columns.get(column) as ColumnMetadata;
  }
}

/** As instances of their classes, which is where their validators and listeners are. */
function withEmbeddeds(owner: ObjectLiteral, embeddeds: EntityMetadata['embeddeds']): object {
  for (const embedded of embeddeds) {
    withEmbeddeds(
      (owner[embedded.propertyName] ??= embedded.create() as object) as ObjectLiteral,
      embedded.embeddeds,
    );
  }
  return owner;
}

/** TypeORM's `setEntityValue` merges into what is there, which keeps a cleared relation and drops a class. */
function putRelation(
  entity: object,
  { isLazy, propertyName, propertyPath }: EntityMetadata['relations'][number],
  related: object | null,
): void {
  const name = isLazy ? `__${propertyName}__` : propertyName;
  setAt(entity, propertyPath.slice(0, -propertyName.length) + name, related);
}

function getAt(object: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce((inner, key) => (inner as ObjectLiteral | undefined)?.[key] as unknown, object);
}

function setAt(object: object, path: string, value: unknown): void {
  const keys = path.split('.');
  const last = keys.pop() as string;
  const owner = keys.reduce(
    (inner, key) => (inner[key] ??= {}) as ObjectLiteral,
    object as ObjectLiteral,
  );
  owner[last] = value;
}
