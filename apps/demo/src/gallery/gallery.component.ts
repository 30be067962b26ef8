import { IsIn } from 'class-validator';
import {
  Child,
  type ChildOptions,
  Component,
  ExtComponent,
  type ExtConfig,
  html,
  Panel,
} from 'nestjs-ext-components';
import { type Example, EXAMPLES, findExample } from '../examples/catalog.js';
import type { GalleryClient } from './gallery.client.js';
import { SourceView } from './source-view.component.js';

class ExampleChoice {
  @IsIn(EXAMPLES.map(({ component }) => component.name), {
    message: 'There is no example named $value.',
  })
  name!: string;
}

/** The demo's home page: a list of examples, each of which runs beside its source. */
@Component({ styles: ['./gallery.css'] })
export class Gallery extends ExtComponent<object, GalleryClient> {
  override configure(config: ExtConfig): void {
    const rows = EXAMPLES.map(({ component, title, icon, summary }) => ({
      id: component.name,
      title,
      icon,
      summary,
    }));
    config.layout = 'border';
    config.items = [
      {
        region: 'west',
        title: 'nestjs-ext-components',
        width: 230,
        split: true,
        layout: 'fit',
        bbar: [
          { text: 'AutoCRUD', icon: 'database', href: 'autocrud' },
          { text: 'Read-only site', href: 'autocrud/site/catalogue' },
        ],
        items: [
          {
            xtype: 'grid',
            itemId: 'navigation',
            hideHeaders: true,
            rowLines: false,
            viewConfig: { stripeRows: false },
            cls: 'gallery-navigation',
            store: { data: rows },
            columns: [
              {
                xtype: 'templatecolumn',
                flex: 1,
                tpl: html`<i class="x-fa fa-{icon}"></i>{title}`,
              },
            ],
            listeners: { select: 'onSelectExample' },
          },
        ],
      },
      {
        region: 'center',
        itemId: 'stage',
        layout: 'fit',
        bodyPadding: 16,
        bodyCls: 'gallery-stage',
        dockedItems: [
          {
            xtype: 'component',
            itemId: 'summary',
            cls: 'gallery-summary',
            tpl: html`<a href="components/{id}" target="_blank">Open alone</a><h1>{title}</h1><p>{summary}</p>`,
          },
        ],
      },
      { region: 'east', itemId: 'sources', layout: 'fit', width: '34%', split: true },
    ];
  }

  @Child(() => Panel) example({ name }: ExampleChoice): ChildOptions {
    return { component: (findExample(name) as Example).component, border: true };
  }

  @Child(() => SourceView) source({ name }: ExampleChoice): ChildOptions<SourceView> {
    return { folder: (findExample(name) as Example).folder };
  }
}
