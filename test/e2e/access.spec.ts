import { Injectable, UnauthorizedException, UseGuards } from '@nestjs/common';
import { AuthGuard, PassportStrategy } from '@nestjs/passport';
import {
  Action,
  Child,
  child,
  Component,
  Endpoint,
  ExtComponent,
  html,
} from 'nestjs-ext-components';
import { Strategy } from 'passport-http-bearer';
import { PLATFORMS, startApp, useApp } from '../support/app.js';
import { driverFor, failure } from '../support/driver.js';
import { jsonBlocks, post, rpc, WirePage } from '../support/wire.js';

const ran = [];
beforeEach(() => void (ran.length = 0));

@Injectable()
class AdminGuard {
  canActivate(context) {
    return context.switchToHttp().getRequest().user?.id === 'admin';
  }
}

@Injectable()
class BearerStrategy extends PassportStrategy(Strategy) {
  validate(token) {
    if (!token.startsWith('key-')) throw new UnauthorizedException();
    return { id: token.slice(4) };
  }
}

@Component()
class Leaf extends ExtComponent {
  @Endpoint() touch() {
    ran.push('touch');
    return { user: this.user?.id, ...this.options };
  }
  helper() {}
}

@Component({ defaults: { items: [child('leaf')] } })
@UseGuards(AdminGuard)
class Vault extends ExtComponent {
  configure() {
    ran.push('configure');
  }
  @Child() leaf() {}
  @Endpoint() open() {}
}

@Component()
class SubVault extends Vault {}

@Component()
class Lobby extends ExtComponent {
  configure(config) {
    config.items = [
      child('leaf', { limited: true }),
      child('vault'),
      { excluded: true, items: [child('tucked'), child(Leaf, { itemId: 'inline' })] },
      child('hidden', { excluded: false }),
    ];
  }
  @Child() leaf() {}
  @Child() vault() {}
  @Child(() => Leaf) tucked() {}
  @Child(() => Leaf) hidden() {
    return { excluded: true };
  }
  @Action() purge() {
    return { endpoint: 'purgeAll', excluded: this.user?.id !== 'admin' };
  }
  @Endpoint() purgeAll() {
    return 'purged';
  }
  @Endpoint() peek() {
    return this.child('vault').then(() => 'built');
  }
}

@Component()
@UseGuards(AuthGuard('bearer'))
class Members extends Leaf {
  @Child() leaf() {}
}

@Component()
class Mixed extends Leaf {
  @Endpoint() @UseGuards(AuthGuard('bearer')) whoAmI() {
    return this.user.id;
  }
}

const providers = [Leaf, Vault, SubVault, Lobby, Members, Mixed, BearerStrategy];
const admin = { user: { id: 'admin' } };
const guest = { user: { id: 'guest' } };

describe('a component’s guards', () => {
  it('cover its rendering, and that of its subclasses, before any of its code runs', async () => {
    const driver = await driverFor(providers);
    await expect(driver.render(Vault, guest)).rejects.toThrow('You may not use Vault');
    await expect(driver.render(SubVault, guest)).rejects.toThrow('You may not use SubVault');
    expect(ran).toEqual([]);
    expect((await driver.render(Vault, admin)).children).toEqual(['leaf']);
  });

  it('leave it out of a layout for a user whom they refuse', async () => {
    const driver = await driverFor(providers);
    expect((await driver.render(Lobby, guest)).children).toEqual(['leaf']);
    expect((await driver.render(Lobby, admin)).children).toEqual(['leaf', 'vault']);
  });

  it('cover its loading, its endpoints, its descendants and its being built by a parent', async () => {
    const page = await (await driverFor(providers)).render(Lobby, guest);
    const vault = page.child('vault');
    for (const attempt of [
      () => page.load('vault'),
      () => vault.call('open'),
      () => vault.call('nope'),
      () => vault.load('leaf'),
      () => vault.child('leaf').call('touch'),
      () => page.call('peek'),
    ]) {
      await expect(attempt()).rejects.toMatchObject(failure('FORBIDDEN', 'Vault'));
    }
    expect(ran).toEqual([]);
  });
});

