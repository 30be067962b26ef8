import {
  Catalog,
  type Conversions,
  entityModel,
  type Model,
  type Relation,
} from 'nestjs-ext-components/data';
import type { DataSource, EntityMetadata } from 'typeorm';

/** A foreign key, seen from the table that it refers to. */
export interface Reference {
  holder: Model;
  /** Of the holder. */
  relation: Relation;
}

/** The tables of one database at one moment, by the names that URLs and settings use. */
export class Schema {
  private readonly names: Map<Model, string>;
  private readonly references = new Map<Model, Reference[]>();

  private constructor(
    readonly models: ReadonlyMap<string, Model>,
    /** The reason, by name. */
    readonly unreadable: ReadonlyMap<string, string>,
  ) {
    this.names = new Map([...models].map(([name, model]) => [model, name]));
    for (const holder of models.values()) {
      for (const relation of holder.relations.filter(({ isOwner }) => isOwner)) {
        this.references.set(relation.target, [
          ...this.referencesTo(relation.target),
          { holder, relation },
        ]);
      }
    }
  }

  static async ofCatalog(dataSource: DataSource, conversions?: Conversions): Promise<Schema> {
    const { models, unreadable } = await Catalog.read(dataSource, conversions);
    return new Schema(new Map(models.map((model) => [model.name, model])), unreadable);
  }

  static ofEntities(dataSource: DataSource, conversions?: Conversions): Schema {
    const models = new Map<string, Model>();
    const entities = dataSource.entityMetadatas.filter(
      ({ isJunction, isClosureJunction }) => !isJunction && !isClosureJunction,
    );
    // The children in a table of several entities come after their parent, and go by their own names.
    for (const metadata of entities.sort((a, b) => Number(isChild(a)) - Number(isChild(b)))) {
      const table = [metadata.schema ?? [], metadata.tableName].flat().join('.');
      models.set(
        models.has(table) ? metadata.name : table,
        entityModel(dataSource, metadata.target, conversions),
      );
    }
    return new Schema(models, new Map());
  }

  nameOf(model: Model): string | undefined {
    return this.names.get(model);
  }

  referencesTo(model: Model): Reference[] {
    return this.references.get(model) ?? [];
  }
}

function isChild({ tableType }: EntityMetadata): boolean {
  return tableType === 'entity-child';
}
