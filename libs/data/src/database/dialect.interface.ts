import type { Sql } from '../sql/sql.js';
import type { ColumnType, Value } from '../values/column-type.js';

/** A column's type as the database or an entity declares it. */
export interface DeclaredType {
  /** In lower case, without arguments. */
  name: string;
  /** The arguments: a length, or a precision and a scale. */
  size?: number;
  scale?: number;
  unsigned?: boolean;
}

/** Why the database refused a statement, as far as it says. */
export interface Violation {
  kind: 'unique' | 'reference' | 'required' | 'check' | 'value' | 'raised' | 'contention';
  constraint?: string;
  /** Text in which the columns concerned are named. */
  mentions?: string;
  /** What a trigger said. */
  message?: string;
}

export interface DriverError {
  code?: string;
  errno?: number;
  message: string;
  constraint?: string;
  column?: string;
  detail?: string;
  fatal?: boolean;
}

/** All that differs between databases. Values leave them as text, past the driver's parsers. */
export interface Dialect {
  name: 'postgres' | 'mysql' | 'sqlite';
  /** Whether NULL sorts before all values. */
  nullsFirst: boolean;
  /** What follows a SELECT to lock its rows. */
  lock: string;
  /** What follows the table in an INSERT that gives no value. */
  noValues: string;
  /** SQL for the auto-increment of the last INSERT, if the database may lack RETURNING. */
  lastInserted?: string;
  typeOf(declared: DeclaredType): ColumnType;
  quote(identifier: string): string;
  /** Adds a value to `parameters`, and returns its placeholder. */
  place(value: unknown, parameters: unknown[]): string;
  select(column: Sql, type: ColumnType): Sql;
  /** `value` is not null. JSON comes as its text. */
  bind(value: Value, type: ColumnType): Sql;
  /** The form in which a column, or a bound value, is compared. */
  comparable(operand: Sql, type: ColumnType): Sql;
  /** A text in a form that equals only the very same text, whatever its collation. */
  letterForLetter(text: Sql): Sql;
  /** Whether ORDER BY and comparisons agree on this type, so that a page can seek by it. */
  canSeek(type: ColumnType): boolean;
  /** Matches regardless of case. The pattern's escape character is `!`. */
  like(column: Sql, pattern: string): Sql;
  /** Selects the planner's guess at a table's size as `n`. */
  estimate?(table: { schema?: string; name: string }): Sql;
  violationIn(error: DriverError): Violation | undefined;
  isOutage(error: DriverError): boolean;
}
