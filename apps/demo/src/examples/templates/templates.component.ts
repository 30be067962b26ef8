import { Component, Endpoint, ExtComponent } from 'nestjs-ext-components';

@Component({
  defaults: {
    title: 'Name badge',
    bodyPadding: 16,
    html: 'Type anything at all as the name.',
    tbar: [
      { xtype: 'textfield', itemId: 'name', flex: 1, value: '<img src=x onerror=alert(1)> & Sons' },
      { text: 'Print', icon: 'print', handler: 'onPrint' },
    ],
  },
})
export class Templates extends ExtComponent {
  @Endpoint({ readOnly: true }) print(name: string = ''): void {
    this.client.setTitle(`Badge for ${name}`);
    this.client.setHtml(this.template('badge.hbs', { name }));
  }
}
