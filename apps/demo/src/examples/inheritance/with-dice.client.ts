import { ClientComponent } from 'nestjs-ext-components/client';
import type { Dice } from './with-dice.mixin.js';

export class WithDiceClient extends ClientComponent<Dice> {
  async onRollDice(): Promise<void> {
    this.notify(`You rolled a ${await this.server.roll()}.`);
  }
}
