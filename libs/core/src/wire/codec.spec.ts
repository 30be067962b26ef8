import { Html, html } from '../text/html.js';
import { fromWire, toWire } from './codec.js';
import { action, clientMethod } from './references.js';

const roundTrip = (value) => fromWire(JSON.parse(JSON.stringify(toWire(value, 'value'))));

it('carries markup, references, dates and bigints', () => {
  const value = {
    a: [html`<b>x</b>`, action('save', { text: html`<i>y</i>` }), clientMethod('run')],
    b: new Date(5),
    c: -(2n ** 64n),
  };
  expect(roundTrip(value)).toStrictEqual(value);
});

it.each([
  [{ $ext: 'html', value: '<img>' }],
  [{ $ext: 'object', value: { $ext: 'method', value: 'destroy' } }],
  [
    new (class Entity {
      $ext = 'html';
      value = '<img>';
    })(),
  ],
  [
    new (class Custom {
      toJSON() {
        return { $ext: 'html', value: '<img>' };
      }
    })(),
  ],
])('keeps data that looks like a tagged value as data: %j', (value) => {
  expect(roundTrip(value)).not.toBeInstanceOf(Html);
  expect(roundTrip(value)).toEqual(JSON.parse(JSON.stringify(value)));
});

it('keeps a key named __proto__ an ordinary key', () => {
  const result = roundTrip(JSON.parse('{"__proto__":{"admin":true}}'));
  expect([result.admin, Object.keys(result)]).toEqual([undefined, ['__proto__']]);
});

it('names a circular value', () => {
  const loop = { items: [] };
  loop.items.push(loop);
  expect(() => toWire(loop, 'config')).toThrow(/^config\.items\.0\.items.* is circular/);
});
