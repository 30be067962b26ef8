import { Inject, UploadedFile } from '@nestjs/common';
import {
  Component,
  type DirectFile,
  Endpoint,
  type ExtConfig,
  type Injected,
  LiveEvents,
} from 'nestjs-ext-components';
import { Window } from '../layout/window.component.js';
import { check } from '../model/input.js';
import type { RowChange } from '../model/model-options.interface.js';
import type { Records } from '../model/records.js';
import { CODE_PAGES } from './files/decode.js';
import type {
  ImportLimits,
  ImportPreview,
  ImportResult,
  ImportSettings,
} from './import-options.interface.js';
import type { ImportWindowClient } from './import-window.client.js';
import { Importer } from './importer.js';
import { Targets } from './targets.js';

export interface ImportWindowOptions {
  records: Records;
  limits?: Partial<ImportLimits>;
  onChange(change: RowChange): Promise<void>;
}

const SLOW = { batched: false, timeout: 60 * 60_000 };

const STRINGS = [
  ...[
    'choose',
    'hint',
    'auto',
    'skip',
    'columns',
    'encoding',
    'decimalMark',
    'dateOrder',
    'dmy',
    'mdy',
    'sheet',
    'row',
    'what',
    'column',
  ],
  ...[
    'from',
    'to',
    'new',
    'changed',
    'problem',
    'summary',
    'ignored',
    'problems',
    'reading',
    'progress',
    'done',
    'start',
  ],
];

/** Previews a file, and imports it. The file comes with each call, so that any node can answer. */
@Component({
  name: 'ExtWidgets.ImportWindow',
  serverOnly: ['records', 'limits', 'onChange'],
  translations: ['cancel', ...STRINGS.map((key) => `import.${key}`)],
  defaults: {
    live: true,
    modal: true,
    constrain: true,
    maximizable: true,
    width: 960,
    height: 580,
    layout: 'border',
  },
})
export class ImportWindow extends Window<ImportWindowOptions, ImportWindowClient> {
  @Inject() private readonly liveEvents!: LiveEvents;

  @Endpoint({ ...SLOW, readOnly: true }) async preview(
    settings: ImportSettings & { file: unknown },
    @UploadedFile() file: Injected<DirectFile>,
  ): Promise<ImportPreview> {
    return (await this.importer(settings, file)).preview();
  }

  @Endpoint(SLOW) async run(
    settings: ImportSettings & { file: unknown },
    @UploadedFile() file: Injected<DirectFile>,
  ): Promise<ImportResult> {
    const importer = await this.importer(settings, file);
    const client = this.liveEvents.to<ImportWindow>(this);
    const result = await importer.run((done, total) => client.showProgress(done, total));
    for (const change of importer.changes) await this.options.onChange(change);
    return result;
  }

  override async configureClient(config: ExtConfig & ImportWindowOptions): Promise<void> {
    await super.configureClient(config);
    config.encodings = ['utf-8', 'utf-16le', ...CODE_PAGES];
    config.targets = (await Targets.of(this.options.records)).all.map(({ name, label }) => [
      name,
      label,
    ]);
  }

  private importer(settings: ImportSettings, file?: DirectFile): Promise<Importer> {
    check(file, 'A file is missing.');
    return Importer.open(this.options.records, file.buffer, settings, this.options.limits);
  }
}
