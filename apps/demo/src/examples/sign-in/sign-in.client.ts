import { ClientComponent, type Ext } from 'nestjs-ext-components/client';
import type { SignIn } from './sign-in.component.js';

interface Form extends Ext.Panel {
  getValues(): { username: string; password: string };
}

export class SignInClient extends ClientComponent<SignIn, Form> {
  async onSignIn(): Promise<void> {
    await this.server.check(this.getValues());
    location.assign('/payroll');
  }
}
