import type { Config } from '../ext/ext.browser.js';
import { WindowClient } from '../layout/window.client.js';
import type { FormClient } from './form.client.js';

export class FormWindowClient extends WindowClient {
  get form(): FormClient {
    return this.relative<FormClient>('content');
  }

  override beforeConstruct(config: Config): void {
    super.beforeConstruct(config);
    config.maxHeight ??= innerHeight - 20;
    config.defaultFocus ??=
      'field:not(hiddenfield):not(displayfield):not(#tick)[readOnly=false]{isVisible(true)}';
  }

  override initComponent(): void {
    super.initComponent();
    // It grows with the messages under its fields, and its buttons must stay in view.
    this.on('resize', () => this.doConstrain());
    // Once the form's other listeners have run.
    this.form.on(
      'aftersubmit',
      (_form, isSuccess: boolean) => isSuccess && queueMicrotask(() => this.close()),
    );
  }

  onOk(): Promise<boolean> {
    return this.form.submitForm();
  }

  onCancel(): void {
    this.close();
  }
}
