import type { Component } from '../ext/ext.browser.js';

interface SelectionControl {
  needsSelection: 'one' | 'any';
  baseAction?: { setDisabled(isDisabled: boolean): void };
  setDisabled(isDisabled: boolean): void;
}

/** Enables each control of the toolbars and menus whose `needsSelection` is met by `count` rows. */
export function enableForSelection(bars: Component[], count: number): void {
  const controls = bars.flatMap((bar) => bar.query?.<SelectionControl>('[needsSelection]') ?? []);
  for (const control of controls) {
    const isMet = control.needsSelection === 'one' ? count === 1 : count > 0;
    (control.baseAction ?? control).setDisabled(!isMet);
  }
}
