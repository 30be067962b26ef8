import { type EndpointError, type Endpoints, escapeHtml } from 'nestjs-ext-components/client';
import {
  type Component,
  type Config,
  Ext,
  type RowRecord,
  type Store,
} from '../ext/ext.browser.js';
import { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec } from '../model/protocol.js';
import type { Chart } from './chart.component.js';

/** The browser side of `Chart`. */
export class ChartClient extends ModelClient {
  declare readonly server: Endpoints<Chart>;
  declare private groupBy: string;
  /** The label of each. */
  declare private series: string[];
  declare private chartType?: 'bar' | 'line' | 'pie';
  declare private chartConfig?: Config;

  readonly #store = Ext.create<Store>('Ext.data.Store', { fields: [], autoDestroy: true });
  #loads = 0;

  override initComponent(): void {
    super.initComponent();
    const chart = {
      store: this.#store,
      insetPadding: 16,
      ...(this.chartType === 'pie' ? this.#pie() : this.#cartesian()),
      ...this.chartConfig,
    };
    this.add(chart);
    this.add({ xtype: 'component', cls: 'x-grid-empty', itemId: 'message', hidden: true });
    this.on('boxready', () => void this.refresh(), undefined, { single: true });
  }

  /** Reads the numbers anew. */
  async refresh(): Promise<void> {
    const load = ++this.#loads;
    this.setLoading(escapeHtml(this.t('loading')));
    const groups = await this.server.read(() => false).catch((error: EndpointError) => error);
    if (this.destroyed || load !== this.#loads) return;
    this.setLoading(false);

    const message = Array.isArray(groups) ? groups.length === 0 && this.t('empty') : groups.message;
    const [chart, notice] = this.items.getRange() as [Component, Component];
    notice.setHtml(escapeHtml(message || ''));
    notice.setHidden(!message);
    chart.setHidden(Boolean(message));
    const spec = this.specOf(this.groupBy) as AttributeSpec;
    const rows = (Array.isArray(groups) ? groups : []).map(({ group, values }) => ({
      label: this.format(group, spec) || this.t('noValue'),
      exact: values,
      ...Object.fromEntries(values.map((value, index) => [`value${index}`, Number(value)])),
    }));
    this.#store.loadData(rows);
  }

  #cartesian(): Config {
    const fields = this.series.map((_label, index) => `value${index}`);
    const common = { xField: 'label', tooltip: this.#tooltip() };
    const bars = [
      {
        type: 'bar',
        yField: fields,
        title: this.series,
        stacked: false,
        style: { maxBarWidth: 60 },
        ...common,
      },
    ];
    const lines = fields.map((yField, index) => ({
      type: 'line',
      yField,
      title: this.series[index],
      marker: true,
      ...common,
    }));
    return {
      xtype: 'cartesian',
      innerPadding: this.chartType === 'line' ? { top: 10, left: 30, right: 30 } : { top: 10 },
      legend: fields.length > 1 ? { type: 'sprite', docked: 'bottom' } : undefined,
      axes: [
        { type: 'numeric', position: 'left', fields, grid: true, adjustByMajorUnit: true },
        { type: 'category', position: 'bottom', fields: ['label'] },
      ],
      series: this.chartType === 'line' ? lines : bars,
    };
  }

  #pie(): Config {
    return {
      xtype: 'polar',
      innerPadding: 20,
      legend: { type: 'sprite', docked: 'right' },
      series: [
        {
          type: 'pie',
          angleField: 'value0',
          donut: 40,
          label: { field: 'label', display: 'none' },
          tooltip: this.#tooltip(),
        },
      ],
    };
  }

  /** The chart draws its labels, but a tooltip is markup. */
  #tooltip(): Config {
    const renderer = (
      tip: Component,
      { data }: RowRecord,
      { field = 'value0' }: { field?: string },
    ): void => {
      const value = (data.exact as unknown[])[Number(field.replace('value', ''))];
      tip.setHtml(
        escapeHtml(`${data.label as string}: ${this.format(value, { kind: 'decimal' })}`),
      );
    };
    return { trackMouse: true, renderer };
  }
}
