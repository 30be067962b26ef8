import { IsInt, Length, Max, Min } from 'class-validator';
import { Component, Endpoint, ExtComponent, ExtError } from 'nestjs-ext-components';

class QuoteDto {
  @Length(3, 40) product!: string;
  @IsInt() @Min(1) @Max(99) quantity!: number;
}

@Component({
  defaults: {
    title: 'Ask for a quote',
    bodyPadding: 16,
    defaults: { msgTarget: 'under', width: 340 },
    items: [
      { xtype: 'textfield', itemId: 'product', fieldLabel: 'Product', value: 'Stapler' },
      { xtype: 'numberfield', itemId: 'quantity', fieldLabel: 'Quantity', value: 3 },
      { xtype: 'component', html: 'Try 100 of them, or ask for a unicorn.' },
    ],
    tbar: [{ text: 'Get quote', icon: 'tag', handler: 'onQuote' }],
  },
})
export class Endpoints extends ExtComponent {
  @Endpoint({ readOnly: true }) quote({ product, quantity }: QuoteDto): { total: number } {
    if (/unicorn/i.test(product)) throw new ExtError('REJECTED', 'Unicorns are out of stock.');
    return { total: quantity * 12 };
  }
}
