import { Controller, Get, Req, Res } from '@nestjs/common';
import { ExtPages, type HttpRequest, type HttpResponse } from 'nestjs-ext-components';
import { Accounts } from './accounts.service.js';
import { Payroll } from './payroll.component.js';
import { SignIn } from './sign-in.component.js';
import { sessionIdOf } from './signed-in.guard.js';

@Controller('payroll')
export class PayrollController {
  constructor(
    private readonly accounts: Accounts,
    private readonly pages: ExtPages,
  ) {}

  @Get() show(@Req() request: HttpRequest, @Res() response: HttpResponse): Promise<void> {
    return this.accounts.find(sessionIdOf(request))
      ? this.pages.send(request, response, Payroll)
      : this.pages.send(request, response, SignIn);
  }
}
