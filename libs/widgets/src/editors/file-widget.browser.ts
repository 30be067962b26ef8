import { escapeHtml, html } from 'nestjs-ext-components/client';
import { type Component, Ext, type Field } from '../ext/ext.browser.js';
import { entryOf } from './entry.browser.js';
import { base64Of, pictureUrl } from './files.browser.js';
import { composite, type Widget, type WidgetSetting } from './widget.browser.js';

/** A larger file is not fetched just to see whether it is a picture. */
const PREVIEW_BYTES = 5 * 1024 * 1024;

interface FileField extends Field {
  readOnly?: boolean;
}

/** Its value is the size of the stored file, a `File` to upload instead, or `null`. */
export function fileWidget(setting: WidgetSetting): Widget<FileField> {
  const { host, spec } = setting;
  let current: number | File | null = null;
  let changes = 0;

  const part = (field: Field, itemId: string): Component =>
    field.down<Component>(`#${itemId}`) as Component;
  const ownerOf = (control: Component): FileField =>
    control.up<FileField>('ec-composite') as FileField;

  function refresh(field: FileField): void {
    const size = current instanceof File ? current.size : current;
    const name = current instanceof File ? `${current.name}, ` : '';
    part(field, 'status').setHtml(
      escapeHtml(size === null ? host.t('file.none') : name + Ext.util.Format.fileSize(size)),
    );
    part(field, 'download').setHidden(typeof current !== 'number');
    part(field, 'choose').setHidden(Boolean(field.readOnly));
    part(field, 'remove').setHidden(Boolean(field.readOnly) || current === null);
  }

  async function preview(field: FileField): Promise<void> {
    const [mine, key] = [changes, setting.key()];
    part(field, 'preview').hide();
    let content: string | null = null;
    if (current instanceof File && current.size <= PREVIEW_BYTES) content = await base64Of(current);
    else if (typeof current === 'number' && current <= PREVIEW_BYTES && key !== undefined)
      ({ content } = await host.server.file(key, spec.name));
    const url = content && pictureUrl(content);
    if (!url || mine !== changes || field.destroyed) return;
    part(field, 'preview').setHtml(html`<img src="${url}" alt="${spec.label}">`.toString());
    part(field, 'preview').show();
  }

  function set(field: FileField, value: typeof current): void {
    current = value;
    changes++;
    refresh(field);
    void preview(field);
  }

  function change(field: FileField, value: typeof current): void {
    set(field, value);
    field.clearInvalid();
    field.fireEvent('change', field);
  }

  function choose(button: Component): void {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = () => input.files?.[0] && change(ownerOf(button), input.files[0]);
    input.click();
  }

  const download = (): void => void host.download(setting.key() as string, spec.name);
  const button = { xtype: 'button', ui: 'default-toolbar', margin: '0 0 0 4' };
  return {
    config: composite({
      listeners: { writeablechange: refresh },
      items: [
        {
          xtype: 'container',
          layout: { type: 'hbox', align: 'middle' },
          minHeight: 32,
          items: [
            { xtype: 'component', itemId: 'status', flex: 1, cls: 'ec-file-status' },
            { ...button, itemId: 'choose', text: host.t('file.choose'), handler: choose },
            {
              ...button,
              itemId: 'download',
              icon: 'download',
              tooltip: host.t('file.download'),
              ariaLabel: host.t('file.download'),
              handler: download,
            },
            {
              ...button,
              itemId: 'remove',
              icon: 'times',
              tooltip: host.t('file.remove'),
              ariaLabel: host.t('file.remove'),
              handler: (control: Component) => change(ownerOf(control), null),
            },
          ],
        },
        { xtype: 'component', itemId: 'preview', cls: 'ec-preview', height: 128, hidden: true },
      ],
    }),
    show: (field, { value }) => set(field, value as typeof current),
    read: () => entryOf(current),
    state: () => String(changes),
  };
}
