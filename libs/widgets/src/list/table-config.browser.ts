import { type Config, type RowRecord } from '../ext/ext.browser.js';
import type { ModelClient } from '../model/model-component.client.js';
import type { AttributeSpec } from '../model/protocol.js';
import type { RowAction } from './list-options.interface.js';

/** The columns of a grid or a tree: its key, those of its layout, and the icons of its rows. */
export function buildColumns(
  host: ModelClient,
  config: Config,
  build: (spec: AttributeSpec) => Config,
): Config[] {
  const placed = new Set<string>();
  let others = 0;
  const resolve = (items: Config[]): Config[] =>
    items.flatMap((item) => {
      if (typeof item.attribute !== 'string') {
        const { columns, dataIndex } = item as { columns?: Config[]; dataIndex?: string };
        return [
          columns
            ? { ...item, columns: resolve(columns) }
            : { layoutId: `#${dataIndex ?? ++others}`, sortable: false, ...item },
        ];
      }
      const spec = host.specOf(item.attribute);
      placed.add(item.attribute);
      return spec?.readable ? [build(spec)] : [];
    });

  const columns = resolve(config.columnLayout as Config[]);
  const key = host.attributeSpecs.filter(
    ({ isKey, name, readable }) => isKey && readable && !placed.has(name),
  );
  const all = [
    ...key.map(build),
    ...columns,
    ...iconColumn(host, config.rowActions as RowAction[] | undefined),
  ];
  // Ext JS needs one to show.
  return all.some(({ hidden }) => !hidden)
    ? all
    : [...all, { flex: 1, menuDisabled: true, sortable: false }];
}

function iconColumn(host: ModelClient, actions: RowAction[] = []): Config[] {
  const items = actions.map(({ icon, tooltip, handler }) => {
    const run = host.toExtConfig({ handler }).handler as (record: RowRecord) => void;
    return { icon, tooltip, handler: (...args: unknown[]) => run(args[5] as RowRecord) };
  });
  const fixed = {
    menuDisabled: true,
    sortable: false,
    hideable: false,
    draggable: false,
    resizable: false,
  };
  return items.length > 0
    ? [
        {
          xtype: 'actioncolumn',
          cls: 'ec-row-actions',
          tdCls: 'ec-row-actions',
          width: 16 + 24 * items.length,
          align: 'center',
          ...fixed,
          items,
        },
      ]
    : [];
}

/** Says why there are no rows, until there are. */
export function errorBar(host: ModelClient, retry: () => void): Config {
  return {
    xtype: 'toolbar',
    dock: 'top',
    itemId: 'errorBar',
    cls: 'ec-error-bar',
    weight: 50,
    hidden: true,
    items: [
      { xtype: 'component', flex: 1, ariaRole: 'alert' },
      { text: host.t('retry'), icon: 'refresh', handler: retry },
    ],
  };
}

export function listOf(option: unknown): unknown[] {
  return [option ?? []].flat();
}
