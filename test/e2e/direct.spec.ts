import { Body, Inject, Injectable, ParseIntPipe, Scope, UploadedFiles } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { Type } from 'class-transformer';
import { IsInt, IsString, ValidateNested } from 'class-validator';
import {
  Arg,
  DirectAction,
  DirectMetadata,
  DirectMethod,
  DirectModule,
} from 'nestjs-ext-components/direct';
import express from 'express';
import { of } from 'rxjs';
import { parse as parseYaml } from 'yaml';
import { PLATFORMS, serve } from '../support/app.js';
import { failure } from '../support/driver.js';
import { post, rpc } from '../support/wire.js';

class LineDto {
  @IsInt() quantity: number;
}

class OrderDto {
  @IsString() customer: string;
  @ValidateNested() @Type(() => LineDto) lines: LineDto[];
}

@Injectable()
class Maths {
  @DirectMethod() add(a: number, b: number) {
    return a + b;
  }
  @DirectMethod({ name: 'sum', len: 3 }) total(...numbers: number[]) {
    return numbers.reduce((a, b) => a + b, 0);
  }
  @DirectMethod() power(base: number, exponent: number = 2) {
    return base ** exponent;
  }
  @DirectMethod({ batched: false }) echo(value: unknown) {
    return value;
  }
  helper() {
    return 'not published';
  }
}

@DirectAction('Shop.Orders')
class OrderService {
  @DirectMethod() place(order: OrderDto) {
    return order instanceof OrderDto && order.lines[0] instanceof LineDto;
  }
  @DirectMethod({ params: ['id'] }) find(@Body('id', ParseIntPipe) id: number) {
    return id;
  }
  @DirectMethod({ params: [], strict: false, metadata: { len: 1 } }) search(
    query: object,
    @DirectMetadata() metadata: string[],
  ) {
    return [query, metadata];
  }
  @DirectMethod() convert(@Arg(ParseIntPipe) id: number, when: Date, big: bigint) {
    return of({ id, year: when.getUTCFullYear(), big: big + 1n });
  }
  @DirectMethod({ formHandler: true }) attach(@UploadedFiles() files) {
    return files.map(({ fieldname, size }) => [fieldname, size]);
  }
  @DirectMethod() circular() {
    const loop = {};
    return Object.assign(loop, { loop });
  }
}

@DirectAction()
@Injectable({ scope: Scope.REQUEST })
class Visitor {
  constructor(@Inject(REQUEST) private readonly request) {}
  @DirectMethod() name() {
    return this.request.headers['x-user'];
  }
}

const providers = [Maths, OrderService, Visitor, { provide: 'nothing', useValue: null }];
const start = (options?, setup?) =>
  serve({ imports: [DirectModule.forRoot(options)], providers }, setup);

