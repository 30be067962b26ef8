// The one list of the places where Ext JS renders a string as HTML.

const keys = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** Options whose string goes into markup or into an attribute. */
export const TEXT_OPTIONS = keys(`
  title text html tooltip qtip header menuText overflowText buttonText
  fieldLabel boxLabel labelSeparator emptyText emptyCellText
  message msg loadingText displayMsg emptyMsg trueText falseText undefinedText
  activeError blankText invalidText regexText vtypeText nanText negativeText
  minText maxText minLengthText maxLengthText formatText
  cls iconCls icon href altText
`);

/** Options that hold a list of items, in which a name may stand for an action or a child. */
export const ITEM_LISTS = keys(`
  items dockedItems tbar bbar lbar rbar fbar buttons menu tools plugins
`);

/** Options that hold further configuration. Any other option is data, and is left alone. */
export const NESTED_OPTIONS: ReadonlySet<string> = new Set([
  ...ITEM_LISTS,
  ...keys(`
    columns features defaults fieldDefaults itemDefaults header title tooltip placeholder
    tabBar tabConfig viewConfig listConfig buttonConfig lockedGridConfig normalGridConfig
    lockedViewConfig normalViewConfig editor field widget filter loadMask
  `),
]);

/** Methods whose first argument is rendered, each with the option that it amounts to. */
export const TEXT_METHODS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    setTitle: 'title',
    setText: 'text',
    updateText: 'text',
    setHtml: 'html',
    update: 'html',
    setTooltip: 'tooltip',
    setFieldLabel: 'fieldLabel',
    setBoxLabel: 'boxLabel',
    setActiveError: 'activeError',
    markInvalid: 'activeError',
    setIconCls: 'iconCls',
    setLoading: 'loadMask',
    mask: 'msg',
    add: 'items',
    insert: 'items',
    addDocked: 'items',
    insertDocked: 'items',
    addTool: 'tools',
    setMenu: 'menu',
    setColumns: 'columns',
  }),
);

/** Options that hold the source of an XTemplate. */
export function isTemplateOption(name: string): boolean {
  return name === 'tpl' || name.endsWith('Tpl');
}
