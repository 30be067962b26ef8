import {
  Component,
  ComponentSession,
  ComponentState,
  Endpoint,
  ExtComponent,
} from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component()
class Memo extends ExtComponent {
  constructor(
    private readonly session: ComponentSession,
    private readonly state: ComponentState,
  ) {
    super();
  }
  @Endpoint() async write(kind: string, text: string) {
    await this[kind].set('text', text);
  }
  @Endpoint() read(kind: string) {
    return this[kind].get('text');
  }
}

const browser = useBrowser();
const app = useApp({ providers: [Memo] });
const write = (tab, kind, text) =>
  tab.run((root, args) => root.server.write(...args), [kind, text]);
const read = (tab, kind) => tab.run((root, which) => root.server.read(which), kind);
const signIn = (value) => browser.context().addCookies([{ name: 'user', value, url: app.url }]);

it('keeps the sessions of one user’s two tabs apart, and empties one on reload', async () => {
  await signIn('ann');
  const [first, second] = [await browser.open(app, 'Memo'), await browser.open(app, 'Memo')];
  await write(first, 'session', 'first');
  await write(second, 'session', 'second');
  expect([await read(first, 'session'), await read(second, 'session')]).toEqual([
    'first',
    'second',
  ]);
  await first.reload();
  expect([await read(first, 'session'), await read(second, 'session')]).toEqual([
    undefined,
    'second',
  ]);
});

it('keeps state across reloads and browser sessions, for its user alone', async () => {
  await signIn('cleo');
  const tab = await browser.open(app, 'Memo');
  await write(tab, 'state', 'kept');
  await browser.context().clearCookies();
  await signIn('dora');
  await tab.reload();
  expect(await read(tab, 'state')).toBeUndefined();
  await signIn('cleo');
  await tab.reload();
  expect(await read(tab, 'state')).toBe('kept');
});

it('keeps the state of a visitor who is not signed in for the browser session', async () => {
  const tab = await browser.open(app, 'Memo');
  await write(tab, 'state', 'kept');
  await tab.reload();
  expect(await read(tab, 'state')).toBe('kept');
  await browser.context().clearCookies();
  await tab.reload();
  expect(await read(tab, 'state')).toBeUndefined();
});
