import { settings } from '../page/settings.browser.js';

const loading = new Map<string, Promise<void>>();

/** Scripts are fetched side by side, and run in the order in which they were asked for. */
export function loadScript(src: string): Promise<void> {
  return load(src, () => Object.assign(document.createElement('script'), { src, async: false }));
}

export function loadStyle(href: string): Promise<void> {
  return load(href, () =>
    Object.assign(document.createElement('link'), { href, rel: 'stylesheet' }),
  );
}

/** A package of Ext JS, in the page's theme. */
export function loadPackage(name: string): Promise<void>[] {
  const { script, style } = settings().packageUrls;
  return [
    loadScript(script.replaceAll('{name}', name)),
    loadStyle(style.replaceAll('{name}', name)),
  ];
}

function load(url: string, createElement: () => HTMLElement): Promise<void> {
  const loaded =
    loading.get(url) ??
    new Promise<void>((resolve, reject) => {
      const element = createElement();
      element.onload = () => resolve();
      element.onerror = () => {
        loading.delete(url);
        element.remove();
        reject(new Error(`${url} could not be loaded.`));
      };
      document.head.append(element);
    });
  loading.set(url, loaded);
  return loaded;
}
