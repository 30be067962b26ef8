import { matchRoute } from './match-route.js';

const routes = { '': 'home', users: 'list', 'users/:id': 'one', 'users/new': 'create' };

it.each([
  ['', 'home', []],
  ['users', 'list', []],
  ['users/', 'list', []],
  ['users/new', 'create', []],
  ['users/a%2Fb/orders', 'one', ['a/b']],
  ['users/100%', 'one', ['100%']],
])('matches "%s" to %s', (hash, method, params) => {
  expect(matchRoute(routes, hash)).toMatchObject({ method, params });
});

it('matches whole segments only', () => {
  expect(matchRoute(routes, 'users2')).toBeUndefined();
});
