import type { Type } from '@nestjs/common';
import type { AnyComponent } from 'nestjs-ext-components';
import { Actions } from './actions/actions.component.js';
import { AuthorsAndBooks } from './authors-and-books/authors-and-books.component.js';
import { BookForms } from './book-forms/book-forms.component.js';
import { BookGrid } from './book-grid/book-grid.component.js';
import { BossesAndClerks } from './bosses-and-clerks/bosses-and-clerks.component.js';
import { CalculatorPanel } from './calculator/calculator.component.js';
import { Composition } from './composition/composition.component.js';
import { Context } from './context/context.component.js';
import { Desk } from './desk/desk.component.js';
import { Embedding } from './embedding/embedding.component.js';
import { Endpoints } from './endpoints/endpoints.component.js';
import { Guards } from './guards/guards.component.js';
import { HelloWorld } from './hello-world/hello-world.component.js';
import { Inheritance } from './inheritance/inheritance.component.js';
import { Languages } from './languages/languages.component.js';
import { Loading } from './loading/loading.component.js';
import { Notifications } from './notifications/notifications.component.js';
import { Plugins } from './plugins/plugins.component.js';
import { Progress } from './progress/progress.component.js';
import { ProjectManager } from './project-manager/project-manager.component.js';
import { Routing } from './routing/routing.component.js';
import { SignIn } from './sign-in/sign-in.component.js';
import { StockCharts } from './stock-charts/stock-charts.component.js';
import { Stocktaking } from './stocktaking/stocktaking.component.js';
import { Storage } from './storage/storage.component.js';
import { SubjectTree } from './subject-tree/subject-tree.component.js';
import { Teamwork } from './teamwork/teamwork.component.js';
import { Templates } from './templates/templates.component.js';
import { Themes } from './themes/themes.component.js';

export interface Example {
  component: Type<AnyComponent>;
  folder: string;
  title: string;
  icon: string;
  summary: string;
}

