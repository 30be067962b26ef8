import { action, ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { ServerClock } from './server-clock.component.js';

export class ServerClockClient extends ClientComponent<ServerClock, Ext.Plugin> {
  override init(host: Ext.Panel): void {
    host.addDocked(this.toExtConfig({ xtype: 'toolbar', items: [action('showTime')] }));
    host.addTool({ type: 'refresh', handler: () => this.server.tellTime() });
  }
}
