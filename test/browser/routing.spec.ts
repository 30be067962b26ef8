import { Child, Component, ExtComponent, Panel } from 'nestjs-ext-components';
import { useApp } from '../support/app.js';
import { useBrowser } from '../support/browser.js';

@Component({
  defaults: { title: 'Users', routes: { 'users/:id': 'showUser' } },
  clientMembers: {
    showUser(id) {
      window.visits.push(`user ${id}`);
      this.setTitle(`User ${id}`);
    },
  },
})
class Users extends ExtComponent {}

@Component({
  clientMembers: {
    routes: { '': 'showHome', users: 'showUsers', about: 'showAbout' },
    beforeConstruct: () => void (window.visits = []),
    showHome: () => void window.visits.push('home'),
    showUsers() {
      window.visits.push('users');
      return this.loadChild('users');
    },
    showAbout() {
      return this.loadChild('about');
    },
  },
})
class Site extends ExtComponent {
  @Child() users() {}
  @Child(() => Panel) about() {}
}

const browser = useBrowser();
const app = useApp({ providers: [Users, Site] });
const visits = (tab) => tab.page.evaluate(() => window.visits);

it('runs the method of a route on navigating, appending and going back', async () => {
  const tab = await browser.open(app, 'Site');
  await tab.run((root) => root.navigate('users'));
  await tab.sees('Users');
  await tab.run((root) => root.appendRoute('5'));
  await tab.sees('User 5');
  expect(tab.page.url()).toMatch(/#users\/5$/);
  await tab.run((root) => root.navigate('users/6'));
  await tab.sees('User 6');
  await tab.page.goBack();
  await tab.sees('User 5');
  expect(await visits(tab)).toEqual(['home', 'users', 'user 5', 'user 6', 'user 5']);
});

it('opens a deep link through a child that is loaded late', async () => {
  const tab = await browser.open(app, '/pages/Site#users/J%C3%BCrgen');
  await tab.sees('User Jürgen');
  expect(await visits(tab)).toEqual(['users', 'user Jürgen']);
});

it('stops the routes of a destroyed component', async () => {
  const tab = await browser.open(app, '/pages/Site#users/1');
  await tab.sees('User 1');
  await tab.run((root) => (root.relative('users').destroy(), root.navigate('users/2')));
  await tab.run((root) => root.navigate('about'));
  await tab.sees('About');
  expect(await visits(tab)).toEqual(['users', 'user 1']);
});
