import { escapeHtml, html } from './html.js';

it('escapes what it interpolates, once', () => {
  const name = `<a href="x">&'`;
  expect(String(html`<p>${html`<b>${name}</b>`}</p>`)).toBe(
    '<p><b>&lt;a href=&quot;x&quot;&gt;&amp;&#39;</b></p>',
  );
});

it('joins lists, shows zero and false, and leaves out nothing-values', () => {
  expect(String(html`${[html`<br>`, '<', [0, false]]}${null}${undefined}`)).toBe('<br>&lt;0false');
});

it('does not take an object for markup because it looks like some', () => {
  const impostor = { text: '<b>', toString: () => '<b>', toHTML: () => '<b>' };
  expect([escapeHtml(impostor), String(html`${impostor}`)]).toEqual(['&lt;b&gt;', '&lt;b&gt;']);
});
