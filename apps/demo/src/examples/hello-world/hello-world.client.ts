import { ClientComponent, html } from 'nestjs-ext-components/client';
import type { HelloWorld } from './hello-world.component.js';

export class HelloWorldClient extends ClientComponent<HelloWorld> {
  showGreeting(greeting: string): void {
    this.setHtml(html`The server says: <b>${greeting}</b>`);
  }
}
