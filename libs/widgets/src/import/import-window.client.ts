import {
  type EndpointError,
  type Endpoints,
  escapeHtml,
  type Ext as Runtime,
} from 'nestjs-ext-components/client';
import type { Component, Config, Field } from '../ext/ext.browser.js';
import { WindowClient } from '../layout/window.client.js';
import { choice, importLayout } from './import-layout.browser.js';
import type { ImportPreview, ImportProblem, ImportSettings } from './import-options.interface.js';
import type { ImportWindow } from './import-window.component.js';

/** No attribute has this name. */
const SKIP = '\0';

/** It fires `imported`, and closes. */
export class ImportWindowClient extends WindowClient {
  declare readonly server: Endpoints<ImportWindow>;
  declare private targets: [name: string, label: string][];
  #file?: File;
  readonly #mapping = new Map<string, string | null>();
  /** Counts the previews, so that a slow one does not replace a later one. */
  #previews = 0;
  #isRunning = false;

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    const items = importLayout(
      (key) => this.#text(key),
      config.encodings as string[],
      () => void this.#preview(),
    );
    const buttons = [
      { xtype: 'progressbar', itemId: 'progress', flex: 1000, hidden: true },
      {
        itemId: 'start',
        text: this.#text('start'),
        disabled: true,
        handler: () => void this.#run(),
      },
      { itemId: 'cancel', text: this.t('cancel'), handler: () => this.close() },
    ];
    Object.assign(config, this.toExtConfig({ items, buttons }));
    config.height = Math.min(config.height as number, innerHeight - 20);
  }

  override initComponent(): void {
    super.initComponent();
    this.on('beforeclose', () => !this.#isRunning);
    this.#part<Field & { fileInputEl: { dom: HTMLInputElement } }>('file').on(
      'change',
      (field: Field & { fileInputEl: { dom: HTMLInputElement } }) => {
        const input = field.fileInputEl.dom;
        this.#file = input.files?.[0] ?? this.#file;
        field.setRawValue(this.#file?.name ?? '');
        // So that choosing the same file again, once it is corrected, counts as a change.
        input.value = '';
        void this.#preview();
      },
    );
  }

  showProgress(done: number, total: number): void {
    if (this.#isRunning)
      this.#part<{ updateProgress(share: number, markup: string): void }>(
        'progress',
      ).updateProgress(done / total, escapeHtml(this.#text('progress', { done, total })));
  }

  async #preview(): Promise<void> {
    const number = ++this.#previews;
    if (!this.#file) return;
    this.#show(this.#text('reading'), []);
    const outcome = await this.server
      .preview(this.#settings, () => false)
      .catch((error: EndpointError) => error);
    if (this.destroyed || number !== this.#previews) return;
    if (outcome instanceof Error) return this.#showFailure(outcome);

    const { created, updated, unchanged, ignored, errors, changes } = outcome;
    this.#showColumns(outcome.columns);
    if (errors.length > 0) return this.#showProblems(errors);
    const lines = changes.flatMap(({ row, isNew, cells }) =>
      isNew
        ? [{ row, what: this.#text('new'), to: cells.flatMap(({ to }) => to || []).join(' · ') }]
        : cells.map((cell) => ({ row, what: this.#text('changed'), ...cell })),
    );
    const notes = [
      this.#text('summary', { created, updated, unchanged }),
      ...(ignored.length > 0 ? [this.#text('ignored', { names: ignored.join(', ') })] : []),
    ];
    this.#show(notes.join(' '), lines);
    this.#part('start').setDisabled(created + updated === 0);
  }

  async #run(): Promise<void> {
    this.#setRunning(true);
    const outcome = await this.server
      .run(this.#settings, () => false)
      .catch((error: EndpointError) => error);
    if (this.destroyed) return;
    this.#setRunning(false);
    if (outcome instanceof Error) return this.#showFailure(outcome);
    this.notify(this.#text('done', { ...outcome }), { duration: 4000 });
    this.fireEvent('imported', this);
    this.close();
  }

  get #settings(): ImportSettings & { file: unknown } {
    const chosen = ['encoding', 'decimalMark', 'dateOrder', 'sheet'].map(
      (name) => [name, this.#part<Field>(name).getValue()] as const,
    );
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    return {
      ...Object.fromEntries(chosen),
      timeZone,
      mapping: Object.fromEntries(this.#mapping),
      file: this.#file,
    };
  }

  #setRunning(isRunning: boolean): void {
    this.#isRunning = isRunning;
    for (const itemId of ['start', 'cancel', 'side']) this.#part(itemId).setDisabled(isRunning);
    this.#part('progress').setHidden(!isRunning);
  }

  #showColumns(columns: ImportPreview['columns']): void {
    const options: [string, string][] = [[SKIP, this.#text('skip')], ...this.targets];
    const items = columns.map(({ header, name }, index) => {
      const select = (field: Field): void => {
        this.#mapping.set(header, field.getValue() === SKIP ? null : (field.getValue() as string));
        void this.#preview();
      };
      return {
        ...choice(`column-${index}`, header, options, { select }),
        value: name === null ? SKIP : name,
      };
    });
    const mapping = this.#part<Component & { signature?: string }>('mapping');
    const signature = JSON.stringify(columns);
    if (signature === mapping.signature) return;
    mapping.signature = signature;
    mapping.removeAll();
    mapping.add(this.toExtConfig({ items }).items as object);
    mapping.setHidden(items.length === 0);
  }

  #showFailure({ message, data = {} }: EndpointError): void {
    if (Array.isArray(data.errors)) return this.#showProblems(data.errors as ImportProblem[]);
    if (Array.isArray(data.sheets)) {
      const sheet = this.#part<Field & { getStore(): Runtime.Store }>('sheet');
      sheet.getStore().loadData(
        ['', ...(data.sheets as string[])].map((value) => ({
          value,
          text: value || this.#text('auto'),
        })),
      );
      sheet.show();
    }
    this.#show(message, [], true);
  }

  #showProblems(problems: ImportProblem[]): void {
    const lines = problems.map(({ row, column, message }) => ({
      row,
      what: this.#text('problem'),
      column,
      to: message,
      isProblem: true,
    }));
    this.#show(this.#text('problems'), lines, true);
  }

  #show(status: string, lines: Config[], isFailure = false): void {
    const grid = this.#part<Runtime.Grid & { getView(): object }>('lines');
    Object.assign(grid.getView(), { emptyText: '' });
    grid.down('[dataIndex=from]')?.setHidden(isFailure);
    grid
      .down<Component>('[dataIndex=to]')
      ?.setText(escapeHtml(this.#text(isFailure ? 'problem' : 'to')));
    grid.down('[dataIndex=what]')?.setHidden(isFailure);
    grid.getStore().loadData(lines);
    const bar = this.#part('status');
    bar.toggleCls('ec-problem', isFailure);
    bar.setHtml(escapeHtml(status));
    bar.show();
    this.#part('start').setDisabled(true);
  }

  #part<Part = Component>(itemId: string): Part {
    return this.down<Part>(`#${itemId}`) as Part;
  }

  #text(key: string, values?: Config): string {
    return this.t(`import.${key}`, values);
  }
}
