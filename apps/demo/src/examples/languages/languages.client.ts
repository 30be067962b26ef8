import { ClientComponent } from 'nestjs-ext-components/client';

export class LanguagesClient extends ClientComponent {
  onGreet(): void {
    this.notify(this.t('greeting', { name: 'Nest' }));
  }
}
