import { type ColumnType, InvalidValue, type Value } from '../values/column-type.js';
import { parseLoosely, parseValue } from '../values/convert.js';
import { copy, directMapping, type Mapping } from '../values/mapping.js';
import { type ColumnMetadata, designTypeOf } from './entity-types.js';

/** How a transformer's result travels, by the type that its property declares. */
const TYPES_BY_DESIGN = new Map<unknown, ColumnType>([
  [String, { kind: 'text' }],
  [Number, { kind: 'float' }],
  [Boolean, { kind: 'boolean' }],
  [BigInt, { kind: 'bigint' }],
  [Date, { kind: 'instant', precision: 3 }],
  [Array, { kind: 'json' }],
  [Object, { kind: 'json' }],
  [undefined, { kind: 'json' }],
]);

export function mappingOf(column: ColumnMetadata, type: ColumnType): Mapping {
  const design = designTypeOf(column);
  const transformers = [column.transformer ?? []].flat();
  if (transformers.length === 0)
    return directMapping(type, (stored) => toProperty(stored, type, design));

  const hydrated = (stored: Value): unknown =>
    toProperty(stored, type, type.isApproximate ? Number : undefined);
  const from = (stored: Value): unknown =>
    transformers.reduceRight(
      (value, transformer): unknown => transformer.from(value),
      hydrated(stored),
    );
  const to = (property: unknown): unknown =>
    transformers.reduce((value, transformer): unknown => transformer.to(value), property) ?? null;
  const fromProperty = (property: unknown): Value => parseLoosely(to(property), type).value;

  const shown = TYPES_BY_DESIGN.get(design);
  // JSON cannot make an instance of a class such as Money, so clients get the stored value.
  if (!shown) return { ...directMapping(type, from), fromProperty };

  const propertyOf = (input: unknown): unknown =>
    toProperty(parseValue(input, shown), shown, design);
  const transformed = (input: unknown): unknown => {
    const property = propertyOf(input);
    try {
      return to(property);
    } catch (cause) {
      throw new InvalidValue('is not a value that this attribute takes', { cause });
    }
  };
  return {
    type: shown,
    show: (stored) => asJson(from(stored)),
    accept: (input) => ({
      stored: parseValue(transformed(input), type),
      property: () => propertyOf(input),
    }),
    comparand: (input) => parseLoosely(transformed(input), type),
    toProperty: from,
    fromProperty,
  };
}

/** What TypeORM would put into the property, or what its declared type and validators expect. */
function toProperty(value: Value, type: ColumnType, design: unknown): unknown {
  const { kind, element, zone = '' } = type;
  if (element && Array.isArray(value))
    return value.map((item) => toProperty(item, Array.isArray(item) ? type : element, undefined));
  if (typeof value !== 'string') return copy(value);

  if (kind === 'instant') return new Date(value);
  if (kind === 'datetime') return new Date(value + zone);
  if (kind === 'date' && design === Date) return new Date(`${value}T00:00:00${zone}`);
  if (kind === 'binary') return Buffer.from(value, 'base64');
  if (kind === 'bigint' && design === BigInt) return BigInt(value);
  if (kind === 'decimal' && design === Number) return Number(value);
  // A key must not be rounded into its neighbour's, whatever its property declares.
  return kind === 'bigint' && design === Number && Number.isSafeInteger(Number(value))
    ? Number(value)
    : value;
}

function asJson(property: unknown): Value {
  const text = JSON.stringify(property ?? null, (_key, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  return JSON.parse(text) as Value;
}