export const EXAMPLES: Example[] = [
  {
    component: HelloWorld,
    folder: 'hello-world',
    title: 'Hello world',
    icon: 'hand-peace-o',
    summary: 'A button calls an endpoint, and the endpoint calls a method in the browser.',
  },
  {
    component: BossesAndClerks,
    folder: 'bosses-and-clerks',
    title: 'Bosses and clerks',
    icon: 'users',
    summary:
      'Two grids and a panel. The selected boss is kept in the session, and scopes the clerks.',
  },
  {
    component: BookGrid,
    folder: 'book-grid',
    title: 'Grid',
    icon: 'table',
    summary:
      'Sorting, filters, search, saved views and forms, with an action of its own for one selected row.',
  },
  {
    component: Teamwork,
    folder: 'teamwork',
    title: 'Teamwork',
    icon: 'exchange',
    summary:
      'Export, import, history and undo. Open it in two windows, and each shows what the other saves.',
  },
  {
    component: Progress,
    folder: 'progress',
    title: 'Pushing progress',
    icon: 'hourglass-half',
    summary:
      'A job goes on after its endpoint has answered, and reports to the component that started it.',
  },
  {
    component: Stocktaking,
    folder: 'stocktaking',
    title: 'Inline editing and groups',
    icon: 'pencil-square-o',
    summary: 'Cells are edited in place. The server sums up each group over all its pages.',
  },
  {
    component: AuthorsAndBooks,
    folder: 'authors-and-books',
    title: 'Related records',
    icon: 'link',
    summary:
      'A detail grid follows its master, and a form edits a row together with those that belong to it.',
  },
  {
    component: BookForms,
    folder: 'book-forms',
    title: 'Forms',
    icon: 'list-alt',
    summary:
      'A lockable form, one for a new row and one that pages, in tabs that load when first shown.',
  },
  {
    component: SubjectTree,
    folder: 'subject-tree',
    title: 'Tree',
    icon: 'folder-open-o',
    summary: 'Nodes can be dragged, and their order and what is open are stored.',
  },
  {
    component: StockCharts,
    folder: 'stock-charts',
    title: 'Charts',
    icon: 'bar-chart',
    summary: 'The database groups and sums. Ext’s charts package loads only now.',
  },
  {
    component: Desk,
    folder: 'desk',
    title: 'Tabs, windows and search',
    icon: 'clone',
    summary: 'Children open in tabs and windows. The query builder and its panel also work alone.',
  },
  {
    component: ProjectManager,
    folder: 'project-manager',
    title: 'Project manager',
    icon: 'tasks',
    summary:
      'Stock widgets on generated stores: users over REST, saved as you edit, and tasks over Ext Direct, with a form.',
  },
  {
    component: CalculatorPanel,
    folder: 'calculator',
    title: 'Ext Direct',
    icon: 'calculator',
    summary:
      'An ordinary provider, published over Ext Direct and called by the stock Ext JS client.',
  },
  {
    component: Actions,
    folder: 'actions',
    title: 'Actions and icons',
    icon: 'mouse-pointer',
    summary: 'An action is declared once and placed anywhere. All its uses share one state.',
  },
  {
    component: Endpoints,
    folder: 'endpoints',
    title: 'Endpoints',
    icon: 'exchange',
    summary: 'Arguments and results are typed across the wire, and a DTO validates what arrives.',
  },
  {
    component: SignIn,
    folder: 'sign-in',
    title: 'Sign-in and roles',
    icon: 'sign-in',
    summary:
      'A guard with real sessions, and two roles that get different rows, fields and actions.',
  },
  {
    component: Guards,
    folder: 'guards',
    title: 'Guards',
    icon: 'lock',
    summary:
      'Guards, pipes, interceptors and filters apply to each call, as they do to a controller.',
  },
  {
    component: Composition,
    folder: 'composition',
    title: 'Composition',
    icon: 'th-large',
    summary:
      'Children are declared or written inline. A parent can watch the calls of any of them.',
  },
  {
    component: Loading,
    folder: 'loading',
    title: 'Loading on demand',
    icon: 'download',
    summary:
      'A child outside the layout sends no code until it is loaded, and its class comes only once.',
  },
  {
    component: Context,
    folder: 'context',
    title: 'Client context',
    icon: 'filter',
    summary: 'The browser keeps validated values, from which the parent configures its children.',
  },
  {
    component: Storage,
    folder: 'storage',
    title: 'Session and state',
    icon: 'database',
    summary: 'The session belongs to this tab and ends with it. State outlives a reload.',
  },
  {
    component: Inheritance,
    folder: 'inheritance',
    title: 'Inheritance and mixins',
    icon: 'sitemap',
    summary:
      'A subclass amends its parent with super, on both sides of the wire. A mixin adds to any class.',
  },
  {
    component: Plugins,
    folder: 'plugins',
    title: 'Plugins',
    icon: 'plug',
    summary: 'A plugin is a component with endpoints of its own that attaches to a host.',
  },
  {
    component: Routing,
    folder: 'routing',
    title: 'Routes',
    icon: 'map-signs',
    summary: 'The URL hash runs client methods, so links, reload and the back button work.',
  },
  {
    component: Notifications,
    folder: 'notifications',
    title: 'Notifications',
    icon: 'bell-o',
    summary: 'Either side can notify, and a failed call does so by itself.',
  },
  {
    component: Templates,
    folder: 'templates',
    title: 'Text and templates',
    icon: 'code',
    summary: 'A string is text wherever it goes. Markup comes from html`…` or a template file.',
  },
  {
    component: Languages,
    folder: 'languages',
    title: 'Languages',
    icon: 'language',
    summary: 'Actions, client strings and Ext JS itself follow the language of the page.',
  },
  {
    component: Themes,
    folder: 'themes',
    title: 'Themes',
    icon: 'paint-brush',
    summary: 'Any Ext JS theme can be chosen for the application or for one page.',
  },
  {
    component: Embedding,
    folder: 'embedding',
    title: 'Embedding',
    icon: 'file-code-o',
    summary: 'Components take their places in a page of your own, from any view engine.',
  },
];

export function findExample(name: string): Example | undefined {
  return EXAMPLES.find(({ component }) => component.name === name);
}
