import { basename } from 'node:path';
import type { Type } from '@nestjs/common';
import type { Contribution } from '../component/class-info.js';
import type { AssetLocation, AssetServer } from './asset-server.service.js';
import { bundleModules, bundleStyles } from './bundler.js';
import { clientFilesOf, type ClientSource } from './client-sources.js';
import { inlineModule } from './inline-module.js';

interface ClientModule {
  location: AssetLocation;
  imports: string[];
}

/** The bundled modules and stylesheets of all classes. A file that several use is bundled once. */
export class ClientFiles {
  private readonly ids = new Set<string>();
  private readonly modules = new Map<string, ClientModule>();
  private readonly layers = new Map<Type, string[]>();
  private readonly styles = new Map<string, AssetLocation>();

  constructor(
    private readonly server: AssetServer,
    private readonly minify: boolean,
  ) {}

  async addModules(contributions: Contribution[]): Promise<void> {
    const idsByFile = new Map<string, string>();
    const idOf = (file: string): string => {
      const id = idsByFile.get(file) ?? this.newId(basename(file).replace(/\.\w+$/, ''));
      idsByFile.set(file, id);
      return id;
    };
    for (const contribution of contributions) {
      if (this.layers.has(contribution.type)) continue;
      const layers = [...this.addInline(contribution), ...clientFilesOf(contribution).map(idOf)];
      this.layers.set(contribution.type, layers);
    }

    const bundles = await bundleModules(idsByFile, this.minify);
    const ids = [...idsByFile.values()];
    for (const [index, { code, sourceMap, imports }] of bundles.entries()) {
      const id = ids[index] as string;
      this.modules.set(id, { location: this.server.add(`${id}.js`, code, sourceMap), imports });
    }
  }

  async addStyles(sources: ClientSource[]): Promise<void> {
    const files = [
      ...new Set(sources.flatMap((source) => ('file' in source ? [source.file] : []))),
    ];
    for (const [index, { code }] of (await bundleStyles(files, this.minify)).entries()) {
      const file = files[index] as string;
      this.styles.set(file, this.server.add(basename(file), code));
    }
  }

  /** The ids of the modules that one class adds, in order. */
  layersOf({ type }: Contribution): string[] {
    return this.layers.get(type) ?? [];
  }

  /** The scripts of these modules, and of all that they import. */
  scriptsFor(ids: string[]): AssetLocation[] {
    const needed = new Set(ids);
    const scripts: AssetLocation[] = [];
    for (const id of needed) {
      const module = this.modules.get(id);
      if (!module) continue;
      scripts.push(module.location);
      for (const imported of module.imports) needed.add(imported);
    }
    return scripts;
  }

  style(source: ClientSource): AssetLocation {
    return 'url' in source ? source : (this.styles.get(source.file) as AssetLocation);
  }

  private addInline({ name, clientMembers }: Contribution): string[] {
    if (!clientMembers) return [];
    const id = this.newId(`${name}.members`);
    const location = this.server.add(`${id}.js`, inlineModule(id, clientMembers));
    this.modules.set(id, { location, imports: [] });
    return [id];
  }

  /** Ids hold no path, so that nodes installed in different folders agree on them. */
  private newId(name: string): string {
    let id = name;
    for (let count = 2; this.ids.has(id); count++) id = `${name}-${count}`;
    this.ids.add(id);
    return id;
  }
}
