import { escapeHtml } from 'nestjs-ext-components/client';
import { type Component, type Config, messageBox } from '../ext/ext.browser.js';
import type { ModelClient } from './model-component.client.js';

interface Named {
  name: string;
}

export interface SavedMenuOptions<T extends Named> {
  text: string;
  saved(): T[];
  /** Items to go above the saved ones. */
  first?: Config[];
  /** Nothing if what there is now cannot be saved. */
  capture(name: string): T | undefined;
  apply(value: T): void;
  save(value: T): Promise<unknown>;
  delete(name: string): Promise<unknown>;
}

/** A button whose menu saves, picks and deletes things by name. */
export function savedMenu<T extends Named>(
  host: ModelClient,
  options: SavedMenuOptions<T>,
): Config {
  const { text, first = [] } = options;

  let current = '';

  function pick(value: T): void {
    current = value.name;
    options.apply(value);
  }

  async function saveAs(name: string): Promise<void> {
    const captured = options.capture(name);
    const exists = options.saved().some((value) => value.name === name);
    if (!captured || (exists && !(await host.confirm(text, host.t('saved.overwrite', { name })))))
      return;
    await options.save(captured);
    current = name;
    host.notify(host.t('saved.done', { name }));
  }

  function askForName(): void {
    const done = (button: string, name: string): void => {
      // Later, because the next question needs the one message box too.
      if (button === 'ok' && name.trim()) setTimeout(() => void saveAs(name.trim()));
    };
    messageBox().prompt(
      escapeHtml(text),
      escapeHtml(host.t('saved.name')),
      done,
      null,
      false,
      current,
    );
  }

  async function remove({ name }: T): Promise<void> {
    if (!(await host.confirm(text, host.t('saved.confirmDelete', { name })))) return;
    await options.delete(name);
    host.notify(host.t('saved.deleted', { name }));
  }

  function fill(menu: Component): void {
    const saved = options.saved();
    const each = (use: (value: T) => unknown): Config[] =>
      saved.map((value) => ({ text: value.name, handler: () => void use(value) }));
    const picks = [...first, ...each(pick)];
    const items = [
      ...picks,
      ...(picks.length > 0 ? ['-'] : []),
      { text: host.t('saved.save'), icon: 'floppy-o', handler: askForName },
      ...(saved.length > 0
        ? [
            {
              text: host.t('saved.delete'),
              icon: 'trash-o',
              hideOnClick: false,
              menu: each(remove),
            },
          ]
        : []),
    ];
    menu.removeAll();
    menu.add(host.toExtConfig({ items }).items as object);
  }

  // A button does not open a menu without items.
  return {
    xtype: 'button',
    text,
    icon: 'bookmark-o',
    menu: { items: ['-'], listeners: { beforeshow: fill } },
  };
}
