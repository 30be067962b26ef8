import { UploadedFiles } from '@nestjs/common';
import { IsIn, IsInt, IsString, Max } from 'class-validator';
import { Component, Endpoint } from 'nestjs-ext-components';
import { Form, PagingForm } from 'nestjs-ext-components/widgets';
import { eventually } from '../support/browser.js';
import { Book } from '../support/library.js';
import { useScreens } from '../support/widgets.js';

let received;

class Answers {
  @IsString() text: string;
  @IsInt() @Max(100) number: number;
  @IsIn([1, 2]) option: number;
}

@Component({
  defaults: {
    items: [
      { xtype: 'textfield', name: 'text', fieldLabel: 'Text' },
      { xtype: 'numberfield', name: 'number', fieldLabel: 'Number' },
      {
        xtype: 'combobox',
        name: 'option',
        fieldLabel: 'Option',
        store: [
          [1, 'One'],
          [2, 'Two'],
        ],
      },
      { xtype: 'filefield', name: 'attachment', fieldLabel: 'Attachment' },
    ],
  },
})
class Survey extends Form {
  @Endpoint() submit(answers: Answers, @UploadedFiles() files) {
    received = [
      { ...answers },
      files.map(({ fieldname, originalname, buffer }) => [fieldname, originalname, String(buffer)]),
    ];
  }
}

const ui = useScreens({ providers: [Survey] });
const BOOK = { model: Book, recordId: 1 };
const sent = (form) => form.calls('save').at(-1)[0];

it('has a field of the right kind for each attribute, and a hidden key', async () => {
  const form = await ui.show(Form, BOOK);
  expect(await form.labels()).toEqual([
    'Title',
    'Author',
    'Copies',
    'Digitized',
    'Notes',
    'Published',
    'Last read',
    'Price',
  ]);
  expect(await form.run((it) => it.items.getRange().map((field) => field.xtype))).toEqual([
    'textfield',
    'combobox',
    'numberfield',
    'checkbox',
    'textarea',
    'datefield',
    'ec-composite',
    'numberfield',
    'hiddenfield',
  ]);
  expect([
    await form.value('Title'),
    await form.value('Author'),
    await form.root.locator('[name=id]').inputValue(),
  ]).toEqual(['Journey', 'Carlos Castaneda', '1']);
  const [bar, apply] = [
    await form.root.locator('.x-toolbar').boundingBox(),
    await form.button('Apply').boundingBox(),
  ];
  expect(bar.width - apply.x - apply.width).toBeLessThan(20);
});

it('places fields in any layout, leaves an unbound one alone, and reveals a marked one', async () => {
  const tabs = [
    { title: 'First', items: ['copies'] },
    { title: 'Second', items: [{ xtype: 'fieldset', title: 'Texts', items: ['title', 'notes'] }] },
  ];
  await ui.db.query('UPDATE book SET notes = ? WHERE id = 1', ['\nTwo\r\nlines']);
  const form = await ui.show(Form, {
    ...BOOK,
    items: [
      { xtype: 'tabpanel', items: tabs },
      { xtype: 'textfield', name: 'price', fieldLabel: 'Own', unbound: true },
    ],
  });
  await form.click('Second');
  await form.type('title', '');
  await form.click('First');
  await form.type('price', '12');
  await form.press('Apply');
  expect(await form.errorOf('Title')).toContain('Title should not be empty');
  await form.type('title', 'Mended');
  await form.press('Apply');
  expect(sent(form)).toEqual({
    key: '1',
    values: { title: 'Mended' },
    was: { title: 'Journey' },
    params: { price: '12' },
  });
  expect((await ui.stored('title price notes'))[0]).toEqual(['Mended', null, '\nTwo\r\nlines']);
});