describe('what the UI hides', () => {
  it.each(['hidden', 'tucked', 'inline'])(
    'the excluded child "%s" can be neither called nor loaded',
    async (name) => {
      const page = await (await driverFor(providers)).render(Lobby);
      for (const itemId of [undefined, 'other']) {
        await expect(page.child(name, { itemId }).call('touch')).rejects.toMatchObject(
          failure('UNKNOWN_CHILD', name),
        );
        await expect(page.load(name, { itemId })).rejects.toMatchObject(
          failure('UNKNOWN_CHILD', name),
        );
      }
    },
  );

  it('options from the layout hold whatever item id the browser picks', async () => {
    const page = await (await driverFor(providers)).render(Lobby);
    expect((await page.child('leaf', { itemId: 'other' }).call('touch')).result).toEqual({
      limited: true,
    });
  });

  it('an endpoint is closed when its action is excluded', async () => {
    const driver = await driverFor(providers);
    await expect((await driver.render(Lobby, guest)).call('purgeAll')).rejects.toMatchObject(
      failure('FORBIDDEN', 'purgeAll'),
    );
    expect((await (await driver.render(Lobby, admin)).call('purgeAll')).result).toBe('purged');
  });
});

describe.each(PLATFORMS)('on %s', (platform) => {
  const app = useApp({
    providers,
    platform,
    body: async (page) => html`${await page.embed(Members)}${await page.embed(Leaf)}`,
  });
  const bearer = (name) => ({ authorization: `Bearer key-${name}` });

  describe('a stock Passport guard', () => {
    it('guards the page, and identifies the user for the component and its descendants', async () => {
      await expect(WirePage.open(app, '/pages/Members')).rejects.toThrow(/^401/);
      const page = await WirePage.open(app, '/pages/Members', bearer('ann'));
      expect((await page.call('touch')).result.value).toEqual({ user: 'ann' });
      expect((await page.call('leaf/touch')).result.value).toEqual({ user: 'ann' });
    });

    it('leaves the page powerless for another user, or for none', async () => {
      const page = await WirePage.open(app, '/pages/Members', bearer('ann'));
      expect(await page.send(page.envelope('touch'), bearer('bob'))).toMatchObject(
        failure('SESSION_EXPIRED', 'another user'),
      );
      expect(await page.send(page.envelope('leaf/touch'), { authorization: '' })).toMatchObject(
        failure('SESSION_EXPIRED', 'has none'),
      );
      expect(ran).toEqual([]);
    });

    it('guards one call of a batch, and its user stays within that call', async () => {
      const page = await WirePage.open(app, '/pages/Mixed');
      const batch = () => ['whoAmI', 'touch'].map((name) => page.envelope(name));
      expect(await page.send(batch())).toMatchObject([failure('UNAUTHENTICATED'), { type: 'rpc' }]);
      expect((await page.send(batch(), bearer('ann'))).map(({ result }) => result.value)).toEqual([
        'ann',
        {},
      ]);
    });

    it('does not bind an unguarded root on the same page to its user', async () => {
      const page = await WirePage.open(app, '/custom', bearer('ann'));
      const [, { token }] = jsonBlocks(page.html, 'data-ext-embedding');
      expect(await page.send(page.envelope('touch', [], { token }))).toMatchObject({ type: 'rpc' });
    });
  });

  describe('a page token', () => {
    it('hides the options, and is tied to a cookie that scripts cannot read', async () => {
      const response = await fetch(`${app.url}/pages/Leaf?options={"scope":"confidential"}`);
      const [{ token }] = jsonBlocks(await response.text(), 'data-ext-embedding');
      expect(
        token
          .split('.')
          .map((part) => Buffer.from(part, 'base64url').toString())
          .join(),
      ).not.toContain('confidential');
      expect(response.headers.get('set-cookie')).toMatch(
        /^ext_browser=[\w-]{22}; Path=\/; HttpOnly; SameSite=Lax$/,
      );
      expect(response.headers.get('cache-control')).toBe('no-store');
    });

    it('is refused when altered, made up, or sealed by another application', async () => {
      const page = await WirePage.open(app, '/pages/Leaf');
      const foreign = await WirePage.open(
        await startApp({ providers }),
        '/pages/Leaf',
        page.headers,
      );
      const parts = page.embedding.token.split('.');
      const altered = parts
        .with(3, (parts[3][0] === 'A' ? 'B' : 'A') + parts[3].slice(1))
        .join('.');
      for (const token of [altered, '', 'a.b.c.d.e', foreign.embedding.token]) {
        expect(await page.send(page.envelope('touch', [], { token }))).toMatchObject(
          failure('INVALID_TOKEN', 'altered'),
        );
      }
      expect(ran).toEqual([]);
    });

    it('is refused from another browser, and after the user changes', async () => {
      const page = await WirePage.open(app, '/pages/Leaf', { 'x-user': 'ann' });
      const stranger = await WirePage.open(app, '/pages/Leaf', { 'x-user': 'ann' });
      expect(await page.send(page.envelope('touch'), stranger.headers)).toMatchObject(
        failure('SESSION_EXPIRED', 'another browser'),
      );
      expect(await page.send(page.envelope('touch'), { 'x-user': 'bob' })).toMatchObject(
        failure('SESSION_EXPIRED', 'another user'),
      );
      expect(ran).toEqual([]);
      expect((await page.call('touch')).result.value).toEqual({ user: 'ann' });
    });
  });

  it.each([
    [{ endpoint: 'constructor' }, 'UNKNOWN_METHOD', '"constructor"'],
    [{ endpoint: '__proto__' }, 'UNKNOWN_METHOD', '"__proto__"'],
    [{ endpoint: 'configure' }, 'UNKNOWN_METHOD', '"configure"'],
    [{ endpoint: 'vault' }, 'UNKNOWN_METHOD', '"vault"'],
    [{ endpoint: 'purge' }, 'UNKNOWN_METHOD', '"purge"'],
    [{ path: [{ name: 'leaf' }], endpoint: 'helper' }, 'UNKNOWN_METHOD', '"helper"'],
    [{ path: [{ name: 'constructor' }] }, 'UNKNOWN_CHILD', '"constructor"'],
    [{ path: [{ name: 'Leaf' }] }, 'UNKNOWN_CHILD', '"Leaf"'],
    [{ path: [{ name: 'leaf', id: 'a__b' }] }, 'BAD_REQUEST', 'item id'],
    [{ path: ['leaf'] }, 'BAD_REQUEST', 'step'],
    [{ path: 'leaf' }, 'BAD_REQUEST', '"path"'],
    [{ token: 7 }, 'BAD_REQUEST', '"token"'],
    [{ endpoint: ['peek'] }, 'BAD_REQUEST', '"endpoint"'],
    [{ args: {} }, 'BAD_REQUEST', '"args"'],
    [{ args: [1] }, 'INVALID_INPUT', 'takes 0 argument(s)'],
    [{ context: [] }, 'BAD_REQUEST', '"context"'],
    [{ context: { limited: false } }, 'INVALID_INPUT', 'declares no DTO'],
  ])(
    'a hand-made call with %j gets %s, and the rest of its batch runs',
    async (data, code, message) => {
      const page = await WirePage.open(app, '/pages/Lobby');
      const replies = await page.send([
        page.envelope('peek', [], data),
        page.envelope('leaf/touch'),
      ]);
      expect(replies).toMatchObject([
        failure(code, message),
        { result: { value: { limited: true } } },
      ]);
    },
  );

  it('takes no class and no option from the browser', async () => {
    const page = await WirePage.open(app, '/pages/Lobby');
    const step = { name: 'leaf', component: 'Vault', options: { limited: false } };
    expect(
      (await page.send(page.envelope('touch', [], { path: [step], options: step.options }))).result
        .value,
    ).toEqual({ limited: true });
  });

  it('puts the routes and the pages behind the module’s own guards', async () => {
    const guarded = await startApp({
      providers,
      platform,
      options: { guards: [AuthGuard('bearer')] },
    });
    for (const path of ['/ext/api', '/ext/api/src', '/pages/Leaf'])
      expect((await fetch(guarded.url + path)).status).toBe(401);
    expect(await post(`${guarded.url}/ext/api/router`, rpc('A', 'b'))).toMatchObject({
      status: 401,
      body: failure('UNAUTHENTICATED'),
    });
    const page = await WirePage.open(guarded, '/pages/Leaf', bearer('ann'));
    expect((await page.call('touch')).result.value).toEqual({ user: 'ann' });
  });
});

