import {
  Action,
  type ActionOptions,
  Component,
  Endpoint,
  ExtComponent,
  ExtError,
} from 'nestjs-ext-components';

@Component({
  defaults: {
    title: 'Notifications',
    bodyPadding: 16,
    html: 'They go away by themselves.',
    tbar: ['fromClient', 'fromServer', 'failure'],
  },
  clientMembers: {
    onFromClient(this: { notify(message: string): void }) {
      this.notify('No request was needed for this.');
    },
  },
})
export class Notifications extends ExtComponent {
  @Action() fromClient(): ActionOptions {
    return { icon: 'desktop' };
  }

  @Action() fromServer(): ActionOptions {
    return { icon: 'server', endpoint: 'report' };
  }

  @Action() failure(): ActionOptions {
    return { icon: 'exclamation-triangle', endpoint: 'fail' };
  }

  @Endpoint() report(): void {
    this.client.notify(['3 orders shipped', '1 order on hold'], { title: 'Today', duration: 4000 });
  }

  @Endpoint() fail(): void {
    throw new ExtError('REJECTED', 'This order has already shipped.');
  }
}
