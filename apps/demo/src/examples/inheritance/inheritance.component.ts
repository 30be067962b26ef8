import { action, type ActionOptions, Component, type ExtConfig } from 'nestjs-ext-components';
import { HelloWorld } from '../hello-world/hello-world.component.js';
import { WithDice } from './with-dice.mixin.js';

@Component({ defaults: { title: 'Hello world, extended' } })
export class Inheritance extends WithDice(HelloWorld) {
  override configure(config: ExtConfig): void {
    super.configure(config);
    config.tbar = [...(config.tbar as unknown[]), action('rollDice')];
  }

  // An override stays an action or an endpoint, and keeps its guards.
  override pingServer(): ActionOptions {
    return { ...super.pingServer(), text: 'Ping loudly', icon: 'bullhorn' };
  }

  override greet(): void {
    super.greet();
    this.client.notify('The subclass adds this.');
  }
}
