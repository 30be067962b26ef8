import { connect, createServer } from 'node:net';
import { Logger } from '@nestjs/common';
import { DATABASES, TestDatabase } from '../support/databases.js';
import { failure } from '../support/driver.js';

const SCHEMA = [
  'CREATE TABLE note (id SERIAL_KEY, body TEXT)',
  `INSERT INTO note (body) VALUES ('first')`,
];
const unavailable = failure('UNAVAILABLE', 'The database is unavailable');

beforeAll(() => Logger.overrideLogger(false));

/** Stands between the tests and their database server, so that it can seem to go away. */
async function relayTo(location) {
  const target = new URL(location);
  const sockets = new Set();
  const relay = { cutAt: undefined };
  const cut = () => sockets.forEach((socket) => socket.destroy());
  const server = createServer((near) => {
    const far = connect(
      Number(target.port || (target.protocol.startsWith('postgres') ? 5432 : 3306)),
      target.hostname,
    );
    for (const socket of [near, far])
      sockets.add(socket.on('error', () => {}).on('close', () => (near.destroy(), far.destroy())));
    near.on('data', (chunk) =>
      relay.cutAt && chunk.includes(relay.cutAt) ? cut() : far.write(chunk),
    );
    far.pipe(near);
  });
  const listen = (port) => new Promise((resolve) => server.listen(port, '127.0.0.1', resolve));
  await listen(0);
  const { port } = server.address();
  return Object.assign(relay, {
    url: Object.assign(new URL(location), { hostname: '127.0.0.1', port }).href,
    stop: () => new Promise((resolve) => (server.close(resolve), cut())),
    start: () => listen(port),
  });
}

describe.each(DATABASES)('on %s', (kind) => {
  if (kind === 'sqlite') {
    it('says so while another process holds the file, and then carries on', async () => {
      const db = await new TestDatabase(kind).open(SCHEMA, { timeout: 20 });
      const other = await new TestDatabase(kind, db.location).open();
      const rows = await db.rows('note');
      await other.query('BEGIN EXCLUSIVE');
      await expect(rows.list()).rejects.toMatchObject(unavailable);
      await expect(rows.create({ body: 'lost' })).rejects.toMatchObject(unavailable);
      await other.query('COMMIT');
      await rows.create({ body: 'second' });
      expect(await other.texts('body', 'note ORDER BY id')).toEqual(['first', 'second']);
    });
    return;
  }

  let direct, relay, db, rows;
  beforeEach(async () => {
    direct = await new TestDatabase(kind).open(SCHEMA);
    relay = await relayTo(direct.location);
    db = await new TestDatabase(kind, relay.url).open([], { poolSize: 2 });
    rows = await db.rows('note');
  });
  afterEach(() => db.dataSource.destroy().finally(relay.stop));

  it('says so while the server is away, and resumes when it returns', async () => {
    await relay.stop();
    for (let attempt = 0; attempt < 3; attempt++) {
      await expect(rows.list()).rejects.toMatchObject(unavailable);
      await expect(rows.create({ body: 'lost' })).rejects.toMatchObject(unavailable);
    }
    await relay.start();
    await rows.create({ body: 'second' });
    expect((await rows.list()).total).toBe(2);
  });

  it.each([
    ['UPDATE ', unavailable],
    ['COMMIT', failure('OUTCOME_UNKNOWN')],
  ])(
    'tells the truth when the connection drops at %s, and leaks none',
    async (statement, expected) => {
      relay.cutAt = statement;
      for (let attempt = 0; attempt < 3; attempt++)
        await expect(rows.update(1, { body: 'lost' })).rejects.toMatchObject(expected);
      relay.cutAt = undefined;
      expect(await direct.texts('body', 'note')).toEqual(['first']);
      expect((await rows.update(1, { body: 'second' })).body).toBe('second');
    },
  );
});
