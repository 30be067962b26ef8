import { Inject, Injectable, Module, Optional, Scope } from '@nestjs/common';
import { INQUIRER, REQUEST } from '@nestjs/core';
import {
  Child,
  Component,
  ComponentSession,
  ComponentState,
  Endpoint,
  ExtComponent,
} from 'nestjs-ext-components';
import { gate, PLATFORMS, startApp } from '../support/app.js';
import { driverFor, failure } from '../support/driver.js';
import { WirePage } from '../support/wire.js';

const USERS = 200;

/** Lets nobody pass until all have arrived, so that every call is under way at once. */
function barrier() {
  const { opened, open } = gate();
  let arrived = 0;
  return () => (++arrived === USERS && open(), opened);
}

@Injectable({ scope: Scope.REQUEST })
class Caller {
  constructor(@Inject(REQUEST) readonly request) {}
}

describe.each(PLATFORMS)('on %s', (platform) => {
  it.each([
    ['singletons', 'NOTHING'],
    ['a request-scoped provider', Caller],
  ])('interleaved users never meet, with a dependency on %s', async (_name, token) => {
    const barriers = [barrier(), barrier(), barrier()];
    const instances = new Set();

    @Component({ defaults: { visitors: [] } })
    class Desk extends ExtComponent {
      private mine: string;
      constructor(
        private readonly session: ComponentSession,
        private readonly state: ComponentState,
        @Inject(token) private readonly caller,
      ) {
        super();
      }
      async configure(config) {
        config.visitors.push(this.user.id);
        await barriers[0]();
      }
      @Endpoint() async work(name: string) {
        instances.add(this).add(this.parent);
        this.mine = name;
        await this.session.set('name', name);
        await this.state.set('name', name);
        await barriers[1]();
        this.client.setTitle(name);
        await barriers[2]();
        const scoped = this.caller?.request.headers['x-user'] ?? name;
        return [
          this.mine,
          this.user.id,
          this.parent.user.id,
          this.options.owner,
          scoped,
          ...this.config.visitors,
          await this.session.get('name'),
          await this.state.get('name'),
        ];
      }
    }

    @Component()
    class Floor extends ExtComponent {
      @Child() desk() {
        return { owner: this.options.owner };
      }
    }

    const app = await startApp({
      platform,
      providers: [Desk, Floor, Caller, { provide: 'NOTHING', useValue: null }],
    });
    const names = Array.from({ length: USERS }, (_, index) => `user${index}`);
    const pages = await Promise.all(
      names.map((name) =>
        WirePage.open(app, `/pages/Floor?options={"owner":"${name}"}`, { 'x-user': name }),
      ),
    );
    const replies = await Promise.all(
      pages.map((page, index) => page.call('desk/work', names[index])),
    );

    expect(replies.map(({ result }) => result)).toEqual(
      names.map((name) => ({
        value: Array(8).fill(name),
        calls: [{ path: ['desk'], method: 'setTitle', args: [name] }],
      })),
    );
    expect(instances.size).toBe(2 * USERS);
  });
});

describe('dependencies', () => {
  @Injectable({ scope: Scope.TRANSIENT })
  class NamedLogger {
    constructor(@Inject(INQUIRER) readonly owner) {}
  }

  @Injectable()
  class Private {
    secret = 'from its own module';
  }

  @Injectable()
  class Careless {
    constructor(readonly session: ComponentSession) {}
  }

  const built = [];

  @Component()
  class Needy extends ExtComponent {
    @Inject(ComponentSession) session: ComponentSession;
    @Inject(Private) service: Private;
    constructor(
      readonly caller: Caller,
      readonly logger: NamedLogger,
      readonly careless: Careless,
      @Optional() @Inject('ABSENT') readonly absent,
    ) {
      super();
      built.push(this.constructor.name);
    }
    @Child(() => Needy) twin() {}
    @Child(() => Needy) unused() {}
    @Endpoint() async report() {
      const twin = await this.child('twin');
      await this.session.set('mine', true);
      return {
        secret: this.service.secret,
        absent: this.absent === undefined,
        sharesRequestScope: twin.caller === this.caller,
        sharesTransient: twin.logger === this.logger,
        inquirer: this.logger.owner.constructor.name,
        twinSession: await twin.session.all(),
      };
    }
    @Endpoint() misuse() {
      return this.careless.session.get('x');
    }
  }

  @Module({ providers: [Needy, Caller, NamedLogger, Private, Careless] })
  class FeatureModule {}

  it('are resolved in the component’s own module, with Nest’s scopes, along the called path only', async () => {
    built.length = 0;
    const driver = await driverFor([], {}, [FeatureModule]);
    expect(built).toEqual([]);
    const page = await driver.render(Needy);
    expect((await page.call('report')).result).toEqual({
      secret: 'from its own module',
      absent: true,
      sharesRequestScope: true,
      sharesTransient: false,
      inquirer: 'Needy',
      twinSession: {},
    });
    expect(built).toHaveLength(3);
  });

  it('give a service no session that all users would share', async () => {
    const page = await (await driverFor([], {}, [FeatureModule])).render(Needy);
    await expect(page.call('misuse')).rejects.toMatchObject({
      ...failure('INTERNAL'),
      cause: { message: expect.stringContaining('belong to one component') },
    });
  });
});
