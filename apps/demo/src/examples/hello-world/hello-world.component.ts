import {
  Action,
  action,
  type ActionOptions,
  Component,
  Endpoint,
  ExtComponent,
  type ExtConfig,
} from 'nestjs-ext-components';
import type { HelloWorldClient } from './hello-world.client.js';

@Component()
export class HelloWorld extends ExtComponent<object, HelloWorldClient> {
  override configure(config: ExtConfig): void {
    config.title ??= 'Hello world';
    config.bodyPadding = 16;
    config.html = 'Nobody has said anything yet.';
    config.tbar = [action('pingServer')];
  }

  @Action() pingServer(): ActionOptions {
    return { icon: 'bolt', endpoint: 'greet' };
  }

  @Endpoint() greet(): void {
    this.client.showGreeting('Hello from the server!');
  }
}
