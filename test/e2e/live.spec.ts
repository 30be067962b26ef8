import { Readable } from 'node:stream';
import { Injectable, StreamableFile, UseGuards } from '@nestjs/common';
import { Component, Endpoint, ExtComponent, LiveEvents } from 'nestjs-ext-components';
import { PLATFORMS, startApp, useApp } from '../support/app.js';
import { eventually } from '../support/browser.js';
import { cursorOf, WireStream } from '../support/events.js';
import { JSON_HEADERS, post, WirePage } from '../support/wire.js';

const banned = new Set<string>();

@Injectable()
class NotBanned {
  canActivate(context) {
    context.switchToHttp().getResponse().header('X-Checked', 'yes');
    return !banned.has(context.switchToHttp().getRequest().headers['x-user']);
  }
}

@Component({ defaults: { live: true } })
@UseGuards(NotBanned)
class Ticker extends ExtComponent<object, any> {
  constructor(private readonly live: LiveEvents) {
    super();
  }

  @Endpoint() address() {
    return this.live.addressOf(this);
  }

  @Endpoint({ download: true }) report(fails: boolean) {
    async function* lines() {
      yield 'a\n';
      await new Promise((resolve) => setTimeout(resolve, 20));
      if (fails) throw new Error('Midway');
      yield 'b\n';
    }
    return new StreamableFile(Readable.from(lines()), {
      type: 'text/plain',
      disposition: 'attachment; filename="r.txt"',
    });
  }

  override liveTopics() {
    return ['news'];
  }

  override onLiveEvents(events, hasGap) {
    if (hasGap) this.client.missed();
    for (const { data } of events)
      if (data.for === (this.user as any).id) this.client.hear(data.text);
  }
}

describe.each(PLATFORMS)('on %s', (platform) => {
  const app = useApp({ providers: [Ticker], platform });
  const live = () => app.app.get(LiveEvents);
  const open = (user = 'ann', options = {}) =>
    WirePage.open(app, `/pages/Ticker?options=${JSON.stringify(options)}`, { 'x-user': user });
  const listen = (page) => WireStream.open(page, cursorOf(page));
  const pusher = async (page) => live().to((await page.call('address')).result.value);
  beforeEach(() => banned.clear());

  describe('a live component', () => {
    it('gets pushed calls in order, from its rendering on, and no other page does', async () => {
      const [page, other] = [await open(), await open()];
      const client = await pusher(page);
      client.step(1);
      const [stream, otherStream] = [await listen(page), await listen(other)];
      client.step(2, new Date(0));
      (await pusher(other)).own();
      await stream.receives(
        ['step', 1],
        ['step', 2, { $ext: 'date', value: '1970-01-01T00:00:00.000Z' }],
      );
      await otherStream.receives(['own']);
    });

    it('decides on the server what its browser hears of a topic', async () => {
      const stream = await listen(await open());
      await live().publish('news', { for: 'bob', text: 'secret' });
      await live().publish('other', { for: 'ann', text: 'off topic' });
      await live().publish('news', { for: 'ann', text: 'hello' });
      await stream.receives(['hear', 'hello']);
      expect(stream.messages).toEqual([
        { id: 1, cursor: expect.stringMatching(/^ey[\w.-]+$/), calls: expect.any(Array) },
      ]);
    });

    it('catches up after a break, and hears nothing twice', async () => {
      const page = await open();
      const client = await pusher(page);
      const first = await listen(page);
      client.step(1);
      await first.receives(['step', 1]);
      await first.close();
      client.step(2);
      client.step(3);
      await (await WireStream.open(page, first.cursor)).receives(['step', 2], ['step', 3]);
    });

    it('is told when more has happened than is kept, or its cursor is of no use', async () => {
      const page = await open();
      for (let count = 0; count <= 5000; count++) await live().publish('other');
      await (await listen(page)).receives(['missed']);
      await (await WireStream.open(page, 'made up')).receives(['missed']);
    });

    it('passes its guards again for each delivery', async () => {
      const page = await open();
      const [client, stream] = [await pusher(page), await listen(page)];
      client.step(1);
      await stream.receives(['step', 1]);
      banned.add('ann');
      client.step(2);
      expect(await stream.ended).toBe('ended');
      expect(stream.messages.slice(1)).toEqual([{ id: 1, refusal: 'FORBIDDEN' }]);
      expect(app.logged).toEqual([]);
    });

    it('serves no other user, no other browser, and no component that is not live', async () => {
      const [page, still] = [await open(), await open('ann', { live: false })];
      const refusalOf = async (target, headers) => {
        const stream = await WireStream.open(
          { ...target, headers: { ...target.headers, ...headers } },
          cursorOf(page),
        );
        await eventually(() => expect(stream.messages).toHaveLength(1));
        return stream.messages[0].refusal;
      };
      expect(await refusalOf(page, { 'x-user': 'bob' })).toBe('SESSION_EXPIRED');
      expect(await refusalOf(page, { cookie: '' })).toBe('SESSION_EXPIRED');
      expect(await refusalOf(still, {})).toBe('FORBIDDEN');
    });

    it.each([[{}], [[{ id: 1 }]], [Array(201).fill({ id: 1, cursor: '', token: '' })]])(
      'is refused a malformed or overlong list',
      async (body) => {
        expect([400, 413]).toContain((await post(`${app.url}/ext/api/events`, body)).status);
      },
    );

    it('is refused an event that is too large', () =>
      expect(live().publish('news', 'x'.repeat(70_000))).rejects.toThrow('65536 bytes'));

    it('has its stream ended at shutdown', async () => {
      const own = await startApp({ providers: [Ticker], platform });
      const stream = await listen(await WirePage.open(own, '/pages/Ticker', { 'x-user': 'ann' }));
      await own.app.close();
      expect(['ended', 'cut']).toContain(await stream.ended);
    });
  });

  describe('a download', () => {
    const download = (page, endpoint, ...args) =>
      fetch(`${app.url}/ext/api/download`, {
        method: 'POST',
        headers: { ...JSON_HEADERS, ...page.headers },
        body: JSON.stringify(page.envelope(endpoint, args).data),
      });

    it('is streamed, and cut off if it fails midway', async () => {
      const page = await open();
      const response = await download(page, 'report', false);
      expect([response.headers.get('content-disposition'), await response.text()]).toEqual([
        'attachment; filename="r.txt"',
        'a\nb\n',
      ]);
      await expect((await download(page, 'report', true)).text()).rejects.toThrow();
    });

    it('passes the guards, and runs no endpoint that writes', async () => {
      const page = await open();
      expect((await download(page, 'address')).status).toBe(400);
      expect((await page.call('report', false)).message).toContain('download: true');
      banned.add('ann');
      expect((await download(page, 'report', false)).status).toBe(403);
    });
  });
});
