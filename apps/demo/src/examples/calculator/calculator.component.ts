import { Component, ExtComponent } from 'nestjs-ext-components';

@Component({
  client: './calculator.client',
  libraries: ['/ext/api/src'],
  defaults: {
    title: 'Calculator',
    bodyPadding: 16,
    items: [
      { xtype: 'numberfield', itemId: 'a', fieldLabel: 'A', value: 3 },
      { xtype: 'numberfield', itemId: 'b', fieldLabel: 'B', value: 2 },
      { xtype: 'displayfield', itemId: 'result', fieldLabel: 'Result', value: '…' },
    ],
    tbar: [
      { text: 'Add', icon: 'plus', handler: 'onAddNumbers' },
      { text: 'Echo', icon: 'retweet', handler: 'onEcho' },
    ],
  },
})
export class CalculatorPanel extends ExtComponent {}
