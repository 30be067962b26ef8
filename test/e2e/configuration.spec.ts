import { IsInt, IsOptional } from 'class-validator';
import {
  action,
  Child,
  child,
  Component,
  Endpoint,
  ExtComponent,
  ExtError,
  html,
  Panel,
} from 'nestjs-ext-components';
import { driverFor, failure } from '../support/driver.js';

describe('options', () => {
  @Component({
    defaults: { a: 'class', b: 'class', c: 'class', list: [1] },
    serverOnly: ['secret'],
  })
  class Base extends ExtComponent {
    configure(config) {
      config.list.push(2);
      config.forced = 'class';
      config.offered ??= 'class';
    }
    @Endpoint() read() {
      return this.options;
    }
  }

  @Component({ defaults: { a: 'subclass' }, serverOnly: ['extra'] })
  class Sub extends Base {}

  @Component({ defaults: { items: [child('base', { c: 'layout' })] } })
  class Holder extends ExtComponent {
    @Child() base() {
      return { b: 'parent', c: 'parent', a: undefined };
    }
  }

  const providers = [Base, Sub, Holder];

  it('layer as class defaults, the application’s overrides, then the page’s or the parent’s', async () => {
    const driver = await driverFor(providers, {
      overrides: { Base: { b: 'application', c: 'application' } },
    });
    expect((await driver.render(Base, { options: { c: 'page' } })).config).toMatchObject({
      a: 'class',
      b: 'application',
      c: 'page',
    });
    expect((await driver.render(Sub)).config).toMatchObject({ a: 'subclass', b: 'application' });
    expect((await driver.render(Holder)).child('base').config).toMatchObject({
      a: 'class',
      b: 'parent',
      c: 'layout',
    });
  });

  it('win or lose against configure, as the class decides', async () => {
    const driver = await driverFor(providers);
    expect(
      (await driver.render(Base, { options: { forced: 'caller', offered: 'caller' } })).config,
    ).toMatchObject({ forced: 'class', offered: 'caller' });
    expect((await driver.render(Base)).config.offered).toBe('class');
  });

  it('are inherited without one class changing another, or one request the next', async () => {
    const driver = await driverFor(providers);
    const options = { secret: 1, extra: 2 };
    const [sub, base] = [
      await driver.render(Sub, { options }),
      await driver.render(Base, { options }),
    ];
    const shared = { b: 'class', c: 'class', list: [1, 2], forced: 'class', offered: 'class' };
    expect(sub.config).toEqual({ ...shared, a: 'subclass' });
    expect(base.config).toEqual({ ...shared, a: 'class', extra: 2 });
  });

  it('from the page come back with each call, server-only ones too', async () => {
    const options = { secret: 's', since: new Date(0), title: html`<b>T</b>` };
    const page = await (await driverFor(providers)).render(Base, { options });
    expect(page.config).toMatchObject({ since: new Date(0), title: html`<b>T</b>` });
    expect((await page.call('read')).result).toMatchObject({
      secret: 's',
      since: '1970-01-01T00:00:00.000Z',
      list: [1],
    });
  });

  it('from the page must be plain data', async () => {
    const driver = await driverFor(providers);
    await expect(driver.render(Base, { options: { secret: () => 1 } })).rejects.toThrow(
      'base.secret is a function',
    );
    await expect(driver.render(Base, { options: { secret: new Map() } })).rejects.toThrow(
      'base.secret is a Map',
    );
  });
});

describe('the steps', () => {
  const deliveries = [];

  @Component()
  class Checked extends ExtComponent {
    configure(config) {
      config.foo = 'bar';
    }
    validateConfig(config) {
      if (config.width < 0) throw new Error('width must not be negative');
      config.foo = 'baz';
    }
    async configureClient(config) {
      deliveries.push(config.foo);
      config.rows = [1, 2];
    }
    @Endpoint() read() {
      return this.config;
    }
  }

  it('end with a check that can rewrite or reject', async () => {
    const driver = await driverFor([Checked]);
    expect((await driver.render(Checked)).config.foo).toBe('baz');
    await expect(driver.render(Checked, { options: { width: -1 } })).rejects.toThrow(
      'width must not be negative',
    );
  });

  it('include one for the client that no endpoint call runs', async () => {
    deliveries.length = 0;
    const page = await (await driverFor([Checked])).render(Checked);
    expect(page.config.rows).toEqual([1, 2]);
    expect((await page.call('read')).result).toEqual({ foo: 'baz' });
    expect(deliveries).toEqual(['baz']);
  });

  it('can read the request and the user', async () => {
    @Component()
    class Personal extends ExtComponent {
      configure(config) {
        config.title = `${this.user.name} in ${this.request.headers['x-office']}`;
      }
      @Endpoint() who() {
        return [this.user.name, this.request.headers['x-office']];
      }
    }
    const page = await (
      await driverFor([Personal])
    ).render(Personal, { user: { id: 1, name: 'Ann' }, headers: { 'X-Office': 'Oslo' } });
    expect([page.config.title, (await page.call('who')).result]).toEqual([
      'Ann in Oslo',
      ['Ann', 'Oslo'],
    ]);
  });
});

