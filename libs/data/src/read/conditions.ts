import type { Access } from '../dataset/access.js';
import { conditionsOf, type ResolvedScope } from '../dataset/scopes.js';
import {
  type Attribute,
  isFilterable,
  relationsAt,
  storedAttribute,
} from '../dataset/attributes.js';
import type { Relation } from '../model/model.js';

import { ALWAYS, and, NEVER, or, Sql, sql } from '../sql/sql.js';
import { check, InvalidValue } from '../values/column-type.js';
import { NUMERIC_KINDS } from '../values/convert.js';
import { plainDigits } from '../values/numbers.js';
import { type CheckedFilter, checkFilters, type Condition, invalid } from './check-query.js';
import { compare, type Test } from './comparisons.js';
import type { Operator } from './query.interface.js';
import type { RelatedScope, Table } from './table.js';

const NEGATED: Partial<Record<Operator, Test>> = { ne: 'eq', notin: 'in', empty: 'notempty' };
const UNLIMITED = {
  rowsPerPage: Infinity,
  filterConditions: Infinity,
  exactCount: Infinity,
  cascadeRows: Infinity,
};

/** Turns one user's scopes and filters into SQL. Relations become subqueries, never joins. */
export class Conditions {
  constructor(
    private readonly access: Access,
    private readonly timeZone = 'UTC',
  ) {}

  /** The rows of the dataset's own table that exist for this user. */
  visible(table: Table): Sql {
    return and([table.restriction, this.scope(table, this.access.scope)]);
  }

  readonly relatedScope: RelatedScope = (table) =>
    this.scope(table, this.access.scopeAlong(table.path));

  /** The related rows that a write may point at. */
  readonly choosable: RelatedScope = (table) =>
    this.scope(table, this.access.choosableAlong(table.path));

  /** A filter from a user, which reaches only what the user may read. */
  filter(table: Table, filter: CheckedFilter): Sql {
    return group(filter, ({ property, operator, value }) => {
      const attribute = this.access.readableNamed(property);
      if (!isFilterable(attribute))
        throw invalid(`${table.model.name} cannot be filtered by "${property}".`);
      try {
        check(value !== undefined || operator.endsWith('empty'), 'must be given a value');
        return this.condition(table, attribute, operator, value, this.relatedScope);
      } catch (error) {
        throw error instanceof InvalidValue
          ? invalid(`In the filter, ${property} ${error.message}.`)
          : error;
      }
    });
  }

  /** Any of the attributes holds the text or, for a number, equals it. */
  search(table: Table, attributes: Attribute[], value: string): Sql {
    const filters = attributes
      .filter(isFilterable)
      .flatMap(({ name: property, mapping, column }): Condition[] => {
        const { kind } = column?.type ?? mapping.type;
        if (kind === 'text' || kind === 'uuid' || kind === 'enum')
          return [{ property, operator: 'like', value }];
        const isNumber =
          NUMERIC_KINDS.includes(mapping.type.kind) &&
          plainDigits(value) &&
          Number.isFinite(Number(value));
        return isNumber ? [{ property, operator: 'eq', value }] : [];
      });
    return this.filter(table, { all: false, filters });
  }

  /** The SQL of a computed attribute that has `sql` or `count`. */
  expression(table: Table, { computed }: Attribute): Sql {
    if (computed?.sql) return sql`(${checked(computed.sql(table.ref))})`;
    const [relation] = relationsAt(table.model, computed?.count ?? '', 'count') as [Relation];
    const { from, condition } = table.link(relation, this.relatedScope);
    return sql`(SELECT COUNT(*) FROM ${from} WHERE ${condition})`;
  }

  /** A scope comes from the application, and may use any attribute. */
  private scope(table: Table, scope: ResolvedScope): Sql {
    if (scope === null) return ALWAYS;
    if (scope === undefined) return NEVER;
    return and(
      conditionsOf(scope).map((part) => {
        if (typeof part === 'function') return checked(part(table.ref));
        return group(checkFilters([part], UNLIMITED), (condition) =>
          this.scopeCondition(table, condition),
        );
      }),
    );
  }

  private scopeCondition(table: Table, { property, operator, value }: Condition): Sql {
    const isUndefined = [value].flat().includes(undefined) && !operator.endsWith('empty');
    if (isUndefined && !(operator === 'in' && Array.isArray(value))) return NEVER;
    const given = Array.isArray(value) ? value.filter((item) => item !== undefined) : value;
    try {
      return this.condition(
        table,
        storedAttribute(table.model, property, {}, 'scope'),
        operator,
        given,
      );
    } catch (cause) {
      if (!(cause instanceof InvalidValue)) throw cause;
      throw new Error(`In the scope of ${table.model.name}, ${property} ${cause.message}.`, {
        cause,
      });
    }
  }

  /** A negation holds where the test does not: also for NULL, and for a missing related row. */
  private condition(
    table: Table,
    attribute: Attribute,
    operator: Operator,
    value: unknown,
    scope?: RelatedScope,
  ): Sql {
    const { filter } = attribute.options;
    if (filter) return checked(filter(table.ref, operator, value));

    const test = NEGATED[operator] ?? (operator as Test);
    const holds = (wanted: Test, given: unknown): Sql =>
      across(table, attribute.relations, scope, (far) => this.test(far, attribute, wanted, given));
    const isNull = (): Sql => not(holds('present', null));

    let positive: Sql;
    if (test === 'eq' && value === null) positive = isNull();
    else if (test === 'in' && Array.isArray(value) && value.includes(null)) {
      positive = or([
        holds(
          test,
          value.filter((item) => item !== null),
        ),
        isNull(),
      ]);
    } else positive = holds(test, value);
    return operator in NEGATED ? not(positive) : positive;
  }

  private test(table: Table, attribute: Attribute, test: Test, value: unknown): Sql {
    const { database, model } = table;
    const { mapping } = attribute;
    if (attribute.computed) {
      return compare(
        { database, mapping, type: mapping.type, expression: this.expression(table, attribute) },
        test,
        value,
        this.timeZone,
      );
    }
    const isPresence = test === 'present' || test === 'notempty';
    const column =
      attribute.column ?? (model.key.length === 1 || isPresence ? model.key[0] : undefined);
    check(column, 'has a composite key; filter by one of its attributes');
    return compare(
      { database, mapping, type: column.type, expression: table.column(column) },
      test,
      value,
      this.timeZone,
    );
  }
}

function group(filter: CheckedFilter, one: (condition: Condition) => Sql): Sql {
  if (!('filters' in filter)) return one(filter);
  return (filter.all ? and : or)(filter.filters.map((member) => group(member, one)));
}

/** The condition that a row at the end of some relations passes a test. */
export function across(
  table: Table,
  [relation, ...rest]: Relation[],
  scope: RelatedScope | undefined,
  test: (table: Table) => Sql,
): Sql {
  if (!relation) return test(table);
  const { table: far, from, condition } = table.link(relation, scope);
  return sql`EXISTS (SELECT 1 FROM ${from} WHERE ${and([condition, across(far, rest, scope, test)])})`;
}

function not(condition: Sql): Sql {
  return sql`(${condition}) IS NOT TRUE`;
}

/** A plain string would be bound as a value, and silently mean something else. */
export function checked(given: unknown): Sql {
  if (given instanceof Sql) return given;
  throw new Error('A function in the options of a dataset must return sql`…`.');
}
