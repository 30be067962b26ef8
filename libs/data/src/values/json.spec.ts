import { jsonText } from './json.js';

it('puts back the digits of a number that JavaScript rounds, but not inside strings', () => {
  const earlier = '{"id": 9007199254740993, "note": "9007199254740993"}';
  const value = { note: '9007199254740992', id: JSON.parse(earlier).id, count: 1 };
  expect(jsonText(value, earlier)).toBe(
    '{"note":"9007199254740992","id":9007199254740993,"count":1}',
  );
});

it('replaces stored text that is no JSON', () => {
  expect(jsonText([1], `{"unfinished": "${'text '.repeat(2000)}`)).toBe('[1]');
});
