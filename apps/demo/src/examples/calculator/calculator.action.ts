import { DirectAction, DirectMethod } from 'nestjs-ext-components/direct';

@DirectAction()
export class Calculator {
  @DirectMethod({ readOnly: true }) add(a: number, b: number): number {
    return a + b;
  }

  @DirectMethod({ readOnly: true }) echo(value: unknown): unknown {
    return value;
  }
}
