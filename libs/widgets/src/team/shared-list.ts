import { Inject, type StreamableFile } from '@nestjs/common';
import {
  Action,
  type ActionOptions,
  Child,
  type ChildOptions,
  Component,
  ComponentSession,
  Endpoint,
  ExtError,
  type LiveEvent,
} from 'nestjs-ext-components';
import type { ChangeSummary, TableWrite } from 'nestjs-ext-components/data';
import { type ExportFormat, exportRows } from '../export/export-rows.js';
import { HistoryWindow } from '../history/history-window.component.js';
import type { ImportOptions } from '../import/import-options.interface.js';
import { importRecords } from '../import/import-records.js';
import { ImportWindow } from '../import/import-window.component.js';
import type { ListOptions } from '../list/list-options.interface.js';
import { WindowContext } from '../list/list.dto.js';
import { RecordList } from '../list/record-list.js';
import { fieldNames, isDataOnly } from '../model/attribute-names.js';
import { check } from '../model/input.js';
import type { AttributeName, RowChange } from '../model/model-options.interface.js';
import type { ListQuery } from '../model/protocol.js';
import { topicOf } from './live-rows.service.js';
import type { SharedListClient } from './shared-list.client.js';

export interface TeamOptions<Entity = unknown, Computed extends string = never> {
  /** Offers what it shows as CSV, XLSX and JSON. */
  export?: boolean;
  /** Takes such files. A row with a known key is updated, and the others are created. */
  import?: boolean | ImportOptions<Entity, Computed>;
}

const FORMATS: Record<ExportFormat, string> = { csv: 'CSV', xlsx: 'Excel (XLSX)', json: 'JSON' };

/** What a list offers to people who work on the same rows: files, history, and each other's changes. */
@Component({
  name: 'ExtWidgets.SharedList',
  abstract: true,
  serverOnly: ['export', 'import'],
  translations: [
    'exporting',
    'undo.none',
    'undo.done',
    'undo.created',
    'undo.updated',
    'undo.deleted',
    'undo.import',
    'undo.undo',
  ],
})
export abstract class SharedList<
  Entity,
  Options extends object,
  Client,
  Context extends object,
> extends RecordList<Entity, Options, Client, Context> {
  @Inject() private readonly listSession!: ComponentSession<{ scopeSize: number }>;

  @Action() async export(): Promise<ActionOptions> {
    const menu = Object.entries(FORMATS).map(([format, text]) => ({
      text,
      format,
      handler: 'onExportAs',
    }));
    return {
      icon: 'download',
      tooltip: '',
      menu,
      excluded: !this.teamOptions.export || !(await this.may('read')),
    };
  }

  @Action() async import(): Promise<ActionOptions> {
    return { icon: 'upload', excluded: !(await this.mayImport()) };
  }

  @Action() async history(): Promise<ActionOptions> {
    return {
      icon: 'history',
      needsSelection: 'one',
      excluded: !this.teamOptions.history || !(await this.may('read')),
    };
  }

  @Action() async undo(): Promise<ActionOptions> {
    const { create, update, destroy } = (await this.records()).permissions;
    return { icon: 'reply', excluded: !this.teamOptions.history || !(create || update || destroy) };
  }

  @Child(() => ImportWindow) async importWindow(): Promise<ChildOptions> {
    if (!(await this.mayImport())) return { excluded: true };
    const { source, usage } = await this.records();
    const given = this.teamOptions.import;
    const options = typeof given === 'object' ? given : {};
    return {
      title: this.t('windows.import', { plural: this.labels.plural(source.model) }),
      records: await importRecords(
        source,
        options.fields ?? (await this.importedFields()),
        options,
        usage,
      ),
      limits: options.limits,
      onChange: (change: RowChange) => this.changed(change),
    };
  }

  @Child(() => HistoryWindow) async historyWindow({
    key = '',
  }: WindowContext): Promise<ChildOptions> {
    return {
      title: this.t('actions.history.text'),
      records: await this.records(),
      rowKey: key,
      excluded: !this.teamOptions.history,
    };
  }

  /** `columns` are the names of those that show, in their order. */
  @Endpoint({ download: true }) async exportRows(
    format: ExportFormat,
    query: ListQuery,
    columns: string[],
  ): Promise<StreamableFile> {
    if (!this.teamOptions.export) throw new ExtError('FORBIDDEN', 'These rows cannot be exported.');
    check(columns, 'The columns must be a list of names.');
    const records = await this.records();
    const attributes = [...new Set(columns)].map((name) => records.named(name));
    check(
      attributes.every((attribute) => records.carried.includes(attribute)),
      'Only what the list can show is exported.',
    );
    return exportRows(records, {
      format,
      attributes,
      query: records.queryOf(query),
      isLabelled: true,
      fileName: this.labels.plural(records.model),
    });
  }

  @Endpoint({ readOnly: true }) async recentChanges(): Promise<ChangeSummary[]> {
    return (await this.records()).rows.history().recent();
  }

  @Endpoint({ timeout: 60 * 60_000, batched: false }) async undoChange(
    changeId: string,
  ): Promise<void> {
    for (const change of await (await this.records()).rows.history().undo(changeId))
      await this.changed(change);
  }

  override async liveTopics(): Promise<string[]> {
    const { rows } = await this.records();
    return rows.can('read') ? rows.watch().tables.map(topicOf) : [];
  }

  /** The browser hears only that there is something new for it, and reads that as it reads everything. */
  override async onLiveEvents(events: LiveEvent[], hasGap: boolean): Promise<void> {
    const { rows } = await this.records();
    const writes = events.flatMap(({ topic, data }) =>
      topic.startsWith(topicOf('')) ? [data as TableWrite] : [],
    );
    if (
      !rows.can('read') ||
      !(hasGap || (await rows.watch().isTouchedBy(writes, await this.listSession.get('scopeSize'))))
    )
      return;
    await this.noteScopeSize();
    (this as unknown as SharedList<unknown, object, SharedListClient, object>).client.showChanges();
  }

  /** Call it before reading the first rows. A deleted row shows that it was in the scope only by this number. @internal */
  protected async noteScopeSize(): Promise<void> {
    const { rows } = await this.records();
    if (this.config.live && rows.can('read'))
      await this.listSession.set('scopeSize', await rows.watch().size());
  }

  private async mayImport(): Promise<boolean> {
    return (
      Boolean(this.teamOptions.import) && ((await this.may('create')) || (await this.may('update')))
    );
  }

  /** What the user could also type. Which that is cannot be told of forms with options of their own. */
  private async importedFields(): Promise<AttributeName<unknown>[]> {
    const { source, usage } = await this.records();
    const { form, windows } = this.teamOptions;
    if (this.editing === 'inline') return usage.shown;
    if (form ?? windows?.add?.form ?? windows?.edit?.form)
      throw new Error(
        `The forms of "${this.componentName}" have options of their own, so "import.fields" must say what a file may write.`,
      );
    const inForms = fieldNames(source.model, source.rules).filter(
      (name) => !isDataOnly(source.rules, name),
    );
    return this.editing === 'both' ? [...new Set([...usage.shown, ...inForms])] : inForms;
  }

  private get teamOptions(): ListOptions & TeamOptions<unknown, string> {
    return this.config as ListOptions;
  }
}
