import {
  BadRequestException,
  Catch,
  ClassSerializerInterceptor,
  Controller,
  createParamDecorator,
  Body,
  Headers,
  Inject,
  Injectable,
  NotFoundException,
  ParseIntPipe,
  Post,
  Res,
  Scope,
  SetMetadata,
  UseFilters,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_GUARD, BaseExceptionFilter, Reflector, REQUEST } from '@nestjs/core';
import { Exclude, Transform } from 'class-transformer';
import { IsInt, IsString } from 'class-validator';
import { Arg, Child, Component, Endpoint, ExtComponent, ExtError } from 'nestjs-ext-components';
import { DirectMethod } from 'nestjs-ext-components/direct';
import { map, tap } from 'rxjs';
import { PLATFORMS, startApp } from '../support/app.js';
import { driverFor, failure } from '../support/driver.js';
import { post, rpc, WirePage } from '../support/wire.js';

let steps = [];
beforeEach(() => void (steps = []));

const guard = (name) => ({ canActivate: () => steps.push(`${name} guard`) > 0 });
const pipe = (name) => ({ transform: (value) => (steps.push(`${name} pipe`), value) });
const interceptor = (name) => ({
  intercept: (_context, next) => (
    steps.push(`${name} before`),
    next.handle().pipe(tap(() => steps.push(`${name} after`)))
  ),
});

const CurrentUser = createParamDecorator(
  (key, context) => context.switchToHttp().getRequest().user[key],
);
const Role = (role) => SetMetadata('role', role);

@Injectable()
class RoleGuard {
  constructor(private readonly reflector: Reflector) {}
  canActivate(context) {
    const role = this.reflector.getAllAndOverride('role', [
      context.getHandler(),
      context.getClass(),
    ]);
    return !role || context.switchToHttp().getRequest().user?.role === role;
  }
}

@Injectable({ scope: Scope.REQUEST })
class ScopedGuard {
  constructor(@Inject(REQUEST) private readonly request) {}
  canActivate() {
    return this.request.user?.id === 'ann';
  }
}

class OutOfStock extends Error {}

@Catch(OutOfStock)
class Recovering {
  catch() {
    return 'recovered';
  }
}

@Catch(OutOfStock)
class Translating {
  catch() {
    throw new ExtError('CONFLICT', 'Translated');
  }
}

@Catch(OutOfStock)
class Answering {
  catch(_error, host) {
    return host.switchToHttp().getResponse().status(404).send({ message: 'None left' });
  }
}

class PriceDto {
  @IsString() name: string;
  @Transform(({ value }) => value * 100) @IsInt() cents: number;
}

class Account {
  name = 'Ann';
  @Exclude() password = 'hunter2';
}

@Component()
@UseGuards(guard('class'))
@UseInterceptors(interceptor('class'))
@UsePipes(pipe('class'))
class Ordered extends ExtComponent {
  @Endpoint()
  @UseGuards(guard('method'))
  @UseInterceptors(interceptor('method'))
  @UsePipes(pipe('method'))
  run(@Arg(pipe('argument')) _value: unknown) {
    steps.push('endpoint');
  }
}

@Component()
class Shop extends ExtComponent {
  @Endpoint() greet(
    @CurrentUser('id') id: string,
    word: string,
    @Headers('x-mood') mood: string,
    @Arg(ParseIntPipe) times: number,
  ) {
    return [id, word, mood, times];
  }
  @Endpoint() @Role('manager') @UseGuards(RoleGuard) discount() {
    return 'base';
  }
  @Endpoint() @UseGuards(ScopedGuard) scoped() {
    return 'allowed';
  }
  @Endpoint()
  @UseInterceptors({ intercept: (_context, next) => next.handle().pipe(map((data) => ({ data }))) })
  wrapped() {
    return 1;
  }
  @Endpoint() @UseFilters(Recovering) recover() {
    throw new OutOfStock();
  }
  @Endpoint() @UseFilters(Translating) translate() {
    throw new OutOfStock();
  }
  @Endpoint() @UseFilters(Answering) answer() {
    throw new OutOfStock();
  }
  @Endpoint() missing() {
    throw new NotFoundException('No such order');
  }
  @Endpoint() crash() {
    throw new Error('SELECT * FROM secrets');
  }
  @Endpoint() price(price: PriceDto) {
    return price;
  }
  @Endpoint() account() {
    return new Account();
  }
  @Endpoint() echo(value: unknown) {
    return value;
  }
  @Endpoint() remember(@Res() response) {
    response.status(500).header('X-Remembered', 'yes').send('a body of its own');
    return 'done';
  }
}

@Component()
class Branch extends Shop {
  discount() {
    return `${super.discount()} and more`;
  }
  greet(...args) {
    return super.greet(...args).reverse();
  }
  @UseGuards(guard('added')) scoped() {
    return super.scoped();
  }
}

@Component()
@Role('manager')
class BackOffice extends ExtComponent {
  @Child() shop() {}
}

