import type { HttpExchange } from '#direct';
import type { OptionsOf } from '../children/child.decorator.js';
import type { AnyComponent, ComponentClass, ExtComponent } from '../component/ext-component.js';
import type { ExtConfig } from '../component/ext-config.interface.js';
import { type Html, html } from '../text/html.js';
import { assertRootName } from '../text/names.js';
import type { ComponentEngine } from '../tree/component-engine.service.js';
import { toWire } from '../wire/codec.js';
import type { Embedding } from '../wire/protocol.js';
import { jsonBlock } from './page-head.service.js';

/** What `ExtPages.open` takes. */
export interface PageOptions {
  /** Instead of the module's `extjs.theme`. */
  theme?: string;
  /** Instead of the request's, if it is on offer. */
  language?: string;
}

export type EmbedOptions<C extends AnyComponent> = OptionsOf<C> & {
  /** The class, when a name is embedded that does not give it. */
  component?: ComponentClass<C>;
  /** Fills the browser window instead of the placeholder. */
  fillWindow?: boolean;
};

/** The pieces of one HTML page, for any view engine. Output them unescaped. */
export class ExtPage {
  private readonly names = new Set<string>();
  private readonly classes = new Set<string>();
  private last: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(
    private readonly engine: ComponentEngine,
    private readonly http: HttpExchange,
    /** For the `lang` attribute. */
    readonly language: string,
    /** Goes into `<head>`: loads Ext JS, its theme and the runtime. */
    readonly head: Html,
  ) {}

  /**
   * Renders a root component, and resolves to the placeholder in which it will show. The options
   * must be plain data: they are sealed into the page, and come back with each call.
   *
   * @example await page.embed('user_list', { title: 'Staff' });
   */
  embed<C extends AnyComponent = ExtComponent>(
    target: string | ComponentClass<C>,
    options?: EmbedOptions<C>,
  ): Promise<Html> {
    // One at a time, since the roots share a request whose guards may write to it.
    const embedded = this.last.then(() => this.render(target, options ?? {}));
    this.last = embedded.catch(() => undefined);
    return embedded;
  }

  /** A placeholder for a plain Ext JS configuration, which has no server class. */
  embedConfig(name: string, { fillWindow, ...config }: ExtConfig & { fillWindow?: boolean }): Html {
    assertRootName(name);
    return this.placeholder({ name, fill: fillWindow, config: toWire(config, name) });
  }

  private async render(
    target: string | ComponentClass,
    { component, fillWindow, ...options }: EmbedOptions<AnyComponent>,
  ): Promise<Html> {
    const name = typeof target === 'string' ? target : undefined;
    const root = await this.engine.render(
      {
        component: component ?? target,
        name,
        options,
        language: this.language,
        loaded: this.classes,
      },
      this.http,
    );
    const placeholder = this.placeholder({ ...root, fill: fillWindow });
    for (const description of root.classes) this.classes.add(description.name);
    return placeholder;
  }

  private placeholder(embedding: Embedding): Html {
    const { name } = embedding;
    if (this.names.has(name)) {
      throw new Error(
        `The page already has a component named "${name}". Embed this one under another name, as in embed('other', { component }).`,
      );
    }
    this.names.add(name);
    return html`<div id="${name}-placeholder">${jsonBlock('data-ext-embedding', embedding)}</div>`;
  }
}
