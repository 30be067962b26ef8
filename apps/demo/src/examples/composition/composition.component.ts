import {
  Child,
  child,
  type ChildOptions,
  Component,
  ExtComponent,
  type ExtConfig,
  type InterceptedCall,
  Panel,
} from 'nestjs-ext-components';
import { HelloWorld } from '../hello-world/hello-world.component.js';

@Component()
export class Composition extends ExtComponent {
  override configure(config: ExtConfig): void {
    config.layout = 'border';
    config.items = [
      child('declared', { region: 'center' }),
      child(HelloWorld, {
        itemId: 'inline',
        title: 'Inline',
        region: 'east',
        width: '50%',
        split: true,
      }),
      child('lastCall', { region: 'south', height: 140, split: true }),
    ];
  }

  @Child(() => HelloWorld) declared(): ChildOptions {
    return { title: 'Declared' };
  }

  @Child(() => Panel) lastCall(): ChildOptions {
    return { bodyPadding: 16, html: 'None yet.' };
  }

  override async interceptCall(
    call: InterceptedCall,
    proceed: () => Promise<unknown>,
  ): Promise<unknown> {
    const result = await proceed();
    this.client.child('lastCall').setHtml(`${call.endpoint}() of the child "${call.path}"`);
    return result;
  }
}
