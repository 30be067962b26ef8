import { ClientComponent, EndpointError, type Ext } from 'nestjs-ext-components/client';
import type { Endpoints } from './endpoints.component.js';

export class EndpointsClient extends ClientComponent<Endpoints> {
  async onQuote(): Promise<void> {
    const product = this.field<string>('product').getValue();
    const quantity = this.field<number>('quantity').getValue();
    try {
      // The name, the argument and the result all have the server's types.
      const { total } = await this.server.quote({ product, quantity });
      this.notify(`${quantity} × ${product}: ${total} €`);
    } catch (error) {
      if (!(error instanceof EndpointError)) throw error;
      for (const name of Object.keys(error.data?.errors ?? {})) {
        this.field(name).markInvalid('The server refused this value.');
      }
    }
  }

  private field<Value>(itemId: string): Ext.Field<Value> {
    return this.down(`#${itemId}`) as Ext.Field<Value>;
  }
}
