import { readableName } from 'nestjs-ext-components';
import {
  type Column,
  type DataContext,
  Dataset,
  type Model,
  type Operation,
  type Relation,
  type Rows,
} from 'nestjs-ext-components/data';
import type { Allowances, TableSettings } from '../autocrud-options.interface.js';
import { own } from './own.js';
import type { SiteDatabase } from './site-database.js';

/** A relation that a site shows, with the table at its other end. */
export interface Link {
  relation: Relation;
  other: SiteTable;
}

const ALLOWANCES = new Map<Operation, keyof Allowances>([
  ['create', 'createAllowed'],
  ['update', 'updateAllowed'],
  ['destroy', 'deleteAllowed'],
]);

/** One table as a site shows it. Every route and component learns from here what it may do. */
export class SiteTable {
  constructor(
    readonly database: SiteDatabase,
    readonly name: string,
    readonly model: Model,
    readonly settings: TableSettings,
  ) {}

  /** Those that are not excluded. */
  get columns(): Column[] {
    return this.model.columns.filter((column) => this.has(column));
  }

  /** Those of the list, in its order. */
  get listed(): Column[] {
    const { columns } = this;
    return (
      this.settings.columns?.flatMap(
        (name) => columns.find((column) => column.name === name) ?? [],
      ) ?? columns
    );
  }

  get excluded(): string[] {
    return this.model.columns
      .filter(({ name }) => this.settings.exclude?.includes(name))
      .map(({ name }) => name);
  }

  get denied(): Operation[] {
    const { readOnly } = this.database.shared;
    return [...ALLOWANCES].flatMap(([operation, name]) =>
      !readOnly && this.allows(name) ? [] : [operation],
    );
  }

  allows(name: keyof Allowances): boolean {
    return this.settings[name] ?? this.database.settings[name] ?? true;
  }

  /** Its foreign keys. */
  get references(): Link[] {
    return this.model.relations.flatMap(
      (relation) => (relation.isOwner && this.linkAlong(relation)) || [],
    );
  }

  /** The foreign keys that refer to it. Each relation is one of the other table. */
  get referrers(): Link[] {
    return this.database.schema.referencesTo(this.model).flatMap(({ holder, relation }) => {
      const other = this.database.find(holder);
      return other?.linkAlong(relation) ? [{ relation, other }] : [];
    });
  }

  /** Its many-to-many relations. The links of each are rows of a junction, which is bound by the site too. */
  get manyToMany(): (Link & { isEditable: boolean })[] {
    return this.model.relations.flatMap((relation) => {
      const link = relation.junction && this.linkAlong(relation);
      if (!relation.junction || !link) return [];
      const { model, pairs } = relation.junction;
      if (model.isEntity) return [{ ...link, isEditable: true }];
      const junction = this.database.find(model);
      const used = [...relation.pairs.map(([, far]) => far), ...pairs.map(([near]) => near)];
      if (!junction || !used.every((column) => junction.has(column))) return [];
      return [
        { ...link, isEditable: junction.denied.every((operation) => operation === 'update') },
      ];
    });
  }

  headingOf({ name }: Column): string | undefined {
    return own(this.settings.headings, name);
  }

  /** What people call one of its relations. A catalog names `ReportsTo` after the table that it refers to. */
  titleOf({ name, pairs, isOwner }: Relation): string {
    const column = isOwner && pairs.length === 1 && !this.model.isEntity && pairs[0]?.[0].name;
    return readableName(column && !column.startsWith(name) ? column : name);
  }

  /** The foreign key that consists of this column alone. */
  referenceBy(column: Column): Link | undefined {
    return this.references.find(
      ({ relation: { pairs } }) => pairs.length === 1 && pairs[0]?.[0] === column,
    );
  }

  /** Its rows, each with its columns by name. */
  rows(context?: DataContext): Promise<Rows> {
    const permissions = Object.fromEntries(this.denied.map((operation) => [operation, false]));
    const { history } = this.database.shared;
    return new Dataset(this.model, { exclude: this.excluded, permissions, history }).for(context);
  }

  checkNames(path: string): void {
    const { columns = [], exclude = [], headings = {}, displayName } = this.settings;
    const known = this.model.columns.map(({ name }) => name);
    const named = {
      columns,
      exclude,
      headings: Object.keys(headings),
      displayName: [displayName ?? []].flat(),
    };
    for (const [option, names] of Object.entries(named)) {
      const unknown = names.find((name) => !known.includes(name));
      if (unknown !== undefined)
        throw new Error(
          `"${path}.${option}" names "${unknown}", which is no column. There are: ${known.join(', ')}.`,
        );
    }
  }

  private has(column: Column): boolean {
    return (
      !column.isHidden &&
      column !== this.model.softDelete &&
      !this.settings.exclude?.includes(column.name)
    );
  }

  /** Nothing if the other table is hidden, or a column on either side is excluded. */
  private linkAlong(relation: Relation): Link | undefined {
    const other = this.database.find(relation.target);
    const far = (relation.junction ?? relation).pairs.map(([, column]) => column);
    const isWhole =
      relation.pairs.every(([near]) => this.has(near)) && far.every((column) => other?.has(column));
    return other && isWhole ? { relation, other } : undefined;
  }
}
