import {
  Action,
  action,
  Child,
  child,
  Component,
  Endpoint,
  ExtComponent,
  Panel,
} from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { eventually, useBrowser } from '../support/browser.js';

const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';

@Component({
  clientMembers: {
    onMyCoolAction(control) {
      this.setTitle(`Cool from ${control.xtype}`);
    },
    custom() {
      this.setTitle('Custom handler');
    },
    onGear() {
      this.setTitle('Gear');
    },
    reloadAll() {
      this.setTitle('Refreshed');
    },
  },
})
class Commands extends ExtComponent<{ restricted: boolean }> {
  configure(config) {
    config.title = 'Commands';
    config.tools = ['gear', { type: 'refresh', handler: 'reloadAll' }];
    config.tbar = [
      'my_cool_action',
      action('two'),
      action('orphan'),
      action('save'),
      action('remove'),
      { text: 'Menu', menu: [action('my_cool_action'), 'remove'] },
    ];
    config.dockedItems = [
      {
        xtype: 'toolbar',
        dock: 'bottom',
        items: [action('my_cool_action', { text: 'Same action' })],
      },
    ];
  }

  @Action() my_cool_action() {}
  @Action() orphan() {}
  @Action() two() {
    return { text: 'Action two', handler: 'custom' };
  }
  @Action() save() {
    return { disabled: this.options.restricted, endpoint: 'store' };
  }
  @Action() remove() {
    return { excluded: this.options.restricted };
  }
  @Endpoint() store() {
    this.client.setTitle('Stored');
  }
}

@Component()
class MoreCommands extends Commands {
  two() {
    const inherited = super.two();
    return { ...inherited, text: `${inherited.text}, extended` };
  }
  @Action() orphan() {
    return { text: 'Adopted' };
  }
}

@Component({ defaults: { items: ['go'], buttons: [action('go', { text: 'Again' })] } })
class Placed extends ExtComponent {
  static calls = 0;

  @Action() go() {
    return { xtype: 'button', endpoint: 'count' };
  }

  @Endpoint() count() {
    Placed.calls++;
  }
}

@Component({ defaults: { tbar: ['awesome', 'linked', 'filed'] } })
class Icons extends ExtComponent {
  @Action() awesome() {
    return { icon: 'file-text' };
  }
  @Action() linked() {
    return { icon: PIXEL };
  }
  @Action() filed() {
    return { icon: 'accept.png' };
  }
}

@Component({ defaults: { tbar: ['help'], items: [child('help')] } })
class SharedName extends ExtComponent {
  @Action() help() {
    return { text: 'Help action' };
  }
  @Child(() => Panel, { name: 'help' }) helpPanel() {
    return { title: 'Help child' };
  }
}

const browser = useBrowser();
const app = useApp({
  providers: [Commands, MoreCommands, Icons, Placed, SharedName],
  options: { iconUrl: '/img/' },
});
const titleOf = (tab) => tab.run((root) => root.getTitle());

it('turns an action into buttons and menu items that pass the clicked control', async () => {
  const tab = await browser.open(app, 'Commands');
  await tab.click('Same action');
  expect(await titleOf(tab)).toBe('Cool from button');
  await tab.click('Menu');
  await tab.page.getByRole('menuitem', { name: 'My cool action' }).click();
  expect(await titleOf(tab)).toBe('Cool from menuitem');
});

it('places an action with options among buttons that have defaults, and as any control', async () => {
  const tab = await browser.open(app, 'Placed');
  await tab.click('Again');
  await tab.click('Go');
  expect(
    await tab.run((root) =>
      root
        .query('button')
        .map(({ text }) => text)
        .sort(),
    ),
  ).toEqual(['Again', 'Go']);
  await eventually(() => expect(Placed.calls).toBe(2));
});

it('gives each control the action itself, wherever it is placed', async () => {
  const tab = await browser.open(app, 'Placed');
  expect(
    await tab.run((root) =>
      root.query('button').map((each) => each.baseAction === root.action('go')),
    ),
  ).toEqual([true, true]);
});

