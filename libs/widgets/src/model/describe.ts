import type { FieldDefinition, Row, Value } from 'nestjs-ext-components/data';
import type { Attribute } from './attribute.js';
import { Choices } from './choices.js';
import { pick } from './input.js';
import { nestedRecords } from './nested-records.js';
import type { AttributeSpec, EditorKind } from './protocol.js';
import type { Records } from './records.js';

const EDITORS: Record<AttributeSpec['kind'], EditorKind> = {
  text: 'text',
  uuid: 'text',
  unknown: 'text',
  integer: 'number',
  bigint: 'number',
  decimal: 'number',
  float: 'number',
  boolean: 'boolean',
  date: 'date',
  datetime: 'datetime',
  instant: 'datetime',
  time: 'time',
  enum: 'enum',
  json: 'json',
  array: 'list',
  binary: 'hex',
};

/** What the browser is told of the attributes that this user may read or write. */
export async function describe(records: Records): Promise<AttributeSpec[]> {
  const fields = new Map(records.rows.fields().map((field) => [field.name, field]));
  const specs: AttributeSpec[] = [];
  for (const attribute of records.attributes) {
    const spec = await specOf(records, attribute, fields);
    if (spec.readable || spec.canCreate || spec.canUpdate) specs.push(spec);
  }
  return specs;
}

async function specOf(
  records: Records,
  attribute: Attribute,
  fields: Map<string, FieldDefinition>,
): Promise<AttributeSpec> {
  const { name, config, role, type, written = '', queried, shown } = attribute;
  const readable = records.canRead(attribute);
  const isKey = records.model.key.some((column) => column.name === (written || name));
  const isAsked = records.usage.shown.includes(name);
  const canCreate = await records.canWrite(attribute, 'create');
  const presence = fields
    .get(written)
    ?.validators.some((validator) => validator.type === 'presence');
  const required = config.required ?? presence ?? false;
  const blank = blankOf(attribute, required);
  const sortable = readable && (fields.get(queried)?.sortable ?? false);

  return {
    ...pick(config, [
      'format',
      'template',
      'renderer',
      'emptyText',
      'summary',
      'column',
      'field',
      'editor',
    ]),
    name: records.nameOf(attribute),
    valueName: records.valueNameOf(attribute),
    label: records.labelOf(attribute),
    kind: type.kind,
    queriedKind: fields.get(queried)?.kind ?? type.kind,
    editorKind: editorKindOf(attribute),
    members: type.values ?? type.element?.values,
    isKey,
    hidden: config.hidden ?? !isAsked,
    readable,
    sortable,
    filterable: readable && (fields.get(queried)?.filterable ?? false),
    groupable: sortable && queried === shown && config.sort === undefined,
    canCreate,
    canUpdate: await records.canWrite(attribute, 'update'),
    required,
    blank,
    initial: canCreate
      ? await initialOf(records, attribute, defaultOf(attribute, fields.get(written), blank))
      : undefined,
    blankChoice: config.choices?.blank,
    createsTags: config.choices?.create,
    fileName: config.fileName,
    rows: role === 'rows' ? await rowsOf(records, attribute) : undefined,
  };
}

function editorKindOf({ role, type, column, config, isFile, getter }: Attribute): EditorKind {
  if (role === 'reference' || role === 'tags' || role === 'rows') return role;
  if (isFile) return 'file';
  // With a getter, it is still the stored value that is edited.
  const { kind, length, native = 'char' } = getter && column ? column.mapping.type : type;
  const isUnbounded = length === undefined && !/char|citext/.test(native);
  return kind === 'text' && (config.multiline ?? isUnbounded) ? 'area' : EDITORS[kind];
}

function blankOf({ role, column }: Attribute, required: boolean): Value {
  const kind = role === 'value' || role === 'nested' ? column?.mapping.type.kind : undefined;
  if (role === 'tags' || kind === 'array') return [];
  return kind === 'text' && !column?.nullable && !required ? '' : null;
}

function defaultOf(
  { config, column }: Attribute,
  field: FieldDefinition | undefined,
  blank: Value,
): Value | undefined {
  const given = config.default ?? field?.defaultValue;
  return given ?? (blank === '' && !column?.hasDefault ? blank : undefined);
}

async function initialOf(
  records: Records,
  attribute: Attribute,
  value?: Value,
): Promise<Row | undefined> {
  if (value === undefined) return undefined;
  const [name, valueName] = [records.nameOf(attribute), records.valueNameOf(attribute)];
  const { role } = attribute;
  if (role !== 'reference' && role !== 'tags') return { [name]: value, [valueName]: value };

  const choices = await new Choices(records, attribute).withValues([value].flat());
  const [labels, values] = [
    choices.map(({ label }) => label),
    choices.map((choice) => choice.value),
  ];
  if (role === 'tags') return { [name]: labels, [valueName]: values };
  return values.length > 0
    ? { [name]: labels[0] ?? null, [valueName]: values[0] ?? null }
    : undefined;
}

async function rowsOf(owner: Records, attribute: Attribute): Promise<AttributeSpec['rows']> {
  const records = await nestedRecords(owner, attribute);
  return { attributes: await describe(records), can: records.permissions };
}
