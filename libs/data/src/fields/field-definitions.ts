import type { Access } from '../dataset/access.js';
import { type Attribute, isFilterable, isSortable } from '../dataset/attributes.js';
import { fixedValues } from '../dataset/scopes.js';
import type { ColumnType, Kind, Value } from '../values/column-type.js';
import { classValidators, columnValidators, type Validator } from './validators.js';

/** The configuration of an `Ext.data.field.Field`, with what a grid or a form needs besides. */
export interface FieldDefinition {
  name: string;
  type: 'auto' | 'string' | 'int' | 'number' | 'boolean' | 'date';
  allowNull: true;
  /** Whether this user can write it, when creating or updating. */
  persist: boolean;
  dateReadFormat?: string;
  dateWriteFormat?: string;
  defaultValue?: Value;
  validators: Validator[];
  kind: Kind;
  nullable: boolean;
  isKey: boolean;
  isList: boolean;
  readable: boolean;
  sortable: boolean;
  filterable: boolean;
  values?: readonly (string | number)[];
}

/** Exact numbers are strings: Ext's numeric fields would round them. */
const EXT_TYPES: Record<Kind, FieldDefinition['type']> = {
  text: 'string',
  integer: 'int',
  bigint: 'string',
  decimal: 'string',
  float: 'number',
  boolean: 'boolean',
  date: 'date',
  time: 'string',
  datetime: 'date',
  instant: 'date',
  uuid: 'string',
  enum: 'auto',
  json: 'auto',
  binary: 'string',
  array: 'auto',
  unknown: 'string',
};

export function fieldDefinitions(access: Access): FieldDefinition[] {
  return access.definition.attributes.flatMap((attribute) => {
    const persist = access.canWrite(attribute, 'create') || access.canWrite(attribute, 'update');
    const readable = access.canRead(attribute);
    if (!readable && !persist) return [];

    const { name, mapping, isList, relations } = attribute;
    const column = relations.length === 0 ? attribute.column : undefined;
    const { kind, values } = mapping.type;
    return {
      name,
      type: isList || mayExceedNumbers(access, mapping.type) ? 'auto' : EXT_TYPES[kind],
      // Otherwise Ext JS turns null into 0, '' or false.
      allowNull: true,
      persist,
      ...(!isList && dateFormats(mapping.type)),
      ...(persist && column?.default !== undefined && { defaultValue: column.default }),
      validators: persist ? validatorsOf(access, attribute) : [],
      kind,
      nullable: column?.nullable ?? true,
      isKey: column !== undefined && access.model.key.includes(column),
      isList,
      readable,
      sortable: readable && isSortable(attribute),
      filterable: readable && isFilterable(attribute),
      ...(values && { values }),
    };
  });
}

/** Any of SQLite's integers may have 64 bits, unless an entity says that it is a number. */
function mayExceedNumbers({ model }: Access, { kind, max = 0n }: ColumnType): boolean {
  return kind === 'integer' && max > Number.MAX_SAFE_INTEGER && !model.isEntity;
}

function dateFormats({ kind, precision = 6 }: ColumnType): Partial<FieldDefinition> {
  const hasFraction = precision > 0;
  if (kind === 'date') return { dateReadFormat: 'Y-m-d', dateWriteFormat: 'Y-m-d' };
  if (kind === 'datetime')
    return { dateReadFormat: 'c', dateWriteFormat: `Y-m-d\\TH:i:s${hasFraction ? '.u' : ''}` };
  return kind === 'instant'
    ? { dateReadFormat: 'c', dateWriteFormat: hasFraction ? 'C' : 'c' }
    : {};
}

/** A store does not save a record that fails these, so none may be stricter than the server. */
function validatorsOf(access: Access, attribute: Attribute): Validator[] {
  const { column, name } = attribute;
  const { rules } = access.definition.options;
  if (!column) return [];

  const classes = [
    access.model.behaviour.validatedBy,
    rules?.create === rules?.update ? rules?.create : undefined,
  ];
  const all = [
    ...columnValidators(column),
    ...classes.flatMap((type) => classValidators(type, name)),
  ];
  const isAsked = access.canRead(attribute) && !fixedValues(access.scope).has(name);
  const presence = all.filter(({ type }) => type === 'presence');

  const demanded = presence.find(({ allowEmpty }) => !allowEmpty) ?? presence[0];
  return [
    ...(demanded && isAsked ? [demanded] : []),
    // Ext's validators refuse null.
    ...all
      .filter(({ type }) => type !== 'presence')
      .map((validator) => ({ type: 'unlessNull', validator })),
  ];
}