@Component()
class Mall extends ExtComponent {
  @Child() backOffice() {}
}

@Controller('rest')
class RestController {
  @Post() create(@Body() price: PriceDto) {
    return price;
  }
}

const providers = [Ordered, Shop, Branch, BackOffice, Mall];
const ann = { user: { id: 'ann', role: 'manager' }, headers: { 'X-Mood': 'calm' } };
const bob = { user: { id: 'bob', role: 'clerk' } };

describe('enhancers on endpoints', () => {
  it('run in a controller’s order, once for each call of a batch', async () => {
    const configure = (app) =>
      app
        .useGlobalGuards(guard('global'))
        .useGlobalInterceptors(interceptor('global'))
        .useGlobalPipes(pipe('global'));
    const page = await WirePage.open(await startApp({ providers, configure }), '/pages/Ordered');
    steps = [];
    await page.send([page.envelope('run', [1]), page.envelope('run', [2])]);
    const once = [
      'global guard',
      'class guard',
      'method guard',
      'global before',
      'class before',
      'method before',
      'global pipe',
      'class pipe',
      'method pipe',
      'argument pipe',
      'endpoint',
      'method after',
      'class after',
      'global after',
    ];
    expect(steps).toEqual([...once, ...once]);
  });

  it('fill decorated parameters, and give the arguments to the others', async () => {
    const page = await (await driverFor(providers)).render(Shop, ann);
    expect((await page.call('greet', 'hello', '3')).result).toEqual(['ann', 'hello', 'calm', 3]);
    await expect(page.call('greet', 'hello', 'many')).rejects.toMatchObject(
      failure('INVALID_INPUT', 'numeric string'),
    );
  });

  it('stay with a method that a subclass overrides', async () => {
    const driver = await driverFor([Branch]);
    const [allowed, refused] = [await driver.render(Branch, ann), await driver.render(Branch, bob)];
    expect((await allowed.call('discount')).result).toBe('base and more');
    expect((await allowed.call('greet', 'hello', '3')).result).toEqual([3, 'calm', 'hello', 'ann']);
    expect([(await allowed.call('scoped')).result, steps]).toEqual(['allowed', ['added guard']]);
    await expect(refused.call('discount')).rejects.toMatchObject(
      failure('FORBIDDEN', 'Branch.discount'),
    );
    await expect(refused.call('scoped')).rejects.toMatchObject(failure('FORBIDDEN'));
  });

  it('are never skipped in silence when Nest has not instantiated one', async () => {
    @Injectable()
    class Base {
      @DirectMethod() @UseGuards(RoleGuard) secret() {}
    }
    class Undecorated extends Base {
      secret() {}
    }
    await expect(driverFor([Undecorated])).rejects.toThrow(
      'Nest has not instantiated RoleGuard, which Undecorated uses',
    );
  });

  it('let a global guard read the metadata of each ancestor', async () => {
    const driver = await driverFor([...providers, { provide: APP_GUARD, useClass: RoleGuard }]);
    const echo = async (visitor) =>
      (await driver.render(Mall, visitor)).child('backOffice').child('shop').call('echo', 1);
    expect((await echo(ann)).result).toBe(1);
    await expect(echo(bob)).rejects.toMatchObject(failure('FORBIDDEN', 'BackOffice'));
  });

  it('include a global guard that is request-scoped', async () => {
    const driver = await driverFor([Shop, { provide: APP_GUARD, useClass: ScopedGuard }]);
    expect((await (await driver.render(Shop, ann)).call('echo', 1)).result).toBe(1);
    await expect(driver.render(Shop, bob)).rejects.toThrow('You may not use Shop');
  });

  it('may change the result, or recover from or translate an error', async () => {
    const page = await (await driverFor(providers)).render(Shop);
    expect((await page.call('wrapped')).result).toEqual({ data: 1 });
    expect((await page.call('recover')).result).toBe('recovered');
    await expect(page.call('translate')).rejects.toMatchObject(failure('CONFLICT', 'Translated'));
  });
});

