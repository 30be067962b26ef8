import { UseGuards } from '@nestjs/common';
import { Action, type ActionOptions, Component, Endpoint } from 'nestjs-ext-components';
import type { DataContext } from 'nestjs-ext-components/data';
import { Grid, type GridOptions } from 'nestjs-ext-components/widgets';
import { Clerk } from '../bosses-and-clerks/clerk.entity.js';
import { type Account, Accounts } from './accounts.service.js';
import { sessionIdOf, SignedInGuard } from './signed-in.guard.js';

const isManager = ({ user }: DataContext): boolean => (user as Account).role === 'manager';

const OPTIONS: GridOptions<Clerk> = {
  model: Clerk,
  fields: ['name', 'email', 'boss', 'salary'],
  scope: (context) => (isManager(context) ? {} : { bossId: (context.user as Account).bossId }),
  attributes: { salary: { read: isManager }, boss: { write: isManager } },
  permissions: { create: isManager, destroy: isManager },
  bbar: ['add', 'edit', 'delete', 'export', '->', 'signOut'],
};

// The guard is on the component, so it covers the page and every call from it.
@Component({ defaults: OPTIONS })
@UseGuards(SignedInGuard)
export class Payroll extends Grid<Clerk> {
  constructor(private readonly accounts: Accounts) {
    super();
  }

  override configure(config: GridOptions<Clerk>): void {
    config.title = `Payroll, as the ${this.user?.role} sees it`;
    config.export = this.user?.role === 'manager';
  }

  @Action() signOut(): ActionOptions {
    return { icon: 'sign-out', endpoint: 'endSession' };
  }

  @Endpoint() endSession(): void {
    this.accounts.signOut(sessionIdOf(this.request));
    void this.client.reloadComponent();
  }
}
