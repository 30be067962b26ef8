import type { Config } from '../ext/ext.browser.js';

type Translate = (key: string) => string;
type Options = [value: string, text: string][];

export function choice(name: string, label: string, options: Options, listeners: Config): Config {
  const store = {
    fields: ['value', 'text'],
    data: options.map(([value, text]) => ({ value, text })),
  };
  return {
    xtype: 'combobox',
    name,
    fieldLabel: label,
    store,
    valueField: 'value',
    queryMode: 'local',
    editable: false,
    listeners,
  };
}

/** The settings and the columns on the left, and what would change on the right. */
export function importLayout(t: Translate, encodings: string[], onChange: () => void): Config[] {
  const setting = (name: string, options: Options): Config => ({
    ...choice(name, t(name), [['', t('auto')], ...options], { select: onChange }),
    itemId: name,
    value: '',
  });
  const column = (dataIndex: string, size: Config): Config => ({
    dataIndex,
    text: t(dataIndex),
    sortable: false,
    menuDisabled: true,
    cellWrap: true,
    ...size,
  });
  const fields = {
    xtype: 'container',
    layout: 'anchor',
    defaults: { anchor: '100%', labelWidth: 120 },
  };
  return [
    {
      region: 'west',
      itemId: 'side',
      width: 330,
      split: true,
      bodyPadding: 12,
      scrollable: 'y',
      layout: 'anchor',
      items: [
        {
          xtype: 'filefield',
          itemId: 'file',
          name: 'file',
          anchor: '100%',
          buttonText: t('choose'),
          clearOnSubmit: false,
        },
        {
          ...fields,
          items: [
            setting(
              'encoding',
              encodings.map((name) => [name, name]),
            ),
            setting('decimalMark', [
              ['.', '1,234.5'],
              [',', '1.234,5'],
            ]),
            setting('dateOrder', [
              ['dmy', t('dmy')],
              ['mdy', t('mdy')],
            ]),
            { ...setting('sheet', []), hidden: true },
          ],
        },
        {
          ...fields,
          xtype: 'fieldset',
          itemId: 'mapping',
          title: t('columns'),
          hidden: true,
          defaults: { anchor: '100%', labelWidth: 105 },
        },
      ],
    },
    {
      xtype: 'grid',
      region: 'center',
      itemId: 'lines',
      emptyText: t('hint'),
      disableSelection: true,
      viewConfig: {
        deferEmptyText: false,
        enableTextSelection: true,
        getRowClass: ({ data }: { data: Config }) => (data.isProblem ? 'ec-problem' : ''),
      },
      store: { fields: [] },
      columns: [
        column('row', { width: 76, align: 'right' }),
        column('what', { width: 90 }),
        column('column', { width: 110 }),
        column('from', { flex: 1 }),
        column('to', { flex: 2 }),
      ],
      dockedItems: [
        {
          xtype: 'component',
          dock: 'top',
          itemId: 'status',
          cls: 'ec-import-status',
          hidden: true,
          ariaRole: 'status',
        },
      ],
    },
  ];
}
