import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import type { SourceFile } from '../component/source-file.js';
import { Html } from '../text/html.js';

/** The Handlebars files beside one component and its ancestors, each compiled once. */
export class Templates {
  private readonly compiled = new Map<string, Handlebars.TemplateDelegate>();

  /** `sources` are searched in order. */
  constructor(private readonly sources: SourceFile[]) {}

  render(file: string, values: object): Html {
    const template = this.compiled.get(file) ?? Handlebars.compile(this.read(file));
    this.compiled.set(file, template);
    // Entities often have getters, which Handlebars would otherwise leave blank.
    return Html.trusted(template(values, { allowProtoPropertiesByDefault: true }));
  }

  private read(file: string): string {
    const path = this.sources.map((source) => source.find(file)).find(Boolean);
    return path ? readFileSync(path, 'utf8') : (this.sources[0] as SourceFile).missing(file);
  }
}
