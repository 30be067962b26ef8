import type { DataSource, EntityMetadata } from 'typeorm';
import { Database } from '../database/database.js';
import type { ColumnType } from '../values/column-type.js';

export type ColumnMetadata = EntityMetadata['columns'][number];

/** The type that TypeScript declares for a column's property, as far as decorators tell. */
export function designTypeOf({
  target,
  propertyName,
  referencedColumn,
  isVirtual,
}: ColumnMetadata): unknown {
  if (referencedColumn && isVirtual) return designTypeOf(referencedColumn);
  return typeof target === 'function'
    ? Reflect.getMetadata('design:type', target.prototype as object, propertyName)
    : undefined;
}

export function columnTypeOf(dataSource: DataSource, column: ColumnMetadata): ColumnType {
  const type = scalarTypeOf(dataSource, column);
  return column.isArray && type.kind !== 'unknown' ? { kind: 'array', element: type } : type;
}

function scalarTypeOf(dataSource: DataSource, column: ColumnMetadata): ColumnType {
  const { driver, options } = dataSource;
  const { dialect } = Database.of(dataSource);
  const stored = dialect.typeOf({
    name: driver.normalizeType(column).toLowerCase(),
    size:
      Number(column.length || driver.getColumnLength(column)) || (column.precision ?? undefined),
    scale: column.scale,
    unsigned: column.unsigned,
  });
  const { native, refusesNul } = stored;
  const members: ColumnType = { kind: 'enum', native, values: column.enum };

  switch (column.type) {
    case Boolean:
    case 'bool':
    case 'boolean':
      return { kind: 'boolean', native };
    case 'uuid':
      return { kind: 'uuid', native };
    case 'simple-json':
    case 'json':
      return { kind: 'json', native, refusesNul };
    case 'simple-array':
      return { kind: 'array', native, isCommaList: true, element: { kind: 'text', refusesNul } };
    case 'set':
      return { kind: 'array', native, isCommaList: true, element: members };
  }
  if (column.generationStrategy === 'uuid') return { kind: 'uuid', native };
  if (column.enum && (stored.kind === 'text' || stored.kind === 'unknown')) return members;
  if (stored.kind === 'date') return { ...stored, zone: column.utc ? 'Z' : undefined };
  if (stored.kind !== 'datetime') return stored;

  // TypeORM keeps these in UTC in SQLite, and elsewhere in the zone of the process or the driver.
  if (dialect.name === 'sqlite') return { ...stored, kind: 'instant' };
  const zone = 'timezone' in options && options.timezone !== 'local' ? options.timezone : undefined;
  return { ...stored, zone };
}
