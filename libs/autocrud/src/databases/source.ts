import type { Conversions } from 'nestjs-ext-components/data';
import type { DataSource } from 'typeorm';
import { Schema } from './schema.js';

/** How long a catalog serves calls. Another node may have shown a page of a newer one. */
const USUAL_AGE_MS = 30_000;

/** One database, and what it holds. */
export class Source {
  private latest?: { schema: Promise<Schema>; readAt: number };

  constructor(
    readonly name: string,
    readonly dataSource: DataSource,
    private readonly usesCatalog: boolean,
    private readonly conversions?: Conversions,
  ) {}

  /** A catalog is read anew if it is older than `maxAge` milliseconds. Entities never change. */
  schema(maxAge = USUAL_AGE_MS): Promise<Schema> {
    const { dataSource, conversions, latest } = this;
    if (latest && (!this.usesCatalog || performance.now() - latest.readAt < maxAge))
      return latest.schema;
    const schema = this.usesCatalog
      ? Schema.ofCatalog(dataSource, conversions)
      : Promise.resolve(Schema.ofEntities(dataSource, conversions));
    this.latest = { schema, readAt: performance.now() };
    // The database may be back by the next time.
    schema.catch(() => (this.latest = undefined));
    return schema;
  }
}
