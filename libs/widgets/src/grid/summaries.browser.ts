import { escapeHtml } from 'nestjs-ext-components/client';
import { isSame } from '../editors/entry.browser.js';
import { type Config, halvesOf, type RowRecord, type Table } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec } from '../model/protocol.js';
import type { RowSource } from './row-source.browser.js';
import type { Summary } from './summaries.js';

interface GroupInfo {
  groupField: string;
  groupValue: unknown;
}

const TOTAL = 'ecTotal';

/** The group headers and summary rows of a grid, whose numbers all come from the server. */
export class Summaries {
  groups: Summary[] = [];
  private total?: Summary;

  constructor(private readonly grid: ModelClient & Table) {}

  get hasAny(): boolean {
    return this.grid.attributeSpecs.some(({ summary, readable }) => summary && readable);
  }

  features(isGroupable: boolean): Config[] {
    const header = (info: GroupInfo): string => escapeHtml(this.headerOf(info));
    const grouping = {
      ftype: 'grouping',
      id: 'ecGroups',
      showSummaryRow: this.hasAny,
      groupHeaderTpl: ['{[this.header(values)]}', { header }],
    };
    return [
      ...(isGroupable ? [grouping] : []),
      ...(this.hasAny ? [{ ftype: 'summary', id: TOTAL, dock: 'bottom' }] : []),
    ];
  }

  /** Ext JS asks for a summary with the records that it has, which only tell us the group. */
  columnOptions(spec: AttributeSpec): Config {
    if (!spec.summary) return {};
    return {
      summaryType: 'server',
      summaryRenderer: (summary?: Summary) => this.textOf(spec, summary),
    };
  }

  /** Has the features take their values from here. */
  attach(): void {
    for (const half of halvesOf(this.grid)) {
      for (const id of ['ecGroups', TOTAL]) {
        const feature = half.getView().getFeature(id) as Feature | undefined;
        const inherited = feature?.getSummary.bind(feature);
        if (!feature) continue;
        feature.getSummary = (store, type, field, group) => {
          if (type !== 'server') return inherited?.(store, type, field, group);
          return group
            ? this.groupOf(
                group.first()?.get(this.grid.getStore().getGrouper()?.getProperty() ?? ''),
              )
            : this.total;
        };
      }
    }
  }

  load(source: RowSource): void {
    if (this.hasAny) void source.summary().then((total) => this.showTotal(total));
  }

  private showTotal(total: Summary | undefined): void {
    if (!total || this.grid.destroyed) return;
    this.total = total;
    for (const half of halvesOf(this.grid))
      (half.getView().getFeature(TOTAL) as Feature | undefined)?.onStoreUpdate();
  }

  private groupOf(value: unknown): Summary | undefined {
    return this.groups.find(({ group }) => isSame(group, value));
  }

  private headerOf({ groupField, groupValue }: GroupInfo): string {
    const { grid } = this;
    const spec = grid.specOf(groupField) as AttributeSpec;
    const count = this.groupOf(groupValue)?.count;
    return `${spec.label}: ${grid.format(groupValue, spec) || grid.t('noValue')}${count === undefined ? '' : ` (${count})`}`;
  }

  private textOf(spec: AttributeSpec, summary?: Summary): string {
    const value = summary?.values?.[spec.name];
    if (value === undefined || value === null) return '';
    const { grid } = this;
    const shapes = {
      count: { kind: 'integer' },
      average: { kind: 'float', format: spec.format ?? '0.00' },
    } as const;
    const shape =
      spec.summary === 'count' || spec.summary === 'average' ? shapes[spec.summary] : spec;
    const text = grid.format(value, shape);
    return spec.summary === 'sum' ? text : `${grid.t(`summary.${spec.summary}`)}: ${text}`;
  }
}

interface Feature {
  getSummary: (
    store: unknown,
    type: unknown,
    field: string,
    group?: { first(): RowRecord | undefined },
  ) => unknown;
  onStoreUpdate(): void;
}
