import { Ext } from '../extjs/ext.browser.js';
import { settings } from '../page/settings.browser.js';
import { escapeHtml, type Html } from '../text/html.js';

export type Message = string | Html | readonly (string | Html)[];

/** What `notify` takes beside the message. */
export interface NotifyOptions {
  title?: string | Html;
  /** Milliseconds until it goes. The module's `notificationDuration` by default. */
  duration?: number;
}

/** What the function given to `ExtComponents.setNotifier` gets. */
export interface Notification extends NotifyOptions {
  lines: (string | Html)[];
  duration: number;
}

let notifier = showToast;

export function setNotifier(replacement: (notification: Notification) => void): void {
  notifier = replacement;
}

export function notify(message: Message, options?: NotifyOptions | null): void {
  const duration = options?.duration ?? settings().notificationDuration;
  notifier({ lines: [message].flat(), title: options?.title, duration });
}

function showToast({ lines, title, duration }: Notification): void {
  Ext.toast({
    html: lines.map((line) => `<div>${escapeHtml(line)}</div>`).join(''),
    ...(title === undefined ? { header: false } : { title: escapeHtml(title) }),
    align: 't',
    autoCloseDelay: duration,
    slideInDuration: 200,
    slideInAnimation: 'easeOut',
    minWidth: 240,
    maxWidth: 520,
    bodyStyle: { overflowWrap: 'anywhere' },
    ariaRole: 'alert',
  });
}