it('shares one enabled state among all uses', async () => {
  const tab = await browser.open(app, 'Commands');
  const states = await tab.run((root) => {
    const read = () => root.query('#my_cool_action').map((control) => control.isDisabled());
    root.action('my_cool_action').disable();
    const disabled = read();
    root.action('my_cool_action').enable();
    return [disabled, read()];
  });
  expect(states).toEqual([
    [true, true, true],
    [false, false, false],
  ]);
});

it('makes text and tooltip from the name', async () => {
  const tab = await browser.open(app, 'Commands');
  await tab.text('My cool action').hover();
  expect(await tab.page.locator('.x-tip:visible').innerText()).toContain('My cool action');
});

it('runs the handler or the endpoint that an action names', async () => {
  const tab = await browser.open(app, 'Commands');
  await tab.click('Action two');
  expect(await titleOf(tab)).toBe('Custom handler');
  await tab.click('Save');
  await tab.sees('Stored');
});

it('names a handler that is missing', async () => {
  const tab = await browser.open(app, 'Commands');
  await tab.click('Orphan');
  await tab.expectError(/Commands has no client method "onOrphan"/);
});

it('fires an event first, whose listener can stop the handler', async () => {
  const tab = await browser.open(app, 'Commands');
  await tab.run((root) => {
    root.on('action:two', (control) => {
      root.clicked = control.getText();
      return root.allow === true;
    });
  });
  await tab.click('Action two');
  expect(await tab.run((root) => [root.clicked, root.getTitle()])).toEqual([
    'Action two',
    'Commands',
  ]);
  await tab.run((root) => (root.allow = true));
  await tab.click('Action two');
  expect(await titleOf(tab)).toBe('Custom handler');
});

it('disables or excludes an action according to the options', async () => {
  const state = (root) => [
    root.down('#save').isDisabled(),
    root.query('#remove').length,
    Boolean(root.action('remove')),
  ];
  expect(await (await browser.open(app, 'Commands')).run(state)).toEqual([false, 2, true]);
  expect(await (await browser.open(app, 'Commands', { restricted: true })).run(state)).toEqual([
    true,
    0,
    false,
  ]);
});

it('lets a subclass amend or replace an action, and leaves the others', async () => {
  const tab = await browser.open(app, 'MoreCommands');
  expect(
    await tab.run((root) =>
      root.query('toolbar[dock=top] > button').map((button) => button.getText()),
    ),
  ).toEqual(['My cool action', 'Action two, extended', 'Adopted', 'Save', 'Remove', 'Menu']);
});

it('runs client methods from header icons', async () => {
  const tab = await browser.open(app, 'Commands');
  await tab.page.locator('.x-tool-gear').click();
  expect(await titleOf(tab)).toBe('Gear');
  await tab.page.locator('.x-tool-refresh').click();
  expect(await titleOf(tab)).toBe('Refreshed');
});

it('takes an icon as a Font Awesome name, a URL, or a file in the icon folder', async () => {
  const tab = await browser.newTab();
  await tab.page.route('**/img/accept.png', (route) =>
    route.fulfill({ body: Buffer.from(PIXEL.split(',')[1], 'base64') }),
  );
  await tab.goto(`${app.url}/pages/Icons`);
  const icons = await tab.run((root) =>
    root.query('button').map(({ btnIconEl }) => btnIconEl.getStyle('backgroundImage')),
  );
  expect(icons).toEqual(['none', `url("${PIXEL}")`, `url("${app.url}/img/accept.png")`]);
  expect(await tab.page.locator('.x-fa.fa-file-text').count()).toBe(1);
});

it('tells an action from a child of the same name', async () => {
  const tab = await browser.open(app, 'SharedName');
  expect(
    await tab.run((root) => [root.down('button').getText(), root.relative('help').getTitle()]),
  ).toEqual(['Help action', 'Help child']);
});
