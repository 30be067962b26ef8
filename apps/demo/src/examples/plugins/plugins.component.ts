import { Child, child, type ChildOptions, Component, ExtComponent } from 'nestjs-ext-components';
import { ServerClock } from './server-clock.component.js';

@Component({
  defaults: {
    title: 'Host',
    bodyPadding: 16,
    html: 'The button and the header icon come from the plugin.',
    plugins: [child('clock')],
  },
})
export class Plugins extends ExtComponent {
  @Child(() => ServerClock) clock(): ChildOptions<ServerClock> {
    return { timeZone: 'UTC' };
  }
}
