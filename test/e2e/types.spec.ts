import { resolve } from 'node:path';
import ts from 'typescript';

const IMPORTS = `
  import { child, type ChildOptions, type ClientCalls, html } from 'nestjs-ext-components';
  import type { Endpoints } from 'nestjs-ext-components/client';
  import type { TestComponent } from 'nestjs-ext-components/testing';
  import { OrdersClient } from './orders.client.js';
  import { Lines, Orders } from './orders.component.js';`;

const inClient = (code) => `export class C extends OrdersClient { async run() { ${code} } }`;
const inServer = (code) => `export class S extends Orders { async run() { ${code} } }`;
const inTest = (code) => `export async function run(page: TestComponent<Orders>) { ${code} }`;
const withUser = (code) =>
  `declare module 'nestjs-ext-components' { interface ComponentUser { name: string } } ${inServer(code)}`;
const withFlash = (code) =>
  `declare module 'nestjs-ext-components/client' { namespace Ext { interface Panel { flash(times: number): void } } } ${inClient(code)}`;
const BOOKS = `
  import { Dataset, ExtResource, type Model, Resource } from 'nestjs-ext-components/data';
  class Author { id!: number; name!: string; books!: Book[] }
  export class Book { id!: number; title!: string; author!: Author | null }`;
const dataset = (options) =>
  `${BOOKS} export const make = (model: Model<Book>) => new Dataset(model, { ${options} });`;
const resource = (field) =>
  `${BOOKS} @Resource({ model: Book, fields: ['${field}'] }) export class Books extends ExtResource<Book> {}`;
const widget = (type, options) =>
  `${BOOKS} import type { ${type} } from 'nestjs-ext-components/widgets'; export const options: ${type}<Book, 'own'> = { model: Book, ${options} };`;
const misspelt = (type, options) => [
  widget(type, options),
  widget(type, options.replace('author.name', 'author.nmae')),
  /author\.nmae/,
];
const subclasses = (client, server) => `
  export class C extends OrdersClient { declare server: Endpoints<S>; blink(): void { ${client} } }
  export class S extends Orders { declare client: ClientCalls<C>; extra(): void { ${server} } }`;

