import { child, Component, ExtComponent } from 'nestjs-ext-components';
import { HelloWorld } from '../hello-world/hello-world.component.js';

@Component({
  extend: 'Ext.window.Window',
  defaults: {
    width: 420,
    height: 220,
    layout: 'fit',
    items: [child(HelloWorld, { header: false })],
  },
})
export class HelloWindow extends ExtComponent {}
