import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { Templates } from './templates.component.js';

export class TemplatesClient extends ClientComponent<Templates> {
  async onPrint(): Promise<void> {
    await this.server.print(this.down<Ext.Field>('#name')?.getValue());
  }
}
