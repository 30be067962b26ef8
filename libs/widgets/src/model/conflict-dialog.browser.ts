import { type Component, Ext, type Field } from '../ext/ext.browser.js';
import type { ModelClient } from './model-component.client.js';
import type { AttributeSpec } from './protocol.js';

export interface Conflict {
  spec: AttributeSpec;
  theirs: unknown;
  mine: unknown;
}

/** Shows their value beside mine. Resolves to the attributes that are to keep theirs, or to nothing. */
export function askAboutConflicts(
  host: ModelClient,
  conflicts: Conflict[],
): Promise<AttributeSpec[] | undefined> {
  const heading = (key: string): object => ({
    xtype: 'label',
    text: host.t(key),
    cls: 'ec-conflict-heading',
  });
  const rows = conflicts.flatMap(({ spec, theirs, mine }, index) => {
    const choice = (value: unknown, isTheirs: boolean): object => ({
      xtype: 'radio',
      name: `conflict-${index}`,
      itemId: `${isTheirs ? 'theirs' : 'mine'}-${index}`,
      checked: !isTheirs,
      boxLabel: host.format(value, spec) || host.t('noValue'),
    });
    return [{ xtype: 'label', text: spec.label }, choice(theirs, true), choice(mine, false)];
  });

  return new Promise((resolve) => {
    const save = (): void => {
      resolve(
        conflicts.flatMap(({ spec }, index) =>
          dialog.down<Field>(`#theirs-${index}`)?.getValue() ? [spec] : [],
        ),
      );
      dialog.close();
    };
    const dialog = Ext.create<Component & { close(): void }>(
      host.toExtConfig({
        xtype: 'window',
        title: host.t('conflict.title'),
        cls: 'ec-conflict',
        modal: true,
        width: 640,
        maxHeight: innerHeight - 40,
        scrollable: 'y',
        bodyPadding: 12,
        defaultFocus: '#mine-0',
        layout: {
          type: 'table',
          columns: 3,
          tableAttrs: { style: { width: '100%', tableLayout: 'fixed' } },
        },
        items: [
          { xtype: 'label', text: host.t('conflict.text'), colspan: 3 },
          ...['conflict.attribute', 'conflict.theirs', 'conflict.mine'].map(heading),
          ...rows,
        ],
        buttons: [
          { text: host.t('conflict.save'), handler: save },
          { text: host.t('cancel'), handler: () => dialog.close() },
        ],
        listeners: { close: () => resolve(undefined) },
      }),
    );
    dialog.show();
  });
}
