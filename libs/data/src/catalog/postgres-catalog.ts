import type { Database } from '../database/database.js';
import { raw, sql } from '../sql/sql.js';
import type { ColumnType } from '../values/column-type.js';
import { type CatalogInfo, type ColumnInfo, groupBy, type TableInfo } from './table-info.js';

interface TableRow {
  id: string;
  schema: string;
  name: string;
  kind: string;
  isCurrent: boolean;
  hasRules: boolean;
  /** Why it cannot be read, if so. */
  obstacle: string | null;
}
interface ColumnRow {
  table: string;
  name: string;
  type: string;
  modifier: number;
  notNull: boolean;
  default: string | null;
  isIdentity: boolean;
  isComputed: boolean;
}
interface TypeRow {
  id: string;
  name: string;
  base: string;
  modifier: number;
  notNull: boolean;
  default: string | null;
  element: string | null;
  labels: string[] | null;
  checks: string[];
}
interface ConstraintRow {
  table: string;
  name: string;
  kind: string;
  columns: string[];
  target: string;
  targetColumns: string[];
  expression: string | null;
  onDelete?: string;
}

const USER_TABLES = raw(`
  SELECT c.oid FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
    AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'`);

const columnNames = (table: string, numbers: string): string => `
  ARRAY(SELECT a.attname::text FROM unnest(${numbers}) WITH ORDINALITY k (number, position)
        JOIN pg_attribute a ON a.attrelid = ${table} AND a.attnum = k.number ORDER BY k.position)`;

const TABLES = sql`
  SELECT c.oid::text AS id, n.nspname AS schema, c.relname AS name, c.relkind::text AS kind,
    n.nspname = current_schema() AS "isCurrent", c.relhasrules AS "hasRules",
    CASE WHEN NOT (has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')) THEN 'permission denied'
      WHEN NOT c.relispopulated THEN 'it has not been populated' END AS obstacle
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.oid IN (${USER_TABLES}) ORDER BY n.nspname, c.relname`;

const COLUMNS = sql`
  SELECT a.attrelid::text AS table, a.attname AS name, a.atttypid::text AS type, a.atttypmod AS modifier,
    a.attnotnull AS "notNull", pg_get_expr(d.adbin, d.adrelid) AS default,
    a.attidentity <> '' AS "isIdentity", a.attgenerated <> '' AS "isComputed"
  FROM pg_attribute a LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
  WHERE a.attrelid IN (${USER_TABLES}) AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum`;

const TYPES = raw(`
  SELECT t.oid::text AS id, t.typname AS name, t.typbasetype::text AS base, t.typtypmod AS modifier,
    t.typnotnull AS "notNull", t.typdefault AS default,
    CASE WHEN t.typcategory = 'A' AND t.typtype = 'b' THEN t.typelem::text END AS element,
    CASE WHEN t.typtype = 'e' THEN
      ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) END AS labels,
    ARRAY(SELECT conname::text FROM pg_constraint WHERE contypid = t.oid) AS checks
  FROM pg_type t WHERE t.typtype <> 'c'`);

// A unique index counts even without a constraint. A partial one is only known by its name.
const CONSTRAINTS = raw(`
  SELECT conrelid::text AS table, conname AS name, contype::text AS kind,
    ${columnNames('conrelid', 'conkey')} AS columns, confrelid::text AS target,
    ${columnNames('confrelid', 'confkey')} AS "targetColumns", pg_get_expr(conbin, conrelid) AS expression,
    CASE confdeltype WHEN 'c' THEN 'CASCADE' WHEN 'n' THEN 'SET NULL' WHEN 'd' THEN 'SET DEFAULT' END AS "onDelete"
  FROM pg_constraint WHERE contype IN ('p', 'f', 'c')
  UNION ALL
  SELECT i.indrelid::text, c.relname, CASE WHEN i.indpred IS NULL AND i.indexprs IS NULL THEN 'u' ELSE 'c' END,
    ${columnNames('i.indrelid', 'i.indkey::int2[]')}, '0', '{}', substring(pg_get_indexdef(i.indexrelid) FROM ' USING \\w+ (.*?\\))'), NULL
  FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid WHERE i.indisunique AND NOT i.indisprimary
  ORDER BY 2`);

