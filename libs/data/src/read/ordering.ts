import type { RawRow } from '../database/database.js';
import type { Access } from '../dataset/access.js';
import { type Attribute, isOrdered, isSortable } from '../dataset/attributes.js';
import { pack, unpack } from '../model/keys.js';
import type { Column } from '../model/model.js';
import { ALWAYS, and, NEVER, or, orderBy, raw, type Sql, sql } from '../sql/sql.js';
import { InvalidValue, type Value } from '../values/column-type.js';
import { parseValue, sameValue } from '../values/convert.js';
import { type CheckedQuery, invalid } from './check-query.js';
import { bound } from './comparisons.js';
import { checked, type Conditions } from './conditions.js';
import type { Reader, Selection } from './selection.js';

interface Term {
  name: string;
  expression: Sql;
  descending: boolean;
  /** A rule may leave ties where the attribute of its name has none. */
  isRule?: boolean;
  /** Present if a page can seek by this term. */
  seek?: { column: Column; read: Reader; nullable: boolean };
}

/** The order of a page. It ends in the key, so that no row is skipped or seen twice. */
export class Ordering {
  private readonly terms: Term[] = [];

  constructor(
    private readonly access: Access,
    private readonly conditions: Conditions,
    private readonly root: Selection,
    sort: CheckedQuery['sort'],
  ) {
    const { model, definition } = access;
    const asked = sort.map(({ property, descending }) => {
      const attribute = access.readableNamed(property);
      if (!isSortable(attribute)) throw invalid(`${model.name} cannot be sorted by "${property}".`);
      return { attribute, descending };
    });
    for (const { attribute, descending } of asked.length > 0 ? asked : definition.order)
      this.addAttribute(attribute, descending);

    // In the direction of the last term, so that one index can serve them both.
    const descending = this.terms.at(-1)?.descending ?? false;
    for (const column of model.key) this.addColumn(column.name, root, column, descending, true);
    if (model.key.length > 0) return;
    // Without a key, rows that differ in nothing the user sees may as well change places.
    for (const attribute of definition.attributes) {
      const { column, relations } = attribute;
      if (column && relations.length === 0 && isOrdered(column.type) && access.canRead(attribute))
        this.addColumn(column.name, root, column, false, false);
    }
  }

  get clause(): Sql {
    return orderBy(this.terms);
  }

  /** What marks the place after `row`, if this order and these values allow seeking. */
  cursor(row: RawRow): string | undefined {
    if (!this.canSeek) return undefined;
    const values = this.terms.map(({ seek }) => seek?.read(row) ?? null);
    const parsed = this.parse(values);
    return parsed && sameValue(parsed, values) ? pack([this.signature, values]) : undefined;
  }

  after(cursor: string): Sql {
    const content = unpack(cursor);
    const [signature, given] = (Array.isArray(content) ? content : []) as unknown[];
    const values = this.canSeek && signature === this.signature ? this.parse(given) : undefined;
    if (!values) throw invalid('"after" is not the "next" of a page in this order.');

    return this.terms.reduceRight((rest, term, index) => {
      const { beyond, level } = this.relativeTo(term, values[index] ?? null);
      // The first half repeats the second in the form that an index can start from.
      return rest === NEVER
        ? beyond
        : and([level.orBeyond, or([beyond, and([level.exactly, rest])])]);
    }, NEVER);
  }

  /** Then the key's index gives the order, and nothing is sorted. */
  get isByKey(): boolean {
    return this.terms.length <= this.access.model.key.length;
  }

  private get canSeek(): boolean {
    return this.access.model.key.length > 0 && this.terms.every(({ seek }) => seek);
  }

  private get signature(): string {
    return this.terms.map(({ name, descending }) => `${descending ? '-' : '+'}${name}`).join();
  }

  private relativeTo(
    { expression, descending, seek }: Term,
    value: Value,
  ): { beyond: Sql; level: { exactly: Sql; orBeyond: Sql } } {
    const { database } = this.root.table;
    const { column, nullable } = seek as NonNullable<Term['seek']>;
    const nullsLead = database.dialect.nullsFirst !== descending;
    const isNull = sql`${expression} IS NULL`;
    if (value === null) {
      return {
        beyond: nullsLead ? sql`${expression} IS NOT NULL` : raw('0 = 1'),
        level: { exactly: isNull, orBeyond: ALWAYS },
      };
    }
    const operand = bound(database, { value, type: column.type });
    const sign = raw(descending ? '<' : '>');
    const orNull = (condition: Sql): Sql =>
      nullable && !nullsLead ? or([condition, isNull]) : condition;
    return {
      beyond: orNull(sql`${expression} ${sign} ${operand}`),
      level: {
        exactly: sql`${expression} = ${operand}`,
        orBeyond: orNull(sql`${expression} ${sign}= ${operand}`),
      },
    };
  }

  private parse(values: unknown): Value[] | undefined {
    if (!Array.isArray(values) || values.length !== this.terms.length) return undefined;
    try {
      return this.terms.map(({ seek }, index) =>
        parseValue(values[index], (seek?.column as Column).type),
      );
    } catch (error) {
      if (error instanceof InvalidValue) return undefined;
      throw error;
    }
  }

  private addAttribute(attribute: Attribute, descending: boolean): void {
    const { name, column, relations, options } = attribute;
    const { table } = this.root;
    if (options.sort)
      return this.add({
        name,
        descending,
        expression: checked(options.sort(table.ref)),
        isRule: true,
      });
    if (!isSortable({ ...attribute, options: {} }))
      throw new Error(`"order" names "${name}", which cannot be sorted by.`);
    if (!column)
      return this.add({
        name,
        descending,
        expression: this.conditions.expression(table, attribute),
      });

    const far = this.root.across(relations);
    // A cursor holds the values that it sorts by, and a transformer may be there to hide them.
    const mayReveal =
      this.access.findReadable(name) !== undefined && column.mapping.type === column.type;
    this.addColumn(name, far, column, descending, mayReveal);
  }

  private addColumn(
    name: string,
    selection: Selection,
    column: Column,
    descending: boolean,
    maySeek: boolean,
  ): void {
    const { dialect } = selection.table.database;
    const { type } = column;
    const stored = selection.table.column(column);
    const expression = type.kind === 'unknown' ? dialect.comparable(stored, type) : stored;
    const canSeek = maySeek && type.kind !== 'unknown' && dialect.canSeek(type);
    const nullable = column.nullable || selection !== this.root;
    this.add({
      name,
      expression,
      descending,
      seek: canSeek ? { column, read: selection.stored(column), nullable } : undefined,
    });
  }

  private add(term: Term): void {
    const isRepeated = this.terms.some(
      ({ name, isRule }) => name === term.name && isRule === term.isRule,
    );
    if (!isRepeated) this.terms.push(term);
  }
}
