import { UseGuards } from '@nestjs/common';
import {
  Action,
  action,
  type ActionOptions,
  Component,
  Endpoint,
  ExtComponent,
} from 'nestjs-ext-components';
import { BadgeGuard } from './badge.guard.js';

@Component({
  defaults: {
    title: 'Archive',
    bodyPadding: 16,
    items: [{ xtype: 'checkbox', boxLabel: 'Wear a badge', listeners: { change: 'onBadge' } }],
    tbar: [action('openArchive')],
  },
})
export class Guards extends ExtComponent {
  @Action() openArchive(): ActionOptions {
    return { icon: 'key', endpoint: 'enter' };
  }

  @Endpoint()
  @UseGuards(BadgeGuard)
  enter(): void {
    this.client.notify('The guard let you in.');
  }
}
