import { ClientComponent } from 'nestjs-ext-components/client';
import type { Progress } from './progress.component.js';

export class ProgressClient extends ClientComponent<Progress> {
  showProgress(share: number): void {
    this.down<{ setValue(share: number): void }>('progressbar')?.setValue(share);
    this.action('compile')?.setDisabled(share < 1);
  }
}