describe.each(PLATFORMS)('Ext Direct on %s', (platform) => {
  let app, router;
  const send = async (body, headers?) => (await post(router, body, headers)).body;
  beforeAll(async () => {
    app = await start({}, { platform });
    router = `${app.url}/ext/api/router`;
  });

  describe('the descriptor', () => {
    const expected = {
      type: 'remoting',
      url: '/ext/api/router',
      maxRetries: 0,
      bufferLimit: 200,
      actions: {
        Maths: [
          { name: 'add', len: 2 },
          { name: 'sum', len: 3 },
          { name: 'power', len: 2 },
          { name: 'echo', len: 1, batched: false },
        ],
        'Shop.Orders': [
          { name: 'place', len: 1 },
          { name: 'find', params: ['id'] },
          { name: 'search', params: [], strict: false, metadata: { len: 1 } },
          { name: 'convert', len: 3 },
          { name: 'attach', formHandler: true },
          { name: 'circular', len: 0 },
        ],
        Visitor: [{ name: 'name', len: 0 }],
      },
    };

    it('is JSON, or YAML on request', async () => {
      expect(await (await fetch(`${app.url}/ext/api`)).json()).toEqual(expected);
      const yaml = await fetch(`${app.url}/ext/api`, { headers: { accept: 'text/x-yaml' } });
      expect(yaml.headers.get('content-type')).toContain('text/x-yaml');
      const text = await yaml.text();
      expect(text).toMatch(/^type: remoting/);
      expect(parseYaml(text)).toEqual(expected);
    });

    it('is also a script', async () => {
      const Ext = { app: {}, namespace() {} };
      new Function('Ext', await (await fetch(`${app.url}/ext/api/src`)).text())(Ext);
      expect(Ext.app.REMOTING_API).toMatchObject(expected);
    });

    it('follows changed paths and a namespace', async () => {
      const { url } = await start(
        { prefix: '', namespace: 'App', paths: { descriptor: 'remoting.json', router: 'rpc' } },
        { platform },
      );
      expect(await (await fetch(`${url}/remoting.json`)).json()).toMatchObject({
        url: '/rpc',
        namespace: 'App',
      });
      expect((await post(`${url}/rpc`, rpc('Maths', 'add', [1, 2]))).body.result).toBe(3);
    });
  });

  describe('calls', () => {
    it('answers one call with one reply', async () => {
      expect(await send(rpc('Maths', 'add', [3, 2], 7))).toEqual({
        type: 'rpc',
        tid: 7,
        action: 'Maths',
        method: 'add',
        result: 5,
      });
    });

    it.each([
      [rpc('Maths', 'sum', [1, 2, 3]), 6],
      [rpc('Maths', 'power', [3]), 9],
      [rpc('Maths', 'power', [3, null]), 9],
      [rpc('Shop.Orders', 'place', [{ customer: 'Ann', lines: [{ quantity: 1 }] }]), true],
      [rpc('Shop.Orders', 'find', { id: '12' }), 12],
      [{ ...rpc('Shop.Orders', 'search', { any: 1 }), metadata: ['m'] }, [{ any: 1 }, ['m']]],
      [
        rpc('Shop.Orders', 'convert', ['4', '2024-03-05T00:00:00Z', '9007199254740993']),
        { id: 4, year: 2024, big: '9007199254740994' },
      ],
    ])('answers %j', async (call, result) => {
      expect((await send(call)).result).toEqual(result);
    });

    it('gives a request-scoped provider its request', async () => {
      const names = await Promise.all(
        ['ann', 'bob'].map((user) => send(rpc('Visitor', 'name'), { 'x-user': user })),
      );
      expect(names.map(({ result }) => result)).toEqual(['ann', 'bob']);
    });

    it('takes a body far larger than the application’s own parser would', async () => {
      const text = 'x'.repeat(3_000_000);
      expect((await send(rpc('Maths', 'echo', [text]))).result).toHaveLength(text.length);
    });
  });

  describe('a bad call', () => {
    const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));

    it.each([
      [null, 'BAD_REQUEST', 'must be an object'],
      [[], 'BAD_REQUEST', 'must be an object'],
      [{ action: 'Maths', method: 'add' }, 'BAD_REQUEST', '"tid"'],
      [rpc({} as never, 'add'), 'BAD_REQUEST', '"action"'],
      [rpc('Maths', ''), 'BAD_REQUEST', '"method"'],
      [{ ...rpc('Maths', 'add'), type: 'event' }, 'BAD_REQUEST', '"type"'],
      [
        rpc('Maths', 'echo', [JSON.parse('{"__proto__":{"admin":true}}')]),
        'BAD_REQUEST',
        '__proto__',
      ],
      [rpc('Maths', 'echo', nested(33)), 'LIMIT_EXCEEDED', '32 (limits.nesting)'],
      [rpc('Nope', 'add'), 'UNKNOWN_METHOD', '"Nope"'],
      [rpc('__proto__', 'toString'), 'UNKNOWN_METHOD', '"__proto__"'],
      [rpc('Maths', 'constructor'), 'UNKNOWN_METHOD', '"constructor"'],
      [rpc('Maths', 'toString'), 'UNKNOWN_METHOD', '"toString"'],
      [rpc('Maths', 'helper'), 'UNKNOWN_METHOD', '"helper"'],
      [rpc('Maths', 'total', [1]), 'UNKNOWN_METHOD', '"total"'],
      [rpc('Maths', 'add', [1]), 'INVALID_INPUT', 'takes 2 argument(s), but got 1'],
      [rpc('Maths', 'add', [1, 2, 3]), 'INVALID_INPUT', 'takes 2 argument(s), but got 3'],
      [rpc('Maths', 'add', { a: 1 }), 'INVALID_INPUT', 'as an array'],
      [rpc('Maths', 'add', [1, '2']), 'INVALID_INPUT', 'Argument 2 of Maths.add must be a number'],
      [rpc('Maths', 'sum', [1, 2, {}]), 'INVALID_INPUT', 'must be a number'],
      [rpc('Shop.Orders', 'find', { id: 1, extra: 2 }), 'INVALID_INPUT', 'no argument "extra"'],
      [rpc('Shop.Orders', 'convert', ['1', 'someday', '1']), 'INVALID_INPUT', 'must be a date'],
      [rpc('Shop.Orders', 'place', ['text']), 'INVALID_INPUT', 'OrderDto must be an object'],
      [
        rpc('Shop.Orders', 'place', [{ customer: 'Ann', isPaid: true }]),
        'INVALID_INPUT',
        'isPaid should not exist',
      ],
      [rpc('Shop.Orders', 'attach', {}), 'INVALID_INPUT', 'takes a form post'],
      [rpc('Shop.Orders', 'circular'), 'INTERNAL', 'Unexpected error'],
    ])('%j gets %s, and the rest of its batch runs', async (call, code, message) => {
      const { status, body } = await post(router, [
        rpc('Maths', 'add', [1, 1], 'a'),
        call,
        rpc('Maths', 'add', [2, 2], 'b'),
      ]);
      expect(status).toBe(200);
      expect(body).toMatchObject([
        { tid: 'a', result: 2 },
        { type: 'exception', ...failure(code, message) },
        { tid: 'b', result: 4 },
      ]);
    });

    it('may nest up to the limit', async () => {
      expect((await send(rpc('Maths', 'echo', nested(32)))).result).toEqual(nested(31));
    });

    it('gets the messages of an invalid DTO by field', async () => {
      const { data } = await send(
        rpc('Shop.Orders', 'place', [{ customer: 1, lines: [{ quantity: 'many' }] }]),
      );
      expect(data.errors).toEqual({
        customer: ['customer must be a string'],
        'lines.0.quantity': ['quantity must be an integer number'],
      });
    });
  });

  describe('a bad request', () => {
    const add = rpc('Maths', 'add', [1, 1]);
    const multipart = { 'content-type': 'multipart/form-data; boundary=b' };

    it.each([
      ['malformed JSON', '{"tid":', {}, 400, 'BAD_REQUEST', 'not valid JSON'],
      ['no body', '', {}, 400, 'BAD_REQUEST', 'not valid JSON'],
      ['an empty batch', [], {}, 400, 'BAD_REQUEST', 'no call'],
      [
        'another media type',
        add,
        { 'content-type': 'text/plain' },
        400,
        'BAD_REQUEST',
        'text/plain',
      ],
      [
        'multipart without a boundary',
        'x',
        { 'content-type': 'multipart/form-data' },
        400,
        'BAD_REQUEST',
        'Boundary',
      ],
      [
        'truncated multipart',
        '--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\nxx',
        multipart,
        400,
        'BAD_REQUEST',
        'end of form',
      ],
      [
        'too many calls',
        Array(201).fill(add),
        {},
        413,
        'LIMIT_EXCEEDED',
        '200 (limits.batchCalls)',
      ],
      [
        'too large a body',
        `"${'x'.repeat(5 * 1024 * 1024)}"`,
        {},
        413,
        'LIMIT_EXCEEDED',
        '5242880 (limits.bodyBytes)',
      ],
      ['another site', add, { 'sec-fetch-site': 'cross-site' }, 403, 'CROSS_SITE', 'another site'],
      [
        'a sibling site',
        add,
        { 'sec-fetch-site': 'same-site', origin: 'http://a.localhost' },
        403,
        'CROSS_SITE',
        'a.localhost',
      ],
      [
        'another origin',
        add,
        { origin: 'https://evil.example' },
        403,
        'CROSS_SITE',
        'evil.example',
      ],
      ['an opaque origin', add, { origin: 'null' }, 403, 'CROSS_SITE', 'null'],
    ])(
      'with %s is refused, and the server carries on',
      async (_name, body, headers, status, code, message) => {
        expect(await post(router, body, headers)).toMatchObject({
          status,
          body: { type: 'exception', ...failure(code, message) },
        });
        expect((await send(add)).result).toBe(2);
      },
    );

    it('survives nesting far too deep to walk', async () => {
      const body = `{"tid":1,"action":"Maths","method":"echo","data":${'['.repeat(200_000)}${']'.repeat(200_000)}}`;
      expect(await send(body)).toMatchObject(failure('LIMIT_EXCEEDED', 'nesting'));
    });

    it('is not one from the same or a trusted origin, or at the limit', async () => {
      expect((await send(add, { origin: app.url })).result).toBe(2);
      expect(await send(Array(200).fill(add))).toHaveLength(200);
      const trusting = await start({ trustedOrigins: ['https://partner.example'] }, { platform });
      const { body } = await post(`${trusting.url}/ext/api/router`, add, {
        origin: 'https://partner.example',
        'sec-fetch-site': 'cross-site',
      });
      expect(body.result).toBe(2);
    });
  });

  describe('an upload', () => {
    async function upload(sizes, note = '', field?: string) {
      const { url } = await start({ limits: { uploadBytes: 1000, bodyBytes: 1000 } }, { platform });
      const body = new FormData();
      sizes.forEach((size, index) =>
        body.append(field ?? `file${index}`, new Blob(['x'.repeat(size)]), 'a.txt'),
      );
      Object.entries({
        note,
        extTID: '3',
        extAction: 'Shop.Orders',
        extMethod: 'attach',
        extType: 'rpc',
      }).forEach(([name, value]) => body.append(name, value));
      const response = await fetch(`${url}/ext/api/router`, { method: 'POST', body });
      return { status: response.status, ...(await response.json()) };
    }

    it('arrives whole up to the limit', async () => {
      expect(await upload([400, 600])).toMatchObject({
        tid: 3,
        result: [
          ['file0', 400],
          ['file1', 600],
        ],
      });
    });

    it('over a limit is refused in the reply to its call', async () => {
      expect(await upload([400, 601])).toMatchObject({
        status: 200,
        tid: 3,
        ...failure('LIMIT_EXCEEDED', 'uploadBytes'),
      });
      expect(await upload([1], 'x'.repeat(1001))).toMatchObject({
        status: 200,
        tid: 3,
        ...failure('LIMIT_EXCEEDED', 'bodyBytes'),
      });
    });

    it('passes over a file that belongs to no field', async () => {
      expect((await upload([1], '', '')).result).toEqual([]);
    });

    it('cannot hold any number of empty files', async () => {
      expect(await upload(Array(22).fill(0))).toMatchObject({
        tid: 3,
        ...failure('LIMIT_EXCEEDED', 'bodyBytes'),
      });
    });

    it('far over the limit is refused unread', async () => {
      expect(await upload([500_000])).toMatchObject({
        status: 413,
        ...failure('LIMIT_EXCEEDED', 'uploadBytes'),
      });
    });
  });
});

