import { ExtError } from 'nestjs-ext-components/direct';
import type { Database } from '../database/database.js';
import { raw, sql } from '../sql/sql.js';
import type { ColumnType } from '../values/column-type.js';
import { type CatalogInfo, groupBy, stringsIn, type TableInfo } from './table-info.js';

interface TableRow {
  name: string;
  kind: string;
  definition: string;
  withoutRowid: number;
}
interface ColumnRow {
  name: string;
  type: string;
  notnull: number;
  dflt_value: string | null;
  pk: number;
  hidden: number;
}
interface KeyRow {
  id: number;
  table: string;
  from: string;
  to: string | null;
  on_delete: string;
}

const TABLES = raw(`
  SELECT l.name, l.type AS kind, s.sql AS definition, l.wr AS withoutRowid
  FROM pragma_table_list l JOIN sqlite_schema s ON s.name = l.name AND s.type IN ('table', 'view')
  WHERE l.schema = 'main' AND l.type <> 'shadow' AND l.name NOT LIKE 'sqlite!_%' ESCAPE '!' ORDER BY l.name`);

const TOKEN =
  /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\/|[\p{L}\p{N}_$]+|\s+|./gu;
const IN_LIST = /^\s*(.+?)\s+IN\s*\(((?:\s*'(?:[^']|'')*'\s*,?)+)\)\s*$/is;
const VIRTUAL_TABLE_INTERNAL = 1;

export async function readSqliteCatalog(database: Database): Promise<CatalogInfo> {
  const catalog: CatalogInfo = { tables: [], unreadable: new Map() };
  for (const table of await database.query<TableRow>(TABLES)) {
    try {
      catalog.tables.push(await readTable(database, table));
    } catch (error) {
      if (error instanceof ExtError) throw error;
      // A view whose table is gone, or a virtual table whose module is not loaded.
      catalog.unreadable.set(table.name, (error as Error).message);
    }
  }
  return catalog;
}

async function readTable(
  database: Database,
  { name, kind, definition, withoutRowid }: TableRow,
): Promise<TableInfo> {
  const all = await database.query<ColumnRow>(sql`SELECT * FROM pragma_table_xinfo(${name})`);
  const columns = all.filter(({ hidden }) => hidden !== VIRTUAL_TABLE_INTERNAL);
  const keys = await database.query<KeyRow>(
    sql`SELECT * FROM pragma_foreign_key_list(${name}) ORDER BY id DESC, seq`,
  );
  const indexed = await database.query<{ index: string; column: string | null }>(sql`
    SELECT l.name AS "index", i.name AS "column" FROM pragma_index_list(${name}) l, pragma_index_info(l.name) i
    WHERE l."unique" AND NOT l.partial ORDER BY i.seqno`);

  const key = columns.filter(({ pk }) => pk > 0).sort((a, b) => a.pk - b.pk);
  const rowid =
    !withoutRowid && key.length === 1 && /^integer$/i.test(key[0]?.type ?? '') ? key[0] : undefined;
  const checks = checksIn(definition);

  function typeOf(column: ColumnRow): ColumnType {
    const [, declared = '', size, scale] =
      /^([^(]*)(?:\(\s*(\d+)\s*(?:,\s*(\d+))?)?/.exec(column.type.toLowerCase()) ?? [];
    const type = database.dialect.typeOf({
      name: declared.trim(),
      size: size ? Number(size) : undefined,
      scale: scale ? Number(scale) : undefined,
    });
    // SQLite has no enums but this idiom.
    const list = checks
      .map(({ expression }) => IN_LIST.exec(expression))
      .find((match) => unquote(match?.[1] ?? '') === column.name);
    return list && type.kind === 'text'
      ? { kind: 'enum', native: type.native, values: stringsIn(list[2] ?? '') }
      : type;
  }

  return {
    name,
    label: name,
    isView: kind === 'view',
    key: key.map((column) => column.name),
    checks,
    columns: columns.map((column) => ({
      name: column.name,
      type: typeOf(column),
      nullable: !column.notnull && column.pk === 0,
      default: column.dflt_value ?? undefined,
      isAutoIncrement: column === rowid,
      isComputed: column.hidden > VIRTUAL_TABLE_INTERNAL,
    })),
    uniques: [...groupBy(indexed, ({ index }) => index)].map(([index, parts]) => ({
      name: index,
      columns: parts.map(({ column }) => column ?? ''),
    })),
    foreignKeys: [...groupBy(keys, ({ id }) => String(id)).values()].map((parts) => ({
      columns: parts.map(({ from }) => from),
      target: { name: parts[0]?.table ?? '' },
      onDelete: parts[0]?.on_delete,
      targetColumns: parts.flatMap(({ to }) => to ?? []),
    })),
  };
}

/** No pragma lists checks, so they are read from the CREATE statement. */
function checksIn(definition: string): TableInfo['checks'] {
  const tokens = (definition.match(TOKEN) ?? []).filter((token) => !/^(\s|--|\/\*)/.test(token));
  return tokens.flatMap((token, start) => {
    if (token.toUpperCase() !== 'CHECK' || tokens[start + 1] !== '(') return [];
    let depth = 0;
    const end = tokens.findIndex(
      (each, index) =>
        index > start && (depth += Number(each === '(') - Number(each === ')')) === 0,
    );
    const isNamed = tokens[start - 2]?.toUpperCase() === 'CONSTRAINT';
    return [
      {
        name: isNamed ? unquote(tokens[start - 1] ?? '') : '',
        expression: tokens.slice(start + 2, end).join(' '),
      },
    ];
  });
}

function unquote(name: string): string {
  return /^["`[]/.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name;
}