describe('secrets and lifetimes', () => {
  const [older, newer] = ['o'.repeat(32), 'n'.repeat(32)];

  it('lets any node answer that has the page’s secret', async () => {
    const page = await WirePage.open(
      await startApp({ providers, options: { secret: older } }),
      '/pages/Leaf?options={"n":1}',
    );
    const other = await startApp({ providers, options: { secret: [newer, older] } });
    expect(
      (await post(`${other.url}/ext/api/router`, page.envelope('touch'), page.headers)).body.result
        .value,
    ).toEqual({ n: 1 });
  });

  it('expires a page', async () => {
    const page = await (await driverFor(providers, { pageLifetime: 0 })).render(Leaf);
    await expect(page.call('touch')).rejects.toMatchObject(
      failure('SESSION_EXPIRED', 'has expired'),
    );
  });

  it('refuses a user whom it cannot tell from others, unless told how', async () => {
    const user = { email: 'ann@example.com' };
    await expect((await driverFor(providers)).render(Leaf, { user })).rejects.toThrow('"userId"');
    const page = await (
      await driverFor(providers, { userId: (request) => request.user.email })
    ).render(Leaf, { user });
    await expect(
      page.as({ user: { email: 'bob@example.com' } }).call('touch'),
    ).rejects.toMatchObject(failure('SESSION_EXPIRED'));
  });
});
