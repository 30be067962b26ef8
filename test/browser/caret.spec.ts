import { Component, ExtComponent } from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component()
class Sheet extends ExtComponent {}

const browser = useBrowser();
const app = useApp({ providers: [Sheet] });

async function open(field) {
  const tab = await browser.open(app, 'Sheet', { items: [field] });
  const input = tab.page.locator('input, textarea');
  /** Types once Ext JS has done all that it put off, and gives the field's text. */
  const typeLater = async (text) => {
    await tab.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 20)));
    await tab.page.keyboard.type(text);
    return input.inputValue();
  };
  return { tab, input, typeLater };
}

it.each([
  { xtype: 'textfield', value: 'old', selectOnFocus: true },
  { xtype: 'textarea', value: 'old', selectOnFocus: true },
  { xtype: 'numberfield', value: 99, selectOnFocus: true },
  { xtype: 'tagfield', store: ['one'] },
])('keeps a key that comes right after the focus, in a $xtype', async (field) => {
  const { input, typeLater } = await open(field);
  await input.evaluate((element) => {
    element.focus();
    document.execCommand('insertText', false, '1');
  });
  expect(await typeLater('23')).toBe('123');
});

it.each([
  ['leaves the caret where a click puts it', false, 'new old'],
  ['selects all at a click, where that is asked for', true, 'new '],
])('%s', async (_title, selectOnFocus, text) => {
  const { input, typeLater } = await open({ xtype: 'textfield', value: 'old', selectOnFocus });
  await input.click({ position: { x: 2, y: 10 } });
  expect(await typeLater('new ')).toBe(text);
});

it('keeps the selection that code asks for with the focus', async () => {
  const { tab, typeLater } = await open({ xtype: 'textfield', value: 'bold' });
  await tab.run((root) => void root.down('field').focus([1, 3]));
  expect(await typeLater('a')).toBe('bad');
  await tab.run((root) => void root.down('field').selectText(0, 1));
  expect(await typeLater('s')).toBe('sad');
});
