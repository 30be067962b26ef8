import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Inject, Injectable } from '@nestjs/common';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import type { ClassInfo, Contribution } from '../component/class-info.js';

import type { ExtComponentsOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { ExtJs } from '../extjs/extjs.service.js';
import { Translations } from '../i18n/translations.service.js';
import type { ClassDescription } from '../wire/protocol.js';
import { type AssetLocation, AssetServer } from './asset-server.service.js';
import { bundleRuntime } from './bundler.js';
import { ClientFiles } from './client-files.js';
import { type ClientSource, sourcesOf } from './client-sources.js';

interface Assets {
  scripts: AssetLocation[];
  styles: AssetLocation[];
}

/**
 * Builds all browser code at start-up, so that a mistake in it stops the application and every
 * node can serve every URL. Then tells pages what each class needs.
 */
@Injectable()
export class ClientAssets {
  /** What every page loads: the runtime, and the application's own scripts and styles. */
  readonly common: Assets = { scripts: [], styles: [] };
  private readonly byClass = new Map<ClassInfo, Assets & { layers: string[] }>();

  constructor(
    @Inject(OPTIONS) private readonly options: ExtComponentsOptions,
    private readonly server: AssetServer,
    private readonly extjs: ExtJs,
    private readonly translations: Translations,
  ) {}

  /** The URLs that the user gave, which a page's Content-Security-Policy must allow. */
  get givenUrls(): string[] {
    return [this.common, ...this.byClass.values()]
      .flatMap(({ scripts, styles }) => [...scripts, ...styles])
      .flatMap((location) => ('url' in location ? [location.url] : []));
  }

  async build(classes: ClassInfo[]): Promise<void> {
    const minify = !this.extjs.debug;
    const contributions = classes.flatMap(({ own }) => own);
    const scripts = (this.options.scripts ?? []).map(asSource);
    const styles = (this.options.styles ?? []).map(asSource);
    const allStyles = [...styles, ...contributions.flatMap((own) => sourcesOf(own, 'styles'))];

    const files = new ClientFiles(this.server, minify);
    const [runtime] = await Promise.all([
      bundleRuntime(minify),
      files.addModules(contributions),
      files.addStyles(allStyles),
    ]);

    const library = (source: ClientSource): AssetLocation =>
      'url' in source ? source : this.server.add(basename(source.file), readFileSync(source.file));
    this.common.scripts = [
      this.server.add('runtime.js', runtime.code, runtime.sourceMap),
      ...scripts.map(library),
    ];
    this.common.styles = styles.map((source) => files.style(source));

    for (const info of classes) {
      const each = <T>(pick: (own: Contribution) => T[]): T[] => info.own.flatMap(pick);
      const layers = each((own) => files.layersOf(own));
      this.byClass.set(info, {
        layers,
        scripts: [
          ...each((own) => sourcesOf(own, 'libraries')).map(library),
          ...files.scriptsFor(layers),
        ],
        styles: each((own) => sourcesOf(own, 'styles')).map((source) => files.style(source)),
      });
    }
  }

  /** Describes the `needed` classes and their parents, except those that the browser has. */
  describe(
    needed: Iterable<ClassInfo>,
    loaded: Iterable<string>,
    language: string,
    request: HttpRequest,
  ): ClassDescription[] {
    const known = new Set(loaded);
    const descriptions: ClassDescription[] = [];
    const urls = (locations: AssetLocation[] = []): string[] =>
      locations.map((location) => this.server.urlOf(location, request));

    const add = (info: ClassInfo): void => {
      const { name, xtype, parent } = info;
      if (known.has(name)) return;
      known.add(name);
      if (parent) add(parent);

      const assets = this.byClass.get(info);
      descriptions.push({
        name,
        className: `ExtComponents.view.${name}`,
        xtype,
        extends: parent ? { component: parent.name } : { ext: info.extBase },
        layers: assets?.layers ?? [],
        endpoints: Object.fromEntries(info.endpoints),
        strings: this.translations.forClient(info, language),
        scripts: urls(assets?.scripts),
        styles: urls(assets?.styles),
        packages: info.all('packages'),
      });
    };
    for (const info of needed) add(info);
    return descriptions;
  }
}

function asSource(given: string | URL): ClientSource {
  return String(given).startsWith('file:')
    ? { file: fileURLToPath(given) }
    : { url: String(given) };
}
