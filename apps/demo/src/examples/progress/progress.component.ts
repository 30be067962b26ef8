import { setTimeout as delay } from 'node:timers/promises';
import {
  Action,
  action,
  type ActionOptions,
  Component,
  Endpoint,
  ExtComponent,
  LiveEvents,
} from 'nestjs-ext-components';
import type { ProgressClient } from './progress.client.js';

const STEPS = 20;

@Component({
  defaults: {
    title: 'Annual report',
    live: true,
    bodyPadding: 16,
    items: [{ xtype: 'progressbar' }],
    tbar: [action('compile')],
  },
})
export class Progress extends ExtComponent<object, ProgressClient> {
  constructor(private readonly live: LiveEvents) {
    super();
  }

  @Action() compile(): ActionOptions {
    return { icon: 'play', endpoint: 'start' };
  }

  @Endpoint() start(): void {
    void compileReport(this.live, this.live.addressOf(this));
  }
}

/** The address is text, so it could as well go through a queue to another process. */
async function compileReport(live: LiveEvents, address: string): Promise<void> {
  const client = live.to<Progress>(address);
  for (let step = 0; step <= STEPS; step++) {
    client.showProgress(step / STEPS);
    await delay(150);
  }
  client.notify('The report is ready.');
}
