import type { Filter } from '../read/query.interface.js';
import type { DataContext, PerUser, RowRef, Scope } from './dataset-options.interface.js';
import type { Sql } from '../sql/sql.js';

/** A scope as resolved: `null` when there is none, `undefined` when it matches nothing. */
export type ResolvedScope = Scope | null | undefined;

type Condition = Filter | ((row: RowRef) => Sql);

/** The rows that lie in all of the scopes. One that is `undefined` matches nothing, as ever. */
export function allScopes<Entity = unknown>(
  ...scopes: (PerUser<Scope<Entity>> | undefined)[]
): PerUser<Scope<Entity>> {
  return async (context: DataContext) => {
    let all: ResolvedScope = [];
    for (const scope of scopes as (PerUser<Scope> | undefined)[]) {
      all = both(all, (typeof scope === 'function' ? await scope(context) : scope) ?? undefined);
    }
    return all as Scope<Entity> | undefined;
  };
}

export function both(first: ResolvedScope, second: ResolvedScope): ResolvedScope {
  if (first === null || second === null) return first === null ? second : first;
  if (first === undefined || second === undefined) return undefined;
  return [...conditionsOf(first), ...conditionsOf(second)];
}

export function conditionsOf(scope: Scope): readonly Condition[] {
  if (Array.isArray(scope)) return scope as Condition[];
  if (typeof scope !== 'object') throw new Error('A scope must be an object or a list.');
  return Object.entries(scope).map(([property, value]) => ({
    property,
    value,
    operator: Array.isArray(value) ? 'in' : 'eq',
  }));
}

/** The attributes that have one value throughout a scope. */
export function fixedValues(scope: ResolvedScope): Map<string, unknown> {
  return new Map(
    conditionsOf(scope ?? []).flatMap((condition) => {
      if (!('property' in condition)) return [];
      const { property, operator = 'eq', value } = condition;
      return operator === 'eq' && value !== undefined ? [[property, value] as const] : [];
    }),
  );
}
