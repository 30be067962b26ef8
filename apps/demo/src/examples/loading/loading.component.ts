import { IsInt } from 'class-validator';
import { Child, type ChildOptions, Component, ExtComponent } from 'nestjs-ext-components';
import { HelloWorld } from '../hello-world/hello-world.component.js';
import { HelloWindow } from './hello-window.component.js';

class TabContext {
  @IsInt() number!: number;
}

@Component({
  extend: 'Ext.tab.Panel',
  defaults: {
    items: [
      {
        title: 'Start',
        bodyPadding: 16,
        html: 'Each tab that you open is an instance of its own.',
      },
    ],
    bbar: [
      { text: 'Open a tab', icon: 'plus', handler: 'onOpenTab' },
      { text: 'Open a window', icon: 'clone', handler: 'onOpenWindow' },
    ],
  },
})
export class Loading extends ExtComponent {
  @Child(() => HelloWorld) tab({ number }: TabContext): ChildOptions {
    return { title: `Tab ${number}`, closable: true };
  }

  @Child(() => HelloWindow) window(): ChildOptions {
    return { title: 'Loaded on demand' };
  }
}
