import { Action, Component, Endpoint, ExtComponent } from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component({
  locales: './fixtures/locales',
  translations: ['thanks'],
  defaults: { tbar: ['wave', 'bow', 'nod'] },
})
class Polite extends ExtComponent {
  @Action() wave() {}
  @Action() nod() {}
  @Action() bow() {
    return { text: 'Explicit' };
  }
  @Endpoint() thank() {
    return this.t('thanks', { name: 'server' });
  }
}

@Component({ translations: ['please'] })
class VeryPolite extends Polite {}

const browser = useBrowser();
const app = useApp({
  providers: [Polite, VeryPolite],
  options: { i18n: { languages: ['de', 'es', 'nl', 'ru', 'uk'] } },
});

async function openIn(language, name) {
  await browser
    .context()
    .route('**/pages/*', (route) =>
      route
        .fetch({ headers: { 'accept-language': language } })
        .then((response) => route.fulfill({ response })),
    );
  return browser.open(app, name);
}

const buttons = (root) =>
  root.query('button').map(({ text, tooltip, iconCls }) => [text, tooltip, iconCls]);

it('takes action text, tooltip and icon from locale files, unless they are explicit', async () => {
  const tab = await openIn('de-AT,de;q=0.9', 'Polite');
  expect(await tab.run(buttons)).toEqual([
    ['Winken', 'Mit der Hand winken', 'x-fa fa-hand-paper-o'],
    ['Explicit', 'Explicit', undefined],
    ['Nicken', 'Nicken', undefined],
  ]);
});

it('lets a subclass have its own strings and fall back to its ancestors’', async () => {
  const tab = await openIn('de', 'VeryPolite');
  expect((await tab.run(buttons)).map(([text]) => text)).toEqual([
    'Winken',
    'Explicit',
    'Eifrig nicken',
  ]);
  expect(
    await tab.run(async (root) => [
      root.t('thanks', { name: 'Ann' }),
      root.t('please'),
      await root.server.thank(),
    ]),
  ).toEqual(['Danke, Ann', 'Please', 'Danke, server']);
  await expect(tab.run((root) => root.t('unlisted'))).rejects.toThrow('does not list "unlisted"');
});

it('falls back to English for a language that is not on offer', async () => {
  const tab = await openIn('fr', 'Polite');
  expect(
    await tab.run((root) => [document.documentElement.lang, root.t('thanks', { name: 'Ann' })]),
  ).toEqual(['en', 'Thanks, Ann']);
  expect(tab.urls.filter((url) => url.includes('/locale-'))).toEqual([]);
});

it.each([
  ['de', 'Januar', 'Sitzung abgelaufen'],
  ['es', 'Enero', 'Sesión caducada'],
  ['nl', 'januari', 'Sessie verlopen'],
  ['ru', 'Январь', 'Сеанс истёк'],
  ['uk', 'Січень', 'Сеанс завершився'],
])(
  'loads the Ext JS locale and the built-in strings for %s',
  async (language, january, expired) => {
    const tab = await openIn(language, 'Polite');
    expect(await tab.page.evaluate(() => Ext.Date.monthNames[0])).toBe(january);
    await browser.context().clearCookies();
    await tab.run((root) => void root.server.thank());
    await tab.sees(expired);
  },
);
