import { Inject } from '@nestjs/common';
import { child, type ChildOptions, Component, type ExtConfig } from 'nestjs-ext-components';
import type { Path } from 'nestjs-ext-components/data';
import { Container } from '../layout/container.component.js';
import { Labels } from '../model/labels.js';
import { Models } from '../model/models.service.js';
import type { GridOptions } from './grid-options.interface.js';
import { Grid } from './grid.component.js';

interface Settings<Entity, Computed extends string> {
  master: GridOptions<Entity, Computed>;
  /** The master's to-many relations, alone or with options for their grids. */
  details: (Path<Entity, []> | (ChildOptions & { relation: Path<Entity, []> }))[];
}

/** What a `@Child(() => MasterDetail)` method returns. */
export type MasterDetailOptions<Entity = unknown, Computed extends string = never> = ChildOptions &
  Settings<Entity, Computed>;

/** A grid above tabs of the rows related to the selected one. */
@Component({ name: 'ExtWidgets.MasterDetail', serverOnly: ['master', 'details'] })
export class MasterDetail<Entity = unknown, Computed extends string = never> extends Container<
  Settings<Entity, Computed>
> {
  @Inject() private readonly widgetModels!: Models;

  override async configure(config: ExtConfig): Promise<void> {
    const { master, details } = config as unknown as Settings<unknown, string>;
    const model = await this.widgetModels.find(master, `The master of "${this.componentName}"`);
    const labels = new Labels((key) => this.findTranslation(key));

    const tabs = details.map((detail, index) => {
      const { relation: name, ...options } =
        typeof detail === 'string' ? { relation: detail } : detail;
      const relation = model.relations.find((each) => each.name === name);
      if (!relation)
        throw new Error(`"details" names "${name}", which is no relation of ${model.name}.`);
      return child<Grid>(Grid, {
        itemId: /^[a-z]\w*$/i.test(name) ? name : `detail-${index}`,
        title: labels.of(model, { name, config: {}, relations: [relation] }),
        model: relation.target,
        ...options,
        master: { name: 'master', relation: name },
      });
    });
    config.layout = 'border';
    config.items = [
      child<Grid>(Grid, { ...(master as GridOptions), itemId: 'master', region: 'center' }),
      {
        xtype: 'tabpanel',
        itemId: 'details',
        region: 'south',
        height: '45%',
        split: true,
        items: tabs,
      },
    ];
  }
}
