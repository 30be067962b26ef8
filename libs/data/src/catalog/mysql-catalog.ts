import type { Database } from '../database/database.js';
import { lacksTransactions } from '../database/mysql.dialect.js';
import { raw } from '../sql/sql.js';
import type { ColumnType } from '../values/column-type.js';
import {
  type CatalogInfo,
  type ColumnInfo,
  groupBy,
  stringsIn,
  type TableInfo,
} from './table-info.js';

interface TableRow {
  name: string;
  kind: string;
  engine: string | null;

  version: string;
}
interface ColumnRow {
  table: string;
  name: string;
  type: string;
  nullable: string;
  default: string | null;
  extra: string;
}
interface KeyRow {
  table: string;
  name: string;
  column: string;
  target: string | null;
  targetColumn: string | null;
}
interface CheckRow {
  table: string;
  name: string;
  expression: string;
}

const TABLES = raw(`
  SELECT TABLE_NAME AS name, TABLE_TYPE AS kind, ENGINE AS engine, VERSION() AS version
  FROM information_schema.TABLES WHERE TABLE_SCHEMA = DATABASE() AND TABLE_TYPE <> 'SEQUENCE' ORDER BY TABLE_NAME`);

const COLUMNS = raw(`
  SELECT TABLE_NAME AS \`table\`, COLUMN_NAME AS name, COLUMN_TYPE AS type, IS_NULLABLE AS nullable,
    COLUMN_DEFAULT AS \`default\`, EXTRA AS extra
  FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = DATABASE() ORDER BY ORDINAL_POSITION`);

const KEYS = raw(`
  SELECT TABLE_NAME AS \`table\`, CONSTRAINT_NAME AS name, COLUMN_NAME AS \`column\`,
    REFERENCED_TABLE_NAME AS target, REFERENCED_COLUMN_NAME AS targetColumn
  FROM information_schema.KEY_COLUMN_USAGE
  WHERE TABLE_SCHEMA = DATABASE() AND COALESCE(REFERENCED_TABLE_SCHEMA, DATABASE()) = DATABASE()
  ORDER BY CONSTRAINT_NAME, ORDINAL_POSITION`);

// Not joined to the keys, which MariaDB would do by opening each table again for each row.
const DELETE_RULES = raw(`
  SELECT TABLE_NAME AS \`table\`, CONSTRAINT_NAME AS name, DELETE_RULE AS rule
  FROM information_schema.REFERENTIAL_CONSTRAINTS WHERE CONSTRAINT_SCHEMA = DATABASE()`);

// In MySQL, unlike in MariaDB, CHECK_CONSTRAINTS does not name the table.
const checksQuery = (isMaria: boolean): string => `
  SELECT TABLE_NAME AS \`table\`, CONSTRAINT_NAME AS name, CHECK_CLAUSE AS expression
  FROM information_schema.CHECK_CONSTRAINTS
  ${isMaria ? '' : 'JOIN information_schema.TABLE_CONSTRAINTS USING (CONSTRAINT_SCHEMA, CONSTRAINT_NAME)'}
  WHERE CONSTRAINT_SCHEMA = DATABASE()`;

export async function readMysqlCatalog(database: Database): Promise<CatalogInfo> {
  const rows = await database.query<TableRow>(TABLES);
  const isMaria = /mariadb/i.test(rows[0]?.version ?? 'mariadb');
  const columns = groupBy(await database.query<ColumnRow>(COLUMNS), ({ table }) => table);
  const keys = groupBy(await database.query<KeyRow>(KEYS), ({ table }) => table);
  const rules = groupBy(
    await database.query<{ table: string; name: string; rule: string }>(DELETE_RULES),
    ({ table }) => table,
  );
  const checks = groupBy(
    await database.query<CheckRow>(raw(checksQuery(isMaria))),
    ({ table }) => table,
  );

  function typeOf({ table, name, type }: ColumnRow): ColumnType {
    const [, native = '', args = ''] = /^(\w+)(?:\((.*)\))?/s.exec(type) ?? [];
    const members: ColumnType = { kind: 'enum', native, values: stringsIn(args).map(unescape) };
    if (native === 'enum') return members;
    if (native === 'set') return { kind: 'array', native, isCommaList: true, element: members };

    // MariaDB's JSON is a text with this check.
    const jsonCheck = `json_valid(${database.dialect.quote(name)})`;
    if (checks.get(table)?.some(({ expression }) => expression === jsonCheck))
      return { kind: 'json', native };
    const [size, scale] = args ? args.split(',').map(Number) : [];
    return database.dialect.typeOf({
      name: native,
      size,
      scale,
      unsigned: type.includes('unsigned'),
    });
  }

  function columnOf(column: ColumnRow): ColumnInfo {
    const isAutoIncrement = column.extra.includes('auto_increment');
    return {
      name: column.name,
      type: typeOf(column),
      nullable: column.nullable === 'YES',
      default: defaultOf(column, isMaria),
      isAutoIncrement,
      lastInserted: isAutoIncrement ? database.dialect.lastInserted : undefined,
      isComputed: /(VIRTUAL|STORED|PERSISTENT) GENERATED/.test(column.extra),
    };
  }

  function tableOf({ name, kind, engine }: TableRow): TableInfo {
    const constraints = [
      ...groupBy(keys.get(name) ?? [], (key) => `${key.name}/${key.target}`).values(),
    ].map((parts) => ({
      ...(parts[0] as KeyRow),
      columns: parts.map(({ column }) => column),
      targetColumns: parts.flatMap(({ targetColumn }) => targetColumn ?? []),
      onDelete: rules.get(name)?.find((rule) => rule.name === parts[0]?.name)?.rule,
    }));
    return {
      name,
      label: name,
      isView: kind === 'VIEW',
      lacksTransactions: lacksTransactions(engine),
      columns: (columns.get(name) ?? []).map(columnOf),
      key: constraints.find((constraint) => constraint.name === 'PRIMARY')?.columns ?? [],
      uniques: constraints.filter(({ target }) => !target),
      checks: checks.get(name) ?? [],
      foreignKeys: constraints.flatMap((key) =>
        key.target ? [{ ...key, target: { name: key.target } }] : [],
      ),
    };
  }

  // A view whose table is gone is listed, but without columns.
  const broken = rows.filter(({ name }) => !columns.has(name));
  return {
    tables: rows.filter(({ name }) => columns.has(name)).map(tableOf),
    unreadable: new Map(
      broken.map(({ name }) => [
        name,
        'it uses something that is gone, or this account may not read it',
      ]),
    ),
  };
}

/** MariaDB gives a default as SQL; MySQL gives a constant bare. */
function defaultOf({ default: text, extra }: ColumnRow, isMaria: boolean): string | undefined {
  if (text === null) return undefined;
  if (isMaria) return unescape(text);
  return extra.includes('DEFAULT_GENERATED') ? text : `'${text.replaceAll("'", "''")}'`;
}

function unescape(text: string): string {
  const escapes: Record<string, string> = { n: '\n', r: '\r', 0: '\0', "'": "''" };
  return text.replace(/\\(.)/g, (_all, letter: string) => escapes[letter] ?? letter);
}