describe.each(PLATFORMS)('the host application, on %s', (platform) => {
  async function openShop(configure?) {
    const app = await startApp({ providers, controllers: [RestController], platform, configure });
    return { app, page: await WirePage.open(app, '/pages/Shop') };
  }
  const values = (replies) => replies.map((reply) => reply.result?.value ?? reply.code);

  it('logs an unexpected error under the id that is all the browser gets', async () => {
    const { app, page } = await openShop();
    const reply = await page.call('crash');
    expect(JSON.stringify(reply)).not.toMatch(/SELECT|pipeline\.spec/);
    expect(app.logged).toEqual([
      expect.stringMatching(new RegExp(`${reply.data.id}.*SELECT \\* FROM secrets`, 's')),
    ]);
  });

  it('keeps the wire when a filter or an endpoint writes to the response', async () => {
    const { page } = await openShop();
    const { status, headers, body } = await post(
      page.router,
      ['answer', 'remember', 'account'].map((name) => page.envelope(name)),
      page.headers,
    );
    expect([status, headers.get('x-remembered')]).toEqual([200, 'yes']);
    expect(body).toMatchObject([
      failure('NOT_FOUND', 'None left'),
      { result: { value: 'done' } },
      { type: 'rpc' },
    ]);
  });

  it.each([
    ['Nest’s own', (app) => new BaseExceptionFilter(app.getHttpAdapter())],
    [
      'a talkative one',
      () => ({
        catch: (error, host) =>
          void host
            .switchToHttp()
            .getResponse()
            .status(error.getStatus?.() ?? 500)
            .send({ message: error.message, stack: error.stack }),
      }),
    ],
  ])('keeps the wire and its secrets under a catch-all filter: %s', async (_name, filter) => {
    const { page } = await openShop((app) => app.useGlobalFilters(filter(app)));
    const replies = await page.send([
      page.envelope('crash'),
      page.envelope('missing'),
      page.envelope('price', [{}]),
      page.envelope('echo', [1]),
    ]);
    expect(values(replies)).toEqual(['INTERNAL', 'NOT_FOUND', 'INVALID_INPUT', 1]);
    expect(replies[2].data.errors).toHaveProperty('name');
    expect(JSON.stringify(replies)).not.toContain('SELECT');
  });

  it.each(['outside', 'inside'])(
    'keeps its response envelope to itself, %s a serializer that still applies',
    async (position) => {
      const envelope = {
        intercept: (_context, next) =>
          next.handle().pipe(map((data) => ({ ok: true, data: data ?? null }))),
      };
      const both = [envelope, new ClassSerializerInterceptor(new Reflector())];
      const { app, page } = await openShop((nest) =>
        nest.useGlobalInterceptors(...(position === 'outside' ? both : both.reverse())),
      );
      for (const value of [5, true, 'text', [1], { data: 1 }, null, undefined]) {
        expect(
          (await page.call('echo', ...(value === undefined ? [] : [value]))).result.value,
        ).toEqual(value);
      }
      expect((await page.call('account')).result.value).toEqual({ name: 'Ann' });
      expect((await post(`${app.url}/rest`, { name: 'a' })).body).toEqual({
        ok: true,
        data: { name: 'a' },
      });
    },
  );

  it('validates DTOs with no pipe of its own', async () => {
    const { page } = await openShop();
    expect((await page.call('price', { name: 'Tea', cents: 2 })).result.value).toEqual({
      name: 'Tea',
      cents: 200,
    });
    expect(await page.call('price')).toMatchObject(
      failure('INVALID_INPUT', 'name must be a string'),
    );
  });

  it('has its ValidationPipe replace the built-in one, with errors still by field', async () => {
    const validation = new ValidationPipe({
      transform: true,
      whitelist: true,
      exceptionFactory: () => new BadRequestException('Bad'),
    });
    const { app, page } = await openShop((nest) => nest.useGlobalPipes(validation));
    expect((await page.call('price', { name: 'Tea', cents: 2, extra: 1 })).result.value).toEqual({
      name: 'Tea',
      cents: 200,
    });
    expect((await page.call('price', { name: 1, cents: 2 })).data).toEqual({
      errors: { name: ['name must be a string'] },
    });
    expect(await post(`${app.url}/rest`, {})).toMatchObject({
      status: 400,
      body: { message: 'Bad' },
    });
  });

  it('keeps its own body limit, which does not apply to calls', async () => {
    const small = (nest) =>
      platform === 'express'
        ? nest.useBodyParser('json', { limit: 100 })
        : nest.useBodyParser('application/json', { bodyLimit: 100 });
    const { app, page } = await openShop(small);
    const name = 'x'.repeat(200);
    expect((await page.call('echo', name)).result.value).toBe(name);
    expect((await post(`${app.url}/rest`, { name })).status).toBe(413);
    expect((await post(`${app.url}/rest`, { name: 'a' })).status).toBe(201);
  });

  it('has the routes under its global prefix, unless told otherwise', async () => {
    const configure = (nest) => nest.setGlobalPrefix('v1');
    const under = await startApp({ providers, platform, configure });
    const beside = await startApp({
      providers,
      platform,
      configure,
      options: { useGlobalPrefix: false },
    });
    expect((await WirePage.open(under, '/v1/pages/Shop')).router).toBe(
      `${under.url}/v1/ext/api/router`,
    );
    const page = await WirePage.open(beside, '/v1/pages/Shop');
    expect([page.router, (await page.call('echo', 1)).result.value]).toEqual([
      `${beside.url}/ext/api/router`,
      1,
    ]);
  });

  it('has no routes when they are switched off', async () => {
    const { url } = await startApp({ providers, platform, options: { routes: false } });
    expect((await fetch(`${url}/ext/api`)).status).toBe(404);
    expect((await post(`${url}/ext/api/router`, rpc('A', 'b'))).status).toBe(404);
  });
});
