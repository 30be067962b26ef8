import type { Column } from 'nestjs-ext-components/data';
import type { Link } from './site-table.js';

/** What names a related row to people. */
export interface RowLabel {
  /** It shows or, behind a getter, sorts the rows. */
  column: Column;
  get?: (entity: unknown) => unknown;
  /** A text around the column's value, which stands for `{value}`. */
  template?: string;
}

const squeeze = (name: string): string => name.toLowerCase().replace(/[\s_]/g, '');

export function rowLabelOf({ relation, other }: Link): RowLabel {
  const { model, columns, settings, name: table } = other;
  const named = (wanted?: string): Column | undefined =>
    columns.find(({ name }) => wanted !== undefined && squeeze(name) === squeeze(wanted));
  const chosen = columns.find(({ name }) => name === settings.displayName) ?? named('displayName');
  if (chosen) return { column: chosen };

  const likely = ['name', 'title', 'label', `${model.table.name}name`, model.table.name]
    .map(named)
    .find((column) => column?.mapping.type.kind === 'text');
  const referred = (relation.junction ?? relation).pairs[0]?.[1] as Column;
  const key =
    model.key.length === 1 && columns.includes(model.key[0] as Column)
      ? (model.key[0] as Column)
      : referred;
  // The entity's own code could show what is excluded.
  const get =
    model.isEntity && other.excluded.length === 0
      ? getterOf(model.behaviour.instantiate(new Map()))
      : undefined;
  if (get) return { column: likely ?? key, get };
  return likely ? { column: likely } : { column: key, template: `${table}: ${key.name}({value})` };
}

function getterOf(sample: object): RowLabel['get'] {
  // The one that every object has may come from another realm.
  const hasOwnToString = !Function.prototype.toString
    .call(Reflect.get(sample, 'toString'))
    .includes('[native code]');
  if (!('displayName' in sample)) return hasOwnToString ? String : undefined;
  return (entity) => {
    const member: unknown = Reflect.get(entity as object, 'displayName');
    return typeof member === 'function' ? (Reflect.apply(member, entity, []) as unknown) : member;
  };
}
