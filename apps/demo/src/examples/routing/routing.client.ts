import { ClientComponent, type Ext, html } from 'nestjs-ext-components/client';

export class RoutingClient extends ClientComponent {
  onPlanet(button: Ext.Button): void {
    this.navigate(`Routing/${button.getText()}`);
  }

  showPlanet(planet: string): void {
    this.setHtml(html`You are on <b>${planet}</b>. Now reload, or go back.`);
  }

  showNone(): void {
    this.setHtml('Pick a planet, and watch the address bar.');
  }
}
