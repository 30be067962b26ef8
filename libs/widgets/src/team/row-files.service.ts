import { Injectable, type StreamableFile } from '@nestjs/common';
import type { DataContext, Query } from 'nestjs-ext-components/data';
import { type ExportFormat, exportRows } from '../export/export-rows.js';
import {
  DEFAULT_LIMITS,
  type ImportLimits,
  type ImportOptions,
  type ImportResult,
  type ImportSettings,
} from '../import/import-options.interface.js';
import { importRecords } from '../import/import-records.js';
import { Importer } from '../import/importer.js';
import { fieldNames, restricted } from '../model/attribute-names.js';
import { Labels } from '../model/labels.js';
import type { ModelOptions } from '../model/model-options.interface.js';
import { Models } from '../model/models.service.js';
import { Records, type Source } from '../model/records.js';

/**
 * Export and import without a component, for controllers and jobs. It takes the options of a grid.
 *
 * @example
 * @Get('books.csv') books(@Req() { user }) {
 *   return this.files.export({ model: Book, scope: { shopId: user.shopId } }, { user }, 'csv');
 * }
 */
@Injectable()
export class RowFiles {
  /** @internal */
  readonly defaultLimits: Readonly<ImportLimits> = DEFAULT_LIMITS;

  /** @internal */
  constructor(private readonly models: Models) {}

  /** The columns are the `fields`, under their names. The query is that of a dataset. */
  async export<Entity>(
    options: ModelOptions<Entity, string>,
    context: DataContext,
    format: ExportFormat,
    query: Query = {},
  ): Promise<StreamableFile> {
    const source = await this.sourceOf(options as ModelOptions, context);
    const records = await Records.open(source, { shown: fieldNames(source.model, source.rules) });
    const attributes = records.shown.filter((attribute) => records.canRead(attribute));
    return exportRows(records, {
      format,
      attributes,
      query,
      isLabelled: false,
      fileName: source.model.name,
    });
  }

  /** All or nothing. It rejects with an `ExtError` whose `data.errors` lists rows and columns. */
  async import<Entity>(
    options: ModelOptions<Entity, string> & { import?: boolean | ImportOptions<Entity, string> },
    context: DataContext,
    file: Buffer,
    settings?: ImportSettings,
  ): Promise<ImportResult> {
    const source = await this.sourceOf(options as ModelOptions, context);
    const own = (typeof options.import === 'object' ? options.import : {}) as ImportOptions;
    const records = await importRecords(
      source,
      own.fields ?? fieldNames(source.model, source.rules),
      own,
    );
    const importer = await Importer.open(records, file, settings, own.limits);
    const result = await importer.run();
    for (const change of importer.changes) await options.onChange?.(change);
    return result;
  }

  private async sourceOf(options: ModelOptions, context: DataContext): Promise<Source> {
    return {
      model: await this.models.find(options, 'RowFiles'),
      rules: restricted(options),
      context,
      labels: new Labels(() => undefined),
    };
  }
}