/** Each case is right code, the same code gone wrong, and what tsc must say of the latter. */
const CASES = {
  'a column': misspelt(
    'GridOptions',
    `columns: ['title', 'own', 'author.name', { xtype: 'rownumberer' }]`,
  ),
  'a column with settings': misspelt(
    'GridOptions',
    `columns: [{ text: 'By', columns: [{ name: 'author.name', width: 9 }] }]`,
  ),
  'the settings of an attribute': misspelt(
    'TreeOptions',
    `attributes: { 'author.name': { label: 'By' } }`,
  ),
  'a default filter': misspelt(
    'GridOptions',
    `filters: [{ property: 'author.name', operator: 'like' }]`,
  ),
  'a live search': misspelt('GridOptions', `liveSearch: [{ name: 'author.name', width: 9 }]`),
  'a field deep in a layout': misspelt(
    'FormOptions',
    `items: [child('x'), { name: 'free', unbound: true }, { xtype: 'fieldset', items: ['author.name'] }]`,
  ),
  'a field in the form of a grid': misspelt(
    'GridOptions',
    `windows: { add: { form: { items: ['author.name'] } } }`,
  ),
  'the group of a chart': misspelt('ChartOptions', `groupBy: 'author.name'`),
  'the record that a getter gets': [
    widget('GridOptions', `attributes: { 'author.books.title': { get: (book) => book.title } }`),
    widget('GridOptions', `attributes: { author: { get: (author) => author.title } }`),
    /'title' does not exist on type 'Author'/,
  ],
  'an endpoint name': [
    inClient(`this.server.find({ customer: 'a' })`),
    inClient(`this.server.fnid({ customer: 'a' })`),
    /'fnid' does not exist/,
  ],
  'an argument’s type': [
    inClient(`this.server.find({ customer: 'a' }, 5)`),
    inClient(`this.server.find({ customer: 7 }, 5)`),
    /'number' is not assignable to type 'string'/,
  ],
  'a missing argument': [
    inClient(`this.server.note('a')`),
    inClient(`this.server.note()`),
    /No overload matches.*'\[\]' is not assignable/,
  ],
  'an injected parameter': [
    inClient(`this.server.note('a')`),
    inClient(`this.server.note({ id: 1 }, 'a')`),
    /'\{ id: number; \}' is not assignable to type 'string'/,
  ],
  'a result after JSON': [
    inClient(
      `(await this.server.find({ customer: 'a' })).map(({ placed, id }) => placed.length + id.length)`,
    ),
    inClient(`(await this.server.find({ customer: 'a' })).map(({ placed }) => placed.getTime())`),
    /'getTime' does not exist on type 'string'/,
  ],
  'a callback': [
    inClient(`this.server.find({ customer: 'a' }, (rows, ok) => ok ? rows.length : rows.code)`),
    inClient(`this.server.find({ customer: 'a' }, (rows, ok) => ok && rows.code)`),
    /'code' does not exist/,
  ],
  'a callback with fewer parameters': [
    inClient(`this.server.note('a', () => false); this.server.note('a', (result) => result, this)`),
    inClient(`this.server.note('a', 'b')`),
    /not assignable/,
  ],
  'an action as an endpoint': [
    inClient(`this.action('ship')`),
    inClient(`this.server.ship()`),
    /'ship' does not exist/,
  ],
  'a child as an endpoint': [
    inClient(`this.loadChild('lines')`),
    inClient(`this.server.lines()`),
    /'lines' does not exist/,
  ],
  'a private method as an endpoint': [
    inClient(`this.server.note('a')`),
    inClient(`this.server.helper('a')`),
    /'helper' does not exist/,
  ],
  'a hook as an endpoint': [
    inClient(`this.server.note('a')`),
    inClient(`this.server.configure({})`),
    /'configure' does not exist/,
  ],
  'the context': [
    inClient(`this.context.page = 2`),
    inClient(`this.context.page = 'two'`),
    /'string' is not assignable to type 'number'/,
  ],
  'a client method': [
    inServer(`this.client.highlight(1); this.client.setTitle(html\`<b>a</b>\`)`),
    inServer(`this.client.hilite(1)`),
    /'hilite' does not exist/,
  ],
  'a client method’s argument': [
    inServer(`this.client.highlight(1)`),
    inServer(`this.client.highlight('1')`),
    /'string' is not assignable to parameter of type 'number'/,
  ],
  'a child’s client method': [
    inServer(`this.client.child<Lines>('lines').showTotal('1')`),
    inServer(`this.client.child<Lines>('lines').highlight(1)`),
    /'highlight' does not exist/,
  ],
  'a built child': [
    inServer(`(await this.child('lines', Lines)).client.showTotal('1')`),
    inServer(`(await this.child('lines', Lines)).client.showTotal(1)`),
    /not assignable/,
  ],
  'a child’s options': [
    inServer(`child(Lines, { orderId: 1, region: 'west' })`),
    `export const options: ChildOptions<Lines> = { orderId: 'one' }`,
    /'string' is not assignable to type 'number'/,
  ],
  'a subclass on both sides': [
    subclasses(`this.server.extra()`, `this.client.blink()`),
    subclasses(`this.server.extra()`, `this.client.wink()`),
    /'wink' does not exist/,
  ],
  'an augmented user': [
    withUser(`this.user?.name.length`),
    withUser(`this.user?.age`),
    /'age' does not exist/,
  ],
  'an augmented Ext JS type': [
    withFlash(`this.flash(2)`),
    withFlash(`this.flash('2')`),
    /not assignable/,
  ],
  'a dataset’s fields': [
    dataset(`fields: ['title', 'authorId', 'author.name', 'author.books.title']`),
    dataset(`fields: ['author.nmae']`),
    /'"author.nmae"' is not assignable/,
  ],
  'a dataset’s scope': [
    dataset(`scope: ({ user }) => ({ 'author.id': user?.id })`),
    dataset(`scope: { ownerId: 1 }`),
    /'ownerId' does not exist/,
  ],
  'a dataset’s computed attribute': [
    dataset(`computed: { size: { get: (book) => book.title.length } }, listFields: ['size']`),
    dataset(`computed: { size: { get: (book) => book.title.length } }, listFields: ['sise']`),
    /'"sise"' is not assignable/,
  ],
  'a resource’s fields': [resource('title'), resource('titel'), /'"titel"' is not assignable/],
  'a call in a test': [
    inTest(`(await page.call('find', { customer: 'a' })).result[0]?.customer`),
    inTest(`page.call('fnid')`),
    /"fnid"/,
  ],
};

let errorsIn: (name: string, side: number) => string[];

beforeAll(() => {
  const pathOf = (name, side) =>
    resolve(`test/e2e/fixtures/case-${Object.keys(CASES).indexOf(name)}-${side}.ts`);
  const sources = new Map(
    Object.entries(CASES).flatMap(([name, sides]) =>
      [0, 1].map((side) => [pathOf(name, side), IMPORTS + sides[side]]),
    ),
  );

  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    resolve('.'),
    undefined,
    resolve('tsconfig.json'),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);

  const fixtures = ['orders.component.ts', 'orders.client.ts'].map((name) =>
    resolve('test/e2e/fixtures', name),
  );
  errorsIn = (name, side) =>
    [pathOf(name, side), ...fixtures]
      .flatMap((path) => ts.getPreEmitDiagnostics(program, program.getSourceFile(path)))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '));
});

it.each(Object.keys(CASES))('tsc checks %s', (name) => {
  expect(errorsIn(name, 0)).toEqual([]);
  expect(errorsIn(name, 1)).toEqual([expect.stringMatching(CASES[name][2])]);
});