it('works mounted inside an Express application whose parsers come first', async () => {
  const { app } = await start();
  const outer = express()
    .use(express.json(), express.urlencoded())
    .use('/mounted', app.getHttpAdapter().getInstance());
  const server = await new Promise((resolve) => {
    const listening = outer.listen(0, '127.0.0.1', () => resolve(listening));
  });
  try {
    const origin = `http://127.0.0.1:${server.address().port}`;
    const { url } = await (await fetch(`${origin}/mounted/ext/api`)).json();
    expect(url).toBe('/mounted/ext/api/router');
    expect((await post(origin + url, rpc('Maths', 'add', [1, 2]))).body.result).toBe(3);
    const form = { 'content-type': 'application/x-www-form-urlencoded' };
    expect(
      (await post(origin + url, 'extTID=4&extAction=Shop.Orders&extMethod=attach', form)).body,
    ).toMatchObject({ tid: 4, result: [] });
  } finally {
    server.close().closeAllConnections();
  }
});

describe('start-up', () => {
  const startWith = (provider, options?) =>
    serve({ imports: [DirectModule.forRoot(options)], providers: [Maths, provider] });

  it('stops at a name that is published twice', async () => {
    @DirectAction('Maths')
    class Rival {
      @DirectMethod() add() {}
    }
    await expect(startWith(Rival)).rejects.toThrow('Maths.add is published twice');
  });

  it('stops at a method with two kinds of arguments', async () => {
    @DirectAction()
    class Confused {
      @DirectMethod({ len: 0, formHandler: true }) both() {}
    }
    await expect(startWith(Confused)).rejects.toThrow('Confused.both may have only one of');
  });

  it('stops at a limit that is no number', async () => {
    await expect(startWith(OrderService, { limits: { bodyBytes: '5mb' } })).rejects.toThrow(
      'limits.bodyBytes',
    );
  });
});
