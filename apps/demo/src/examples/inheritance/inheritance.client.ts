import { HelloWorldClient } from '../hello-world/hello-world.client.js';

export class InheritanceClient extends HelloWorldClient {
  override showGreeting(greeting: string): void {
    super.showGreeting(greeting.toUpperCase());
  }
}