export async function readPostgresCatalog(database: Database): Promise<CatalogInfo> {
  const tables = new Map(
    (await database.query<TableRow>(TABLES)).map((table) => [table.id, table]),
  );
  const types = new Map((await database.query<TypeRow>(TYPES)).map((type) => [type.id, type]));
  const columns = groupBy(await database.query<ColumnRow>(COLUMNS), ({ table }) => table);
  const constraints = groupBy(
    await database.query<ConstraintRow>(CONSTRAINTS),
    ({ table }) => table,
  );

  function typeOf(id: string, modifier: number): ColumnType {
    const type = types.get(id);
    if (!type) return { kind: 'unknown' };
    if (type.base !== '0') return typeOf(type.base, type.modifier);
    if (type.labels) return { kind: 'enum', native: type.name, values: type.labels };
    if (!type.element)
      return database.dialect.typeOf({ name: type.name, ...argumentsOf(type.name, modifier) });
    const element = typeOf(type.element, modifier);
    return element.kind === 'unknown' ? element : { kind: 'array', native: type.name, element };
  }

  function columnOf(column: ColumnRow): ColumnInfo {
    const domain = types.get(column.type);
    const isSerial = Boolean(column.default?.startsWith('nextval('));
    // A rule that redirects an INSERT forbids RETURNING.
    const isRuled = isSerial && tables.get(column.table)?.hasRules;
    return {
      name: column.name,
      type: typeOf(column.type, column.modifier),
      nullable: !column.notNull && !domain?.notNull,
      default: column.default ?? domain?.default ?? undefined,
      isAutoIncrement: column.isIdentity || isSerial,
      lastInserted: isRuled ? column.default?.replace('nextval', 'currval') : undefined,
      isComputed: column.isComputed,
    };
  }

  function domainChecksOf(column: ColumnRow): TableInfo['checks'] {
    const expression = database.dialect.quote(column.name);
    return (types.get(column.type)?.checks ?? []).map((name) => ({ name, expression }));
  }

  function tableOf(table: TableRow): TableInfo {
    const { id, schema, name, kind } = table;
    const ofKind = (wanted: string): ConstraintRow[] =>
      (constraints.get(id) ?? []).filter((row) => row.kind === wanted);
    return {
      schema,
      name,
      label: labelOf(table),
      isView: kind === 'v' || kind === 'm',
      columns: (columns.get(id) ?? []).map(columnOf),
      key: ofKind('p')[0]?.columns ?? [],
      uniques: ofKind('u'),
      checks: [
        ...ofKind('c').map((row) => ({ name: row.name, expression: row.expression ?? '' })),
        ...(columns.get(id) ?? []).flatMap(domainChecksOf),
      ],
      foreignKeys: ofKind('f').flatMap((row) => {
        const target = tables.get(row.target);
        return target ? [{ ...row, target }] : [];
      }),
    };
  }

  const all = [...tables.values()];
  return {
    tables: all.filter(({ obstacle }) => !obstacle).map(tableOf),
    unreadable: new Map(
      all.flatMap((table) => (table.obstacle ? [[labelOf(table), table.obstacle]] : [])),
    ),
  };
}

function labelOf({ schema, name, isCurrent }: TableRow): string {
  return isCurrent ? name : `${schema}.${name}`;
}

/** Unpacks `atttypmod`, in which lengths and precisions are offset by four. */
function argumentsOf(type: string, modifier: number): { size?: number; scale?: number } {
  if (modifier < 0) return {};
  if (type === 'numeric') return { size: (modifier - 4) >> 16, scale: (modifier - 4) & 0xffff };
  return { size: type.startsWith('time') ? modifier : modifier - 4 };
}
