import { ClientComponent, Ext } from 'nestjs-ext-components/client';

/** The global that `addProvider` creates from the API descriptor. */
declare const Calculator: {
  add(a: number, b: number, done: (sum: number) => void): void;
  echo(value: unknown, done: (same: unknown) => void): void;
};

Ext.direct.Manager.addProvider(Ext.app.REMOTING_API);

export class CalculatorClient extends ClientComponent {
  onAddNumbers(): void {
    Calculator.add(this.number('a'), this.number('b'), (sum) => this.showResult(sum));
  }

  onEcho(): void {
    Calculator.echo({ a: this.number('a'), b: this.number('b') }, (same) => this.showResult(same));
  }

  private number(itemId: string): number {
    return this.down<Ext.Field<number | null>>(`#${itemId}`)?.getValue() ?? 0;
  }

  private showResult(result: unknown): void {
    this.down<Ext.Field>('#result')?.setValue(JSON.stringify(result));
  }
}
