import { type ChildOptions, Component, Endpoint, type ExtConfig } from 'nestjs-ext-components';
import type { Aggregate, Group } from 'nestjs-ext-components/data';
import { ModelComponent } from '../model/model-component.js';
import type { AttributeName, ModelOptions } from '../model/model-options.interface.js';
import type { Usage } from '../model/records.js';
import type { ChartClient } from './chart.client.js';

export interface ChartSeries<Entity = unknown, Computed extends string = never> {
  function: Aggregate['function'];
  /** Without it, `count` counts rows. */
  property?: AttributeName<Entity, Computed>;
  label?: string;
}

interface Settings<Entity, Computed extends string> extends ModelOptions<Entity, Computed> {
  groupBy: AttributeName<Entity, Computed>;
  /** The number of rows by default. A pie shows the first. */
  series?: ChartSeries<Entity, Computed>[];
  /** `bar` by default. */
  chartType?: 'bar' | 'line' | 'pie';
  /** Options for Ext's chart, on top of the generated ones. */
  chartConfig?: ExtConfig;
}

/** What a `@Child(() => Chart)` method returns. */
export type ChartOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  Settings<Entity, Computed>;

/**
 * A chart of counts, sums and the like, by group. Ext's charts package loads with the first one.
 *
 * @example @Child(() => Chart) stock(): ChartOptions<Book> {
 *   return { model: Book, groupBy: 'author', series: [{ function: 'sum', property: 'copies' }] };
 * }
 */
@Component({
  name: 'ExtWidgets.Chart',
  packages: ['charts'],
  translations: ['empty'],
  defaults: { layout: 'fit', tools: [{ type: 'refresh', handler: 'refresh' }] },
})
export class Chart<
  Entity = unknown,
  Computed extends string = never,
  Client = ChartClient,
  Context extends object = object,
> extends ModelComponent<Entity, Settings<Entity, Computed>, Client, Context> {
  @Endpoint({ readOnly: true, timeout: 300_000 }) async read(): Promise<Group[]> {
    const records = await this.records();
    const queried = (name: string): string => records.named(records.nameOf({ name })).queried;
    return records.rows.aggregate({
      groupBy: queried(this.groupBy),
      values: this.series.map((each) => ({
        function: each.function,
        property: each.property && queried(each.property),
      })),
    });
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    await super.configureClient(config);
    const records = await this.records();
    const labelOf = (name?: string): string => {
      const attribute = records.attributes.find((each) => each.name === name);
      return attribute ? records.labelOf(attribute) : this.labels.plural(records.model);
    };
    const labels = this.series.map(
      ({ label, property, function: kind }) =>
        label ?? (property ? `${labelOf(property)} (${this.t(`summary.${kind}`)})` : labelOf()),
    );
    config.title ??= this.t('chartTitle', {
      values: labels.join(', '),
      group: labelOf(this.groupBy),
    });
    config.groupBy = records.nameOf({ name: this.groupBy });
    config.series = labels;
  }

  protected override usage(): Usage {
    return {
      shown: [],
      queried: [this.groupBy, ...this.series.flatMap(({ property }) => property ?? [])],
    };
  }

  private get groupBy(): string {
    if (typeof this.config.groupBy === 'string') return this.config.groupBy;
    throw new Error(`The chart "${this.componentName}" needs the option "groupBy".`);
  }

  private get series(): ChartSeries[] {
    return (this.config.series as ChartSeries[] | undefined) ?? [{ function: 'count' }];
  }
}
