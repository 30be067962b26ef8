import { ClientComponent } from 'nestjs-ext-components/client';
import type { Actions } from './actions.component.js';

export class ActionsClient extends ClientComponent<Actions> {
  onSave(): void {
    this.notify('Save was clicked.');
  }

  onLock(button: { pressed: boolean }): void {
    this.action('save')?.setDisabled(button.pressed);
  }

  onHelp(): void {
    this.notify('A header icon can run a client method without being an action.');
  }
}
