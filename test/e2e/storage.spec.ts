import {
  Child,
  Component,
  ComponentSession,
  ComponentState,
  Endpoint,
  ExtComponent,
  MemoryStore,
} from 'nestjs-ext-components';
import { driverFor, failure } from '../support/driver.js';

@Component()
class Note extends ExtComponent {
  constructor(
    private readonly session: ComponentSession,
    private readonly state: ComponentState,
  ) {
    super();
  }
  @Endpoint() use(kind: string, method: string, ...args: unknown[]) {
    return this[kind][method](...args);
  }
}

@Component({ defaults: { items: ['left'] } })
class Board extends Note {
  @Child(() => Note) left() {}
  @Child(() => Note) right() {}
  @Child(() => Note) sharedA() {
    return { persistenceKey: 'shared' };
  }
  @Child(() => Note) sharedB() {
    return { persistenceKey: 'shared' };
  }
}

@Component()
class Wall extends ExtComponent {
  @Child() board() {}
}

const providers = [Note, Board, Wall];
const ann = { user: { id: 'ann' } };

describe.each(['session', 'state'])('a component’s %s', (kind) => {
  const open = async (options?) => (await driverFor(providers, options)).render(Board, ann);
  const use = async (component, ...args) => (await component.call('use', kind, ...args)).result;

  it('gets, sets, deletes and clears across calls', async () => {
    const page = await open();
    for (const key of ['a', 'b', 'constructor']) await use(page, 'set', key, { key });
    await use(page, 'delete', 'a');
    expect([
      await use(page, 'get', 'a'),
      await use(page, 'get', 'b'),
      await use(page, 'get', 'toString'),
    ]).toEqual([undefined, { key: 'b' }, undefined]);
    expect(Object.keys(await page[kind].all())).toEqual(['b', 'constructor']);
    await use(page, 'clear');
    expect(await page[kind].all()).toEqual({});
  });

  it('gives back what was stored, and refuses what it could not', async () => {
    const page = await open();
    const value = {
      when: new Date(5),
      big: 2n ** 70n,
      none: null,
      empty: '',
      zero: 0,
      $ext: 'date',
    };
    await page[kind].set('value', value);
    expect(await page[kind].get('value')).toEqual(value);
    await expect(page[kind].set('value', new Set())).rejects.toMatchObject({
      cause: { message: expect.stringContaining('value is a Set') },
    });
  });

  it('is apart from that of any other component, even one that borrows its id', async () => {
    const page = await open();
    await use(page.child('left'), 'set', 'key', 'left');
    for (const other of [
      page,
      page.child('right'),
      page.child('left', { itemId: 'second' }),
      page.child('right', { itemId: 'left' }),
    ]) {
      expect(await other[kind].all()).toEqual({});
    }
  });

  it('loses no key to concurrent calls', async () => {
    const page = await open();
    const keys = Array.from({ length: 50 }, (_, index) => `key${index}`);
    await Promise.all(keys.map((key) => use(page, 'set', key, 1)));
    expect(Object.keys(await page[kind].all()).sort()).toEqual(keys.sort());
  });

  it('refuses to grow over its limit, and keeps what it had', async () => {
    const page = await open();
    await use(page, 'set', 'a', 'x'.repeat(200_000));
    await use(page, 'set', 'a', 'y'.repeat(200_000));
    await expect(use(page, 'set', 'b', 'é'.repeat(35_000))).rejects.toMatchObject(
      failure('LIMIT_EXCEEDED', '262144 (limits.storageBytes)'),
    );
    expect(await page[kind].all()).toEqual({ a: 'y'.repeat(200_000) });
  });
});

it('empties the sessions of a child and its layout when it is loaded afresh, but not their state', async () => {
  const page = await (await driverFor(providers)).render(Wall, ann);
  const board = await page.load('board');
  for (const component of [page, board, board.child('left')]) {
    await component.session.set('key', 1);
    await component.state.set('key', 1);
  }
  await page.load('board');
  const values = (kind) =>
    Promise.all([page, board, board.child('left')].map((component) => component[kind].get('key')));
  expect([await values('session'), await values('state')]).toEqual([
    [1, undefined, undefined],
    [1, 1, 1],
  ]);
});

it('keys state by user and name, or by persistence key', async () => {
  const driver = await driverFor(providers);
  const page = await driver.render(Board, ann);
  await page.state.set('key', 'board');
  await page.child('sharedA').state.set('key', 'shared');

  const renamed = await driver.render(Board, { ...ann, name: 'other' });
  const bobs = await driver.render(Board, { user: { id: 'bob' } });
  const again = await driver.render(Board, ann);
  const values = await Promise.all(
    [again, renamed, bobs, renamed.child('sharedB'), bobs.child('sharedB')].map(({ state }) =>
      state.get('key'),
    ),
  );
  expect(values).toEqual(['board', undefined, undefined, 'shared', undefined]);
});

it('opens state that was stored in format 1, from a store of the application’s choice', async () => {
  const stateStore = new MemoryStore();
  await stateStore.write(
    'state:1:{"user":"ann","path":["board","left#second"]}',
    'seen',
    '{"at":{"$ext":"date","value":"2024-03-05T00:00:00.000Z"}}',
  );
  await stateStore.write('state:1:{"user":"ann","key":"shared"}', 'width', '120');
  const page = await (await driverFor(providers, { stateStore })).render(Board, ann);
  expect(await page.child('left', { itemId: 'second' }).state.all()).toEqual({
    seen: { at: new Date('2024-03-05') },
  });
  expect(await page.child('sharedA').state.all()).toEqual({ width: 120 });
});
