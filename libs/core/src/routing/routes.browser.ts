import type { Mount } from '../tree/mount.browser.js';
import { matchRoute } from './match-route.js';

export function navigate(route: string): void {
  location.hash = route;
}

export function appendRoute(part: string): void {
  navigate([currentRoute(), part].filter(Boolean).join('/'));
}

/** Follows the URL hash, starting with the current one, from rendering until destruction. */
export function watchRoutes(mount: Mount): void {
  const { instance } = mount;
  const { routes } = instance;
  if (!routes) return;

  let last: string | undefined;
  const follow = (): void => {
    if (instance.destroyed) return;
    const match = matchRoute(routes, currentRoute());
    // When only the part beyond the pattern changes, that is for a descendant to handle.
    const isNew = match?.matched !== last;
    last = match?.matched;
    if (match && isNew) mount.invoke(match.method, match.params);
  };
  const start = (): void => {
    addEventListener('hashchange', follow);
    mount.cleanups.push(() => removeEventListener('hashchange', follow));
    // Once the layout in which it is being rendered is done.
    queueMicrotask(follow);
  };

  if (instance.isPlugin || instance.rendered) start();
  else instance.on('afterrender', start, undefined, { single: true });
}

function currentRoute(): string {
  return location.hash.slice(1);
}
