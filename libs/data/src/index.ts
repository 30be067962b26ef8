export { openDatabase } from './database/open-database.js';
export { Catalog } from './catalog/catalog.js';
export { entityModel } from './entities/entity-model.js';
export type { Column, Model, Relation } from './model/model.js';
export { isModel } from './model/model.js';
export { findPath } from './model/paths.js';
export type { Path } from './model/paths.js';
export type { ColumnType, Kind, Value } from './values/column-type.js';
export type { Conversion, Conversions } from './values/conversions.js';
export { InvalidValue } from './values/column-type.js';
export { isTimeZone, offsetsOf } from './read/days.js';
export { sameValue } from './values/convert.js';
export { sql } from './sql/sql.js';
export type { Sql } from './sql/sql.js';

export { Dataset } from './dataset/dataset.js';
export { allScopes } from './dataset/scopes.js';
export type {
  AttributeOptions,
  ComputedOptions,
  PerUser,
  RowRef,
  DataContext,
  DataLimits,
  DatasetOptions,
  Operation,
  Scope,
  WriteEvent,
} from './dataset/dataset-options.interface.js';
export type { Choice, Row, RowKey, Rows } from './dataset/rows.js';
export type {
  Aggregate,
  Aggregation,
  Filter,
  Group,
  Operator,
  Page,
  Query,
  Sorter,
} from './read/query.interface.js';
export { createHistoryTable } from './history/history-table.js';
export type { ChangeSummary, History, HistoryEntry } from './history/history.js';
export { tableIdOf, watchWrites } from './changes/table-writes.js';
export type { TableWrite } from './changes/table-writes.js';
export type { FieldDefinition } from './fields/field-definitions.js';

export { ExtDataModule } from './resources/ext-data.module.js';
export type { Envelope, ExtDataOptions } from './resources/ext-data-options.js';
export { ExtResource } from './resources/ext-resource.js';
export { Resource } from './resources/resource.decorator.js';
export type { ResourceMetadata } from './resources/resource.decorator.js';
export { storeQuery } from './resources/store-query.js';
export type { StoreOptions } from './resources/store-config.js';
