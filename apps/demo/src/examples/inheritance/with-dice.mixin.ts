import { randomInt } from 'node:crypto';
import {
  Action,
  type ActionOptions,
  type ComponentClass,
  ComponentMixin,
  Endpoint,
} from 'nestjs-ext-components';

export interface Dice {
  rollDice(): ActionOptions;
  roll(): number;
}

export function WithDice<Base extends ComponentClass>(base: Base): Base & ComponentClass<Dice> {
  @ComponentMixin({ client: './with-dice.client' })
  abstract class WithDice extends base implements Dice {
    @Action() rollDice(): ActionOptions {
      return { icon: 'cube' };
    }

    @Endpoint() roll(): number {
      return randomInt(1, 7);
    }
  }
  return WithDice;
}
