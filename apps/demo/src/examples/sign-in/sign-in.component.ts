import { Res } from '@nestjs/common';
import { IsString, MaxLength } from 'class-validator';
import { stringifySetCookie } from 'cookie';
import {
  Action,
  type ActionOptions,
  Component,
  Endpoint,
  ExtComponent,
  ExtError,
  type HttpResponse,
  type Injected,
} from 'nestjs-ext-components';
import { Accounts } from './accounts.service.js';
import type { SignInClient } from './sign-in.client.js';
import { SESSION_COOKIE, sessionIdOf } from './signed-in.guard.js';

class Credentials {
  @IsString() username!: string;
  @IsString() @MaxLength(200) password!: string;
}

@Component({
  extend: 'Ext.form.Panel',
  defaults: {
    title: 'Sign in to the payroll',
    bodyPadding: 16,
    defaultButton: 'signIn',
    referenceHolder: true,
    items: [
      {
        xtype: 'component',
        margin: '0 0 16',
        html: 'Try manager with the password ledger, or clerk with inkwell.',
      },
      { xtype: 'textfield', name: 'username', fieldLabel: 'User' },
      { xtype: 'textfield', name: 'password', fieldLabel: 'Password', inputType: 'password' },
      { xtype: 'container', margin: '0 0 0 105', items: ['signIn'] },
    ],
  },
})
export class SignIn extends ExtComponent<object, SignInClient> {
  constructor(private readonly accounts: Accounts) {
    super();
  }

  @Action() signIn(): ActionOptions {
    return { xtype: 'button', reference: 'signIn', icon: 'sign-in' };
  }

  @Endpoint() async check(
    { username, password }: Credentials,
    @Res({ passthrough: true }) response: Injected<HttpResponse>,
  ): Promise<void> {
    const value = await this.accounts.signIn(username, password);
    if (!value) throw new ExtError('REJECTED', 'The user or the password is wrong.');
    this.accounts.signOut(sessionIdOf(this.request));
    response.header(
      'Set-Cookie',
      stringifySetCookie({
        name: SESSION_COOKIE,
        value,
        path: '/',
        httpOnly: true,
        sameSite: 'lax',
      }),
    );
  }
}