it('has labels, read-only and excluded attributes, getters and setters as a grid has', async () => {
  const form = await ui.show(Form, {
    model: Book,
    record: Object.assign(new Book(), { id: 2 }),
    fields: ['title', 'author.lastName', 'copies', 'notes', 'price', 'reader'],
    attributes: {
      title: { label: 'Name' },
      'author.lastName': { readOnly: true },
      price: { excluded: true },
    },
    computed: {
      reader: {
        get: (book) => book.notes.length,
        set: (book, name) => (book.notes = `Read by ${name}`),
      },
    },
    items: [
      'title',
      'author.lastName',
      { name: 'copies', disabled: true },
      { name: 'notes', xtype: 'displayfield' },
      'price',
      'reader',
    ],
  });
  expect(await form.labels()).toEqual(['Name', 'Author last name', 'Copies', 'Notes', 'Reader']);
  await form.sees('Hesse');
  await form.run((it) => it.down('[name=copies]').setValue(99));
  await form.type('reader', 'Ann');
  await form.press('Apply');
  expect(sent(form).values).toEqual({ reader: 'Ann' });
  await form.sees('Read by Ann');
});

it('loads another row from client code, after asking about edits', async () => {
  const form = await ui.show(Form, BOOK);
  await form.run((it) => it.loadRow(2));
  expect([await form.value('Title'), await form.value('Author')]).toEqual([
    'Damian',
    'Herman Hesse',
  ]);
  await form.type('title', 'Typed');
  await form.run((it) => void it.loadRow(4));
  await form.answer('Yes');
  expect([await form.value('Title'), await form.value('Author')]).toEqual(['Foo', '']);
});

it('creates on Enter under a mask, shows what was stored, and then updates', async () => {
  const form = await ui.show(Form, {
    model: Book,
    beforeWrite: ({ entity }) => void (entity.title = entity.title.trim()),
  });
  await form.run((it) => {
    globalThis.heard = [];
    for (const name of ['beforesubmit', 'submitsuccess', 'aftersubmit'])
      it.on(name, () => void globalThis.heard.push(name));
  });
  await form.page.route('**/router', (route) => form.sees('Saving…').then(() => route.continue()), {
    times: 1,
  });
  await form.type('title', '  Lolita ');
  await form.key('Enter');
  await eventually(async () => expect(await form.value('Title')).toBe('Lolita'));
  expect([
    await form.root.locator('[name=id]').inputValue(),
    await form.run(() => globalThis.heard),
  ]).toEqual(['5', ['beforesubmit', 'submitsuccess', 'aftersubmit']]);
  await form.type('copies', '3');
  await form.press('Apply');
  expect((await ui.stored('title copies')).slice(4)).toEqual([['Lolita', 3]]);
});

it('lets a listener stop a submit, or add to it', async () => {
  const form = await ui.show(Form, BOOK);
  await form.run(
    (it) =>
      void it.on('beforesubmit', (_form, params) =>
        Boolean(Object.assign(params, { reason: 'typo' }) && globalThis.agrees),
      ),
  );
  await form.type('title', 'Typed');
  await form.press('Apply');
  expect(form.calls()).toEqual([]);
  await form.run(() => (globalThis.agrees = true));
  await form.press('Apply');
  expect(sent(form).params).toEqual({ reason: 'typo' });
});

it('saves nothing of an invalid row, marks each field, and takes the correction', async () => {
  const form = await ui.show(Form, { model: Book });
  await form.type('copies', '-1');
  await form.press('Apply');
  await form.notified('Title should not be empty', 'Copies must not be less than 0');
  await form.key('Tab', 'Tab', 'Tab');
  expect([
    await form.errorOf('Title'),
    await form.errorOf('Copies'),
    await form.value('Copies'),
  ]).toEqual([expect.stringContaining('Title'), 'Copies must not be less than 0', '-1']);

  await form.type('title', 'Mended');
  await form.type('copies', '1');
  await form.pick('Author', 'John Fowles');
  await ui.db.query('DELETE FROM book WHERE id = 3');
  await ui.db.query('DELETE FROM author WHERE id = 3');
  await form.press('Apply');
  await form.notified(/^Author must/);
  expect(await form.errorOf('Author')).toBe('Author must refer to an available row');
  expect(await ui.stored('title')).toHaveLength(3);

  await form.pick('Author', 'Herman Hesse');
  await form.press('Apply');
  expect((await ui.stored('title authorId')).at(-1)).toEqual(['Mended', 2]);
  expect(await form.root.locator('.x-form-error-wrap:visible').count()).toBe(0);
  await form.pick('Author', '---');
  await form.press('Apply');
  expect((await ui.stored('authorId')).at(-1)).toBeNull();
});

