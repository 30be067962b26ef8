import { Ext } from './ext.browser.js';

interface TextField {
  readonly selectOnFocus?: boolean;
  readonly inputEl?: { dom?: HTMLInputElement };
  onFocus: (this: TextField, event: unknown) => void;
  selectText?: () => void;
}

/**
 * Ext JS 6.2 sets a field's selection from a timer after the focus. That moves the caret away from
 * a click, and selects a key that has come meanwhile, so that the next one replaces it. This
 * selects with the focus, and has the timer do nothing.
 */
export function stopLateSelection(): void {
  const version = Ext.getVersion();
  if (version.getMajor() !== 6 || version.getMinor() !== 2) return;

  const prototype = Ext.ClassManager.get('Ext.form.field.Text')?.prototype as unknown as TextField;
  const { onFocus } = prototype;
  const { asap } = Ext as unknown as { asap: (task: () => void) => void };
  prototype.onFocus = function (event): void {
    // Timers run in order, so these two enclose the one of Ext JS.
    asap(() => (this.selectText = (): void => undefined));
    onFocus.call(this, event);
    asap(() => delete this.selectText);

    const input = this.inputEl?.dom;
    if (this.selectOnFocus && input === document.activeElement) input.select();
  };
}
