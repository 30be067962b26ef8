import { DemoModule } from '../../apps/demo/src/demo.module.js';
import { serve, type TestApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';
import { Screen } from '../support/widgets.js';

const browser = useBrowser();
let app: TestApp;
process.env.STATE_FILE = ':memory:';
beforeAll(async () => void (app = await serve({ imports: [DemoModule] })));

async function submit(username: string, password: string) {
  const screen = new Screen(await browser.open(app, '/components/SignIn'));
  await screen.type('username', username);
  await screen.type('password', password);
  await screen.key('Enter');
  return screen;
}

async function signIn(username: 'manager' | 'clerk') {
  const screen = await submit(username, { manager: 'ledger', clerk: 'inkwell' }[username]);
  await screen.sees(`Payroll, as the ${username} sees it`);
  await screen.sees('Newman Noggs');
  return screen;
}

/** What an endpoint answers to the page: its value, or the code of its refusal. */
const call = ({ tab }: Screen, endpoint: string, ...args: unknown[]) =>
  tab.run(
    (root, [name, values]) => root.server[name](...values, () => false).catch(({ code }) => code),
    [endpoint, args],
  );

it('lets nobody in without the password', async () => {
  await (await submit('manager', 'inkwell')).notified('The user or the password is wrong.');
  await (await browser.open(app, '/payroll')).sees('Sign in to the payroll');
});

it('gives two roles different rows, fields and actions', async () => {
  const manager = await signIn('manager');
  expect([await manager.headers(), await manager.buttons()]).toEqual([
    ['Name', 'Email', 'Boss', 'Salary'],
    expect.arrayContaining(['Add', 'Delete', 'Export']),
  ]);
  expect((await manager.column('Name')).length).toBeGreaterThan(3);

  const clerk = await signIn('clerk');
  expect([await clerk.headers(), await clerk.buttons()]).toEqual([
    ['Name', 'Email', 'Boss'],
    ['Views', 'Edit', 'Sign out'],
  ]);
  await clerk.shows('Boss', Array(3).fill('Charles Cheeryble'));
  expect(await call(clerk, 'read', { sort: [{ property: 'salary' }] })).toBe('INVALID_INPUT');
  expect(await call(clerk, 'destroyRows', ['1'])).toMatchObject([
    { failure: { code: 'FORBIDDEN' } },
  ]);
});

it('leaves an open page powerless after a change of user, and after signing out', async () => {
  const manager = await signIn('manager');
  const clerk = await signIn('clerk');
  expect([await call(manager, 'read', {}), await call(manager, 'destroyRows', ['1'])]).toEqual([
    'SESSION_EXPIRED',
    'SESSION_EXPIRED',
  ]);

  const other = new Screen(await browser.open(app, '/payroll'));
  await other.button('Sign out').click();
  await other.sees('Sign in to the payroll');
  expect(await call(clerk, 'read', {})).toBe('SESSION_EXPIRED');
});
