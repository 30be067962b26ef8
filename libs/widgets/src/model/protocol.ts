// What the widgets' server classes and client classes say to each other.
import type { Filter, Kind, Operator, Query, Row, Value } from 'nestjs-ext-components/data';
import type { Presentation } from './model-options.interface.js';

export type { Filter, Kind, Operator, Row, Value };

export type Values = Record<string, unknown>;

export type EditorKind =
  | 'text'
  | 'area'
  | 'number'
  | 'boolean'
  | 'date'
  | 'datetime'
  | 'time'
  | 'enum'
  | 'json'
  | 'list'
  | 'hex'
  | 'file'
  | 'reference'
  | 'tags'
  | 'rows';

/** An attribute, as one user has it. */
export interface AttributeSpec extends Pick<
  Presentation,
  'format' | 'template' | 'renderer' | 'emptyText' | 'summary' | 'column' | 'field' | 'editor'
> {
  /** Under this name rows have what is shown, and queries sort and filter by it. */
  name: string;
  /** Under this one they have what is edited, such as a relation's key, and writes change it. */
  valueName: string;
  label: string;
  /** Of what is shown. */
  kind: Kind;
  /** Of what filters compare, which behind a getter is the stored value. */
  queriedKind: Kind;
  editorKind: EditorKind;
  /** The members of an enum, or of the items of an array. */
  members?: readonly (string | number)[];
  isKey: boolean;
  hidden: boolean;
  readable: boolean;
  sortable: boolean;
  filterable: boolean;
  groupable: boolean;
  canCreate: boolean;
  canUpdate: boolean;
  required: boolean;
  /** What an emptied editor stands for. */
  blank: Value;
  /** What a new row starts with, by `name` and `valueName`. */
  initial?: Row;
  blankChoice?: string | false;
  createsTags?: boolean;
  /** The attribute that has the name of a file. */
  fileName?: string;
  /** The grid of a to-many relation that is edited inside a form. */
  rows?: { attributes: AttributeSpec[]; can: Permissions };
}

/** Where an attribute stands among a grid's columns or a form's items. */
export interface Placeholder {
  attribute: string;
}

export type Permissions = Record<'read' | 'create' | 'update' | 'destroy', boolean>;

/** One condition on an attribute, as filters and saved searches hold it. */
export interface Condition {
  property: string;
  operator: Operator;
  value?: unknown;
}

/** Attributes go by their `name`. */
export type ListQuery = Pick<
  Query,
  'filter' | 'search' | 'sort' | 'start' | 'limit' | 'after' | 'timeZone'
> & { groupBy?: string };

/** Without a key, it creates a row. Attributes go by their `valueName`. */
export interface Change {
  key?: string;
  values: Values;
  /** The values from which the changes started. */
  was?: Values;
}

/** The value of an attribute whose rows are edited inside a form. */
export interface RowsChange {
  /** By any id, under which their errors come back: `lines.<id>.quantity`. */
  save: Record<string, Change>;
  destroy: string[];
}

export interface Failure {
  code: string;
  message: string;
  /** By `valueName`. */
  errors: Record<string, string[]>;
  /** After a conflict: the row as it is now. `errors` names the attributes that differ. */
  theirs?: Row;
  /** The attribute and the id of the nested row that `theirs` is. */
  within?: [valueName: string, id: string];
}

/** How the saving or deleting of one row ended. */
export type Outcome = { row?: Row; failure?: undefined } | { failure: Failure };

export interface ChoicePage {
  choices: { value: Value; label: Value }[];
  /** Typing may find others. */
  hasMore: boolean;
}