it('stores dates and times as typed, in any format, and an unticked box as false', async () => {
  await ui.browser.moveTo('UTC');
  const form = await ui.show(Form, {
    ...BOOK,
    attributes: { published: { editor: { format: 'j M Y' } } },
  });
  const [day, time] = [0, 1].map((index) => form.field('Last read').locator('input').nth(index));
  await form.type('published', '23 Jan 2005');
  await day.fill('2005-01-23');
  await time.fill('11:12:13');
  await form.field('Digitized').locator('input').click();
  await form.press('Apply');
  expect((await ui.stored('published lastRead digitized'))[0]).toEqual([
    '2005-01-23',
    '2005-01-23 11:12:13.000',
    0,
  ]);
  await time.fill('');
  await form.press('Apply');
  expect((await ui.stored('lastRead'))[0]).toBe('2005-01-23 00:00:00.000');
});

it('has no Apply and no editors when read-only, and a bar that can be replaced', async () => {
  let form = await ui.show(Form, { ...BOOK, readOnly: true });
  await form.sees('Carlos Castaneda');
  expect(await form.root.locator('.x-toolbar, input:visible, textarea').count()).toBe(0);
  form = await ui.show(Form, { ...BOOK, bbar: [{ text: 'Mine' }, 'apply'] });
  expect(await form.buttons()).toEqual(['Mine', 'Apply']);
  form = await ui.show(Form, { ...BOOK, bbar: null });
  expect(await form.buttons()).toEqual([]);
});

it('opens locked if lockable, and locks again after Cancel and after Apply', async () => {
  const form = await ui.show(Form, { ...BOOK, lockable: true });
  const state = async () => [
    await form.buttons(),
    await form.input('title').isEditable(),
    await form.value('Title'),
  ];
  expect(await state()).toEqual([['Edit'], false, 'Journey']);
  await form.press('Edit');
  await form.type('title', 'Typed');
  expect(await state()).toEqual([['Cancel', 'Apply'], true, 'Typed']);
  await form.press('Cancel');
  expect(await state()).toEqual([['Edit'], false, 'Journey']);
  await form.press('Edit');
  await form.type('title', 'Saved');
  await form.press('Apply');
  expect([...(await state()), (await ui.stored('title'))[0]]).toEqual([
    ['Edit'],
    false,
    'Saved',
    'Saved',
  ]);
});

it('hands the values of a form without a model to its own endpoint, with files and errors', async () => {
  const form = await ui.show(Survey);
  await form.type('text', 'Some text');
  await form.type('number', '420');
  await form.pick('Option', 'Two');
  await form.root
    .locator('input[type=file]')
    .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('Hello') });
  await form.press('Apply');
  await form.sees('number must not be greater than 100');
  await form.root.locator('[name=number].x-form-invalid-field').waitFor();
  await form.type('number', '42');
  await form.press('Apply');
  expect(received).toEqual([
    { text: 'Some text', number: 42, option: 2 },
    [['attachment', 'a.txt', 'Hello']],
  ]);
  expect(await form.run((it) => it.hasUnsavedChanges())).toBe(false);
});

it('pages through the rows in its scope, saves them, and searches', async () => {
  const form = await ui.show(PagingForm, {
    model: Book,
    scope: { id: [1, 2, 3] },
    items: ['title', 'copies'],
  });
  const next = form.root.locator('.x-tbar-page-next');
  const shows = (title) => eventually(async () => expect(await form.value('Title')).toBe(title));
  await form.sees('of 3');
  await shows('Journey');
  await next.click();
  await shows('Damian');
  await form.type('title', 'Demian');
  await next.click();
  await form.answer('No');
  await form.press('Apply');
  expect(await ui.stored('title')).toEqual(['Journey', 'Demian', 'Magus', 'Foo']);

  await form.press('Search');
  await form.window.pick(form.window.root.locator('.x-field').first(), 'Title');
  await form.window.type('value', 'mag');
  await form.window.press('Search');
  await shows('Magus');
  await form.sees('of 1');
});
