import type { Access } from '../dataset/access.js';
import { type Attribute, relationsAt } from '../dataset/attributes.js';
import { parseKey } from '../model/keys.js';
import type { Column, Model, Relation } from '../model/model.js';
import { across, Conditions } from '../read/conditions.js';
import { Table, tableName } from '../read/table.js';
import { countExactly } from '../read/totals.js';
import { ALWAYS, and, type Sql, sql } from '../sql/sql.js';
import { tableIdOf, type TableWrite } from './table-writes.js';

/** A table whose values show in the rows. Without `columns`, any of its own may. */
interface Source {
  path: Relation[];
  columns?: Column[];
}

/** Says whether writes have changed anything that one user can read of a dataset. */
export class RowWatch {
  private readonly model: Model;
  private readonly table: Table;
  private readonly conditions: Conditions;
  private readonly visible: Sql;
  private readonly sources: Source[];

  /** @internal */
  constructor(access: Access) {
    const { attributes } = access.definition;
    this.model = access.model;
    this.table = new Table(access.model);
    this.conditions = new Conditions(access);
    this.visible = this.conditions.visible(this.table);
    const readable = attributes.filter((attribute) => access.canRead(attribute));
    this.sources = [
      { path: [], columns: this.model.key },
      ...readable.flatMap((attribute) => this.sourcesOf(attribute)),
    ];
  }

  /** Those whose writes may matter. */
  get tables(): string[] {
    return [
      ...new Set(
        [...this.sources.map(({ path }) => this.endOf(path)), ...this.scopeModels].map(tableIdOf),
      ),
    ];
  }

  /**
   * The number of rows in the scope, if there is one. Of a row that is gone nobody can tell any more
   * whose it was, except by this number.
   */
  async size(): Promise<number | undefined> {
    const { table, visible: where } = this;
    return where === ALWAYS ? undefined : countExactly({ table, where });
  }

  /** `size` is from the time when the rows were last read. */
  async isTouchedBy(writes: TableWrite[], size?: number): Promise<boolean> {
    let mayHaveLost = false;
    for (const write of writes) {
      const isOwn = write.table === tableIdOf(this.model);
      const movesRows = isOwn
        ? this.movesRows(write)
        : this.scopeModels.some((model) => tableIdOf(model) === write.table);
      if (!write.keys || (isOwn && movesRows && this.visible === ALWAYS)) return true;
      if (await this.shows(write, isOwn && movesRows)) return true;
      mayHaveLost ||= movesRows;
    }
    return mayHaveLost && (await this.size()) !== size;
  }

  private movesRows({ operation, columns }: TableWrite): boolean {
    const decides = (column: Column): boolean => this.mentions(this.table.column(column));
    return (
      operation !== 'update' ||
      !columns ||
      this.model.columns.some((column) => columns.includes(column.columnName) && decides(column))
    );
  }

  /** Whether one of the written rows is now among the user's, or related to one. */
  private async shows(
    { table, keys = [], columns }: TableWrite,
    movesRows: boolean,
  ): Promise<boolean> {
    const isSet = (shown?: Column[]): boolean =>
      !shown || !columns || shown.some(({ columnName }) => columns.includes(columnName));
    const paths = this.sources
      .filter(
        ({ path, columns: shown }) =>
          tableIdOf(this.endOf(path)) === table &&
          (isSet(shown) || (movesRows && path.length === 0)),
      )
      .map(({ path }) => path);

    for (const path of new Map(
      paths.map((each) => [each.map(({ name }) => name).join(), each]),
    ).values()) {
      const model = this.endOf(path);
      if (keys.length === 0 || model.key.length === 0) continue;
      const isWritten = across(this.table, path, this.conditions.relatedScope, (far) =>
        far.hasAnyOf(
          model.key,
          keys.map((key) => parseKey(model, key)),
        ),
      );
      const found = await model.database.query(
        sql`SELECT 1 FROM ${this.table.from} WHERE ${and([this.visible, isWritten])} LIMIT 1`,
      );
      if (found.length > 0) return true;
    }
    return false;
  }

  private sourcesOf({ relations, column, computed }: Attribute): Source[] {
    if (computed) {
      const paths = [...(computed.needs ?? []), ...(computed.count ? [computed.count] : [])];
      return [
        { path: [] },
        ...paths.map((path) => ({ path: relationsAt(this.model, path, 'needs') })),
      ];
    }
    const ties = relations.flatMap((relation, index) => [
      { path: relations.slice(0, index), columns: relation.pairs.map(([near]) => near) },
      {
        path: relations.slice(0, index + 1),
        columns: (relation.junction ?? relation).pairs.map(([, far]) => far),
      },
    ]);
    return [...ties, { path: relations, columns: column ? [column] : [] }];
  }

  /** The neighbours that the scope looks into. */
  private get scopeModels(): Model[] {
    return this.model.relations
      .flatMap(({ target, junction }) => (junction ? [target, junction.model] : [target]))
      .filter((model) => this.mentions(tableName(model)));
  }

  private endOf(path: Relation[]): Model {
    return path.at(-1)?.target ?? this.model;
  }

  private mentions(name: Sql): boolean {
    const textOf = (part: Sql): string => part.render(() => '?');
    return textOf(this.visible).includes(textOf(name));
  }
}
