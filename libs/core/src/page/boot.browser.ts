// The entry point of the runtime that every page loads.
import { defineModule, provideModule } from '../assets/modules.browser.js';
import * as client from '../client.js';
import { loadClasses, widgetConfig } from '../component/classes.browser.js';
import { toExtConfig } from '../component/ext-config.browser.js';
import { EndpointError } from '../endpoints/endpoint-error.browser.js';
import { runQueuedCalls } from '../endpoints/queued-calls.browser.js';
import { stopLateSelection } from '../extjs/caret.browser.js';
import { Ext } from '../extjs/ext.browser.js';
import { formatAsText } from '../text/templates.browser.js';
import { Mount } from '../tree/mount.browser.js';
import { fromWire } from '../wire/codec.js';
import type { PlainObject } from '../wire/plain.js';
import { CLIENT_MODULE, type Embedding } from '../wire/protocol.js';
import type { RenderedComponent } from '../wire/references.js';
import { ExtComponents, markReady, roots } from './ext-components.browser.js';

function warnOfUnsupportedVersion(): void {
  const version = Ext.getVersion();
  const [major, minor] = [version.getMajor(), version.getMinor()];
  if (major === 7 || (major === 6 && minor >= 2)) return;
  console.warn(`nestjs-ext-components supports Ext JS 6.2 to 7.x, and this is ${version.version}.`);
}

function show(embedding: Embedding, placeholder: Element): void {
  if ('config' in embedding) {
    const config = toExtConfig(fromWire(embedding.config) as PlainObject);
    place(embedding, { xtype: 'panel', id: embedding.name, ...config }, placeholder);
    return;
  }
  const mount = new Mount(fromWire(embedding.component) as RenderedComponent, embedding.token);
  place(embedding, widgetConfig(mount), placeholder);
  runQueuedCalls(embedding.calls, mount);
}

function place({ name, fill }: Embedding, config: PlainObject, placeholder: Element): void {
  const root = Ext.create<Ext.Component & { floating?: boolean; render(to: Element): void }>(
    config,
  );
  roots.set(name, root);
  if (root.floating) {
    root.show();
  } else if (!root.rendered && fill) {
    Ext.create('Ext.container.Viewport', { layout: 'fit', items: [root] });
  } else if (!root.rendered) {
    root.render(placeholder);
    Ext.on('resize', () => root.updateLayout(), root);
  }
}

async function start(): Promise<void> {
  warnOfUnsupportedVersion();
  stopLateSelection();
  Ext.tip.QuickTipManager.init();

  const blocks = Array.from(document.querySelectorAll('script[data-ext-embedding]'), (block) => ({
    embedding: JSON.parse(block.textContent) as Embedding,
    placeholder: block.parentElement as Element,
  }));
  // A shared class comes with one of the roots only, which the page may have placed last.
  await loadClasses(
    blocks.flatMap(({ embedding }) => ('classes' in embedding ? embedding.classes : [])),
  ).catch(reportError);
  for (const { embedding, placeholder } of blocks) {
    try {
      show(embedding, placeholder);
    } catch (error) {
      reportError(error);
    }
  }
  markReady();
}

Ext.USE_NATIVE_JSON = true;
Object.assign(Ext.util.Format, { asText: formatAsText });
Object.assign(globalThis, { ExtComponents: Object.assign(ExtComponents, { defineModule }) });
provideModule(CLIENT_MODULE, client);
// The user has been told of a failed call already, so code that awaits one need not catch it.
addEventListener('unhandledrejection', (event) => {
  if (event.reason instanceof EndpointError) event.preventDefault();
});
Ext.onReady(() => void start());
