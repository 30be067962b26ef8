import { ClientComponent, escapeHtml, type Ext as Runtime } from 'nestjs-ext-components/client';
import { Editor, type EditorOptions } from '../editors/editor.browser.js';
import { downloadFile } from '../editors/files.browser.js';
import { type Formatted, formatValue } from '../editors/formats.browser.js';
import { type Component, type Config, messageBox } from '../ext/ext.browser.js';
import { askAboutConflicts, type Conflict } from './conflict-dialog.browser.js';
import type { ModelComponent } from './model-component.js';
import type { AttributeSpec, Permissions } from './protocol.js';

type Server = ModelComponent<unknown, object, unknown, object>;

/** An error takes longer to read than a confirmation. */
const ERROR_DURATION_MS = 6000;

/** What the components on a model share in the browser: editors, formats and questions. */
export class ModelClient extends ClientComponent<Server, Runtime.Panel & Component> {
  /** The attributes that this user has. */
  declare attributeSpecs: AttributeSpec[];
  declare can: Permissions;

  override beforeConstruct(config: Config): void {
    this.attributeSpecs = (config.attributeSpecs as AttributeSpec[] | undefined) ?? [];
    this.can = config.can as Permissions;
  }

  override afterRender(): void {
    super.afterRender();
    this.#guardUnsavedChanges();
  }

  /** While it has any, closing a window or a tab around it, or the page, asks first. */
  hasUnsavedChanges(): boolean {
    return false;
  }

  discardChanges(): void {}

  /** Resolves to `true` once there are no unsaved changes, because the user has given them up. */
  async confirmDiscarding(): Promise<boolean> {
    if (!this.hasUnsavedChanges()) return true;
    const isConfirmed = await this.confirm(this.t('discardTitle'), this.t('discard'));
    if (isConfirmed && !this.destroyed) this.discardChanges();
    return isConfirmed;
  }

  /** A list shows as one line for each entry. */
  confirm(title: string, question: string | string[]): Promise<boolean> {
    return new Promise((resolve) => {
      messageBox().confirm(
        escapeHtml(title),
        [question].flat().map(escapeHtml).join('<br>'),
        (button) => resolve(button === 'yes'),
      );
    });
  }

  /** Notifies each message once. */
  notifyErrors(messages: string[]): void {
    if (messages.length > 0)
      this.notify([...new Set(messages)], { title: this.t('error'), duration: ERROR_DURATION_MS });
  }

  specOf(name: string): AttributeSpec | undefined {
    return this.attributeSpecs.find((spec) => spec.name === name);
  }

  /** A value as text, in the page's language. */
  format(value: unknown, spec: Formatted): string {
    return formatValue(value, spec, (key) => this.t(key));
  }

  /** Saves the content of a binary attribute as a file. */
  download(key: string, attribute: string): Promise<void> {
    return downloadFile(this, key, attribute);
  }

  /** @internal */
  createEditor(spec: AttributeSpec, options?: EditorOptions): Editor {
    return new Editor(this, spec, options);
  }

  /** @internal */
  askAboutConflicts(conflicts: Conflict[]): Promise<AttributeSpec[] | undefined> {
    return askAboutConflicts(this, conflicts);
  }

  #guardUnsavedChanges(): void {
    const onUnload = (event: Event): void => {
      if (this.hasUnsavedChanges()) event.preventDefault();
    };
    addEventListener('beforeunload', onUnload);
    this.on('destroy', () => removeEventListener('beforeunload', onUnload));

    // Whoever fires the event may pass what to do instead of closing.
    const beforeClose = (panel: Runtime.Panel, proceed: unknown): boolean => {
      if (!this.hasUnsavedChanges()) return true;
      void this.confirmDiscarding().then((isConfirmed) => {
        if (isConfirmed && typeof proceed === 'function') Reflect.apply(proceed, undefined, []);
        else if (isConfirmed) panel.close();
      });
      return false;
    };
    this.mon(this, 'beforeclose', beforeClose);
    for (let around = this.up<Component>(); around; around = around.up<Component>())
      this.mon(around, 'beforeclose', beforeClose);
  }
}