describe('a mistake in a layout', () => {
  it.each([
    [{ tbar: [{ handler() {} }] }, 'Faulty.config.tbar.0.handler is a function'],
    [{ tbar: [action('nope')] }, 'Faulty places the action "nope"'],
    [{ items: [child('nope')] }, 'Faulty places the child "nope"'],
    [{ items: [child('panel'), child('panel')] }, 'Faulty places "panel" twice'],
    [{ items: [child('panel', { itemId: 'a b' })] }, 'has the item id "a b"'],
    [{ items: [child(Panel, { itemId: 'panel' })] }, 'both named "panel"'],
    [{ elsewhere: child('panel') }, 'child(panel) must stand among the items'],
  ])('is named: %#', async (defaults, message) => {
    @Component({ defaults })
    class Faulty extends ExtComponent {
      @Child(() => Panel) panel() {}
    }
    await expect((await driverFor([Faulty])).render(Faulty)).rejects.toThrow(message);
  });

  it('that nests without end meets the limit', async () => {
    @Component({ defaults: { items: [child('endless')] } })
    class Endless extends ExtComponent {
      @Child() endless() {}
    }
    await expect((await driverFor([Endless])).render(Endless)).rejects.toMatchObject(
      failure('LIMIT_EXCEEDED', '32 (limits.nesting)'),
    );
  });
});

describe('children', () => {
  class Paging {
    @IsOptional() @IsInt() page?: number;
  }

  @Component({ context: Paging })
  class UserList extends ExtComponent {
    @Endpoint() save(name: string) {
      this.client.setTitle(`Saved ${name}`);
      return name;
    }
    @Endpoint() paging() {
      return this.context;
    }
    refresh() {
      this.client.setHtml(`Page ${this.context.page}`);
    }
  }

  @Component({ defaults: { items: ['userList'] } })
  class Team extends ExtComponent {
    @Child() userList() {
      return { title: 'Users', width: 100, context: { page: 1 } };
    }
    @Endpoint() async refreshAll() {
      (await this.child('userList', UserList)).refresh();
    }
    @Endpoint() mistake() {
      return this.child('userList', Panel);
    }
  }

  @Component()
  class AmendedTeam extends Team {
    userList() {
      return { ...super.userList(), title: 'Amended' };
    }
  }

  @Component()
  class ReplacedTeam extends Team {
    @Child(() => Panel) userList() {
      return { itemId: 'other' };
    }
  }

  @Component()
  class Company extends ExtComponent {
    @Child() team() {}
    async interceptCall(call, proceed) {
      if (call.args[0] === 'forbidden') return 'not run';
      call.args[0] = call.args[0]?.toUpperCase();
      const result = await proceed();
      this.client.notify(`${call.path}.${call.endpoint}`);
      return `${result}!`;
    }
    onMissingChild(name) {
      if (name === 'legacy') return { component: UserList };
      if (name === 'retired') return void this.client.notify('That screen is gone.');
      if (name === 'moved') throw new ExtError('NOT_FOUND', 'It has moved.');
      return super.onMissingChild(name);
    }
  }

  const providers = [UserList, Team, AmendedTeam, ReplacedTeam, Company];

  it('take class and item id from their name, and can be amended or replaced in a subclass', async () => {
    const driver = await driverFor(providers);
    const itemOf = async (type) => (await driver.render(type)).config.items[0];
    expect(await itemOf(Team)).toMatchObject({
      type: 'UserList',
      id: 'userList',
      config: { title: 'Users', width: 100 },
    });
    expect((await itemOf(AmendedTeam)).config).toEqual({ title: 'Amended', width: 100 });
    expect(await itemOf(ReplacedTeam)).toMatchObject({
      type: 'ExtComponents.Panel',
      id: 'other',
      config: { title: 'User list' },
    });
  });

  it('get their context validated, with undeclared values dropped', async () => {
    const list = (await (await driverFor(providers)).render(Team)).child('userList');
    expect(list.context).toEqual({ page: 1 });
    Object.assign(list.context, { page: 2, isAdmin: true });
    expect((await list.call('paging')).result).toEqual({ page: 2 });
    list.context.page = 'two';
    await expect(list.call('paging')).rejects.toMatchObject(
      failure('INVALID_INPUT', 'page must be an integer'),
    );
  });

  it('can be built by an endpoint, and then queue calls for themselves', async () => {
    const page = await (await driverFor(providers)).render(Team);
    expect((await page.call('refreshAll')).calls).toEqual([
      { path: ['userList'], method: 'setHtml', args: ['Page 1'] },
    ]);
    await expect(page.call('mistake')).rejects.toMatchObject({
      cause: { message: 'The child "userList" of Team is not a Panel.' },
    });
  });

  it('have their calls intercepted by an ancestor, which may run them or not', async () => {
    const list = (await (await driverFor(providers)).render(Company))
      .child('team')
      .child('userList');
    expect(await list.call('save', 'ann')).toEqual({
      result: 'ANN!',
      calls: [
        { path: ['team', 'userList'], method: 'setTitle', args: ['Saved ANN'] },
        { path: [], method: 'notify', args: ['team/userList.save'] },
      ],
    });
    expect(await list.call('save', 'forbidden')).toEqual({ result: 'not run', calls: [] });
    await expect(list.call('save', 5)).rejects.toMatchObject(
      failure('INVALID_INPUT', 'must be a string'),
    );
  });

  it('that do not exist are left to a hook', async () => {
    const page = await (await driverFor(providers)).render(Company);
    expect((await page.child('legacy').call('save', 'a')).result).toBe('A!');
    expect(await page.child('retired').call('save')).toEqual({
      result: undefined,
      calls: [{ path: [], method: 'notify', args: ['That screen is gone.'] }],
    });
    await expect(page.load('moved')).rejects.toMatchObject(failure('NOT_FOUND', 'It has moved.'));
    await expect(page.child('nope').call('save')).rejects.toMatchObject(
      failure('UNKNOWN_CHILD', 'Company has no child "nope"'),
    );
  });
});
