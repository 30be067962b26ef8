import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { request } from '../support/autocrud.js';
import { eventually } from '../support/browser.js';
import { useDatabase } from '../support/databases.js';
import { WireStream } from '../support/events.js';
import { Program } from '../support/process.js';
import { post, WirePage } from '../support/wire.js';

const db = useDatabase(
  'postgres',
  ['CREATE TABLE entry (id SERIAL_KEY, label VARCHAR(60), amount DECIMAL(12, 2), at TIMESTAMPTZ)'],
  ['TRUNCATE entry RESTART IDENTITY'],
);

/** A Redis of the test's own, which it may restart. */
const redis = {
  port: 0,
  process: undefined as ChildProcess,
  async start() {
    if (!this.port) {
      const probe = createServer().listen(0, '127.0.0.1');
      await once(probe, 'listening');
      this.port = (probe.address() as any).port;
      await once(probe.close(), 'close');
    }
    this.process = spawn('redis-server', [
      '--bind',
      '127.0.0.1',
      '--port',
      String(this.port),
      '--save',
      '',
      '--dir',
      tmpdir(),
    ]);
    await new Promise((resolve, reject) => {
      this.process
        .on('error', reject)
        .stdout.on(
          'data',
          (text) => String(text).includes('Ready to accept') && resolve(undefined),
        );
    });
  },
  async stop() {
    this.process.kill('SIGKILL');
    await once(this.process, 'exit');
  },
};

async function startNode(env: object = { REDIS: `redis://127.0.0.1:${redis.port}` }) {
  const program = new Program('test/built/fixtures/node.mjs', {
    env: { DATABASE: db.location, ...env },
  });
  return { program, url: await program.url() } as any;
}

describe('two nodes', () => {
  let nodes, page: WirePage;
  let turn = 0;
  beforeAll(async () => {
    await redis.start();
    nodes = await Promise.all([startNode(), startNode()]);
  });
  afterAll(() => redis.stop());
  beforeEach(async () => void (page = await WirePage.open(nodes[0], '/pages/notes')));

  const routerOf = ({ url }) => `${url}/ext/api/router`;
  const send = async (envelope, node = nodes[turn++ % 2]) =>
    (await post(routerOf(node), envelope, page.headers)).body;
  const call = (endpoint, ...args) => send(page.envelope(endpoint, args));
  const adding = (label) => page.envelope('entries/saveRows', [[{ values: { label } }]]);
  const listen = (node) =>
    WireStream.open(page, /"cursor":"(.*?)"/.exec(page.html)[1], ['entries'], routerOf(node));

  it('share sessions and state', async () => {
    const counts = [];
    for (let step = 0; step < 4; step++) counts.push((await call('count')).result.value);
    expect(counts).toEqual([1, 2, 3, 4]);
    const columns = [{ id: 'label', hidden: true }];
    await send(page.envelope('entries/saveColumns', [{ columns }]), nodes[0]);
    expect((await WirePage.open(nodes[1], '/pages/notes', page.headers)).html).toContain(
      `"savedColumns":${JSON.stringify(columns)}`,
    );
  });

  it("show each other's writes, and let a stream catch up on the other node", async () => {
    const stream = await listen(nodes[0]);
    await send(adding('a'), nodes[1]);
    await stream.receives(['showChanges']);
    await stream.close();
    await send(adding('b'), nodes[0]);
    await (
      await WireStream.open(page, stream.cursor, ['entries'], routerOf(nodes[1]))
    ).receives(['showChanges']);
  });

  it('run a resent write once', async () => {
    const envelope = adding('once');
    const replies = [
      ...(await Promise.all(nodes.map((node) => send(envelope, node)))),
      await send(envelope),
    ];
    expect(replies).toEqual(Array(3).fill(replies[0]));
    expect(await db.texts('label', 'entry')).toEqual(['once']);
  });

  it('keep each acknowledged write of 1,000, once, although one of them is killed midway', async () => {
    const [acknowledged, unknown] = [[], []];
    let [next, resent] = [0, 0];
    const work = async () => {
      while (next < 1000) {
        const number = next++;
        if (number === 500) nodes[1].program.child.kill('SIGKILL');
        const envelope = adding(String(number));
        const reply = await send(envelope, nodes[number % 2]).catch(
          () => (resent++, send(envelope, nodes[0])),
        );
        if (reply.result?.value[0].row) acknowledged.push(String(number));
        else unknown.push(reply.code);
      }
    };
    await Promise.all(Array.from({ length: 8 }, work));
    nodes[1] = await startNode();

    const stored = await db.texts('label', 'entry');
    expect(new Set(stored).size).toBe(stored.length);
    expect(acknowledged.filter((label) => !stored.includes(label))).toEqual([]);
    expect(resent).toBeGreaterThanOrEqual(250);
    expect(unknown.length).toBeLessThanOrEqual(8);
    expect(unknown.filter((code) => code !== 'OUTCOME_UNKNOWN')).toEqual([]);
  }, 180_000);

  it('say that Redis is away, write nothing meanwhile, and recover', async () => {
    const stream = await listen(nodes[0]);
    await redis.stop();
    for (const envelope of [adding('lost'), adding('lost too'), page.envelope('count')])
      expect(await send(envelope)).toMatchObject({
        code: 'UNAVAILABLE',
        message: 'Redis is unavailable. Try again shortly.',
      });
    expect(await db.texts('label', 'entry')).toEqual([]);

    await redis.start();
    for (const node of nodes)
      await eventually(async () =>
        expect((await send(page.envelope('count'), node)).type).toBe('rpc'),
      );
    // Its events went with it, so the grid reads anew.
    await stream.receives(['showChanges']);
    await send(adding('back'), nodes[1]);
    await stream.receives(['showChanges'], ['showChanges']);
    for (const { program } of nodes)
      expect(program.output.match(/Redis is unavailable/g)).toHaveLength(1);
  });

  it('end by themselves once their application is closed', async () => {
    await listen(nodes[0]);
    expect(await Promise.all(nodes.map(({ program }) => program.stop('SIGINT')))).toEqual([0, 0]);
  });
});

it('leaves a table as it was when a node is killed in the middle of an import', async () => {
  await db.query("INSERT INTO entry (label) VALUES ('kept')");
  const node = await startNode({});
  const file = `id,label\n1,changed\n${Array.from({ length: 20_000 }, (_, n) => `,new ${n}`).join('\n')}`;
  const importing = request(node, 'POST', '/autocrud/db/entry/import', Buffer.from(file)).catch(
    () => 'cut off',
  );
  // A sequence counts outside any transaction.
  await eventually(
    async () =>
      expect(Number((await db.texts('last_value', 'entry_id_seq'))[0])).toBeGreaterThan(200),
    2000,
  );
  await node.program.stop('SIGKILL');
  expect([await importing, await db.texts('label', 'entry')]).toEqual(['cut off', ['kept']]);
});

it('exports a million rows of CSV in under 150 MB of extra memory', async () => {
  await db.query(
    "INSERT INTO entry (label, amount, at) SELECT 'Entry ' || md5(n::text), n / 100.0, now() FROM generate_series(1, 1000000) n",
  );
  const node = await startNode({});
  const before = (await request(node, 'GET', '/memory')).body.now;
  let lines = 0;
  for await (const chunk of (await fetch(`${node.url}/autocrud/db/entry/export?format=csv`)).body)
    lines += Buffer.from(chunk).toString('latin1').split('\n').length - 1;
  expect(lines).toBe(1_000_001);
  const extra = ((await request(node, 'GET', '/memory')).body.peak - before) / 1e6;
  expect(extra).toBeLessThan(150);
}, 180_000);
