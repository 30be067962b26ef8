import { Ext } from '../extjs/ext.browser.js';
import { runtimeString, settings } from '../page/settings.browser.js';
import type { Mount } from '../tree/mount.browser.js';
import type { EndpointError } from './endpoint-error.browser.js';

const EXPIRED = new Set(['SESSION_EXPIRED', 'INVALID_TOKEN', 'UNAUTHENTICATED']);
/** An error takes longer to read than a confirmation. */
const MIN_ERROR_DURATION_MS = 5000;

const told = new WeakSet<EndpointError>();

/**
 * Tells the application of a failure and then, unless a listener returns `false`, the user.
 * `isHandled` means that the caller's callback has dealt with it, which silences both.
 */
export function reportFailure(error: EndpointError, { instance }: Mount, isHandled = false): void {
  const isExpired = EXPIRED.has(error.code);
  if (isExpired) instance.onSessionExpired(error);
  if (isHandled || !Ext.fireEvent('endpointfailure', error, instance) || isExpired) return;

  // The calls of a batch that got no answer share one error, and once is enough.
  if (told.has(error) || instance.quiet) return;
  told.add(error);
  const duration = Math.max(MIN_ERROR_DURATION_MS, settings().notificationDuration);
  instance.notify(error.message, { title: runtimeString('error'), duration });
}
