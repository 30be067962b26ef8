import { fileURLToPath } from 'node:url';
import { Inject, Injectable } from '@nestjs/common';
import Negotiator from 'negotiator';
import type { HttpRequest } from 'nestjs-ext-components/direct';
import type { ClassInfo } from '../component/class-info.js';
import type { ExtComponentsOptions, I18nOptions } from '../ext-components-options.interface.js';
import { OPTIONS } from '../ext-components.module-definition.js';
import { type LocaleFile, readLocaleFolder } from './locale-files.js';

const BUILT_IN_FOLDER = fileURLToPath(new URL('locales', import.meta.url));
const RUNTIME_PREFIX = 'ExtComponents.runtime.';

/** The strings of all locale files, and the choice of a request's language. */
@Injectable()
export class Translations {
  private readonly options: I18nOptions;
  private readonly fallback: string;
  private readonly strings = new Map<string, Map<string, string>>();
  private languages: string[] = [];

  constructor(@Inject(OPTIONS) { i18n = {} }: ExtComponentsOptions) {
    this.options = i18n;
    this.fallback = i18n.fallback ?? 'en';
  }

  async load(classes: ClassInfo[]): Promise<void> {
    const ofComponents = classes
      .flatMap(({ lineage }) => lineage)
      .flatMap(({ locales, file }) =>
        locales ? [file.find(locales) ?? file.missing(locales)] : [],
      );
    await this.read([BUILT_IN_FOLDER, ...new Set(ofComponents)]);

    const ofApplication = await this.read(this.options.folders ?? []);
    const offered = this.options.languages ?? ofApplication.map(({ language }) => language);
    this.languages = [...new Set([this.fallback, ...offered])];
    for (const info of classes) this.forClient(info, this.fallback);
  }

  /** The language on offer that best fits `wanted`, the application's choice or the browser's. */
  languageOf(request: HttpRequest, wanted = this.options.language?.(request)): string {
    const best = (header?: string): string | undefined =>
      header && new Negotiator({ headers: { 'accept-language': header } }).language(this.languages);
    return best(wanted) || best(request.headers['accept-language']) || this.fallback;
  }

  /** An ancestor's string in the right language beats the class's own in the fallback. */
  find({ lineage }: ClassInfo, key: string, language: string): string | undefined {
    return this.first(lineage.map(({ name }) => `${name}.${key}`).reverse(), language);
  }

  /** The strings that a class lists for its client code. */
  forClient(info: ClassInfo, language: string): Record<string, string> {
    const entries = info.all('translations').map((key): [string, string] => {
      const text = this.find(info, key, language);
      if (text !== undefined) return [key, text];
      throw new Error(
        `${info.name} lists the translation "${key}". Add ${info.name}.${key} to ${this.fallback}.yaml.`,
      );
    });
    return Object.fromEntries(entries);
  }

  /** The strings of the browser runtime itself. */
  forRuntime(language: string): Record<string, string> {
    const keys = [...(this.strings.get('en')?.keys() ?? [])].filter((key) =>
      key.startsWith(RUNTIME_PREFIX),
    );
    return Object.fromEntries(
      keys.map((key) => [key.slice(RUNTIME_PREFIX.length), this.first([key], language) ?? '']),
    );
  }

  private first(keys: string[], language: string): string | undefined {
    for (const candidate of [language, language.replace(/-.*/, ''), this.fallback, 'en']) {
      const strings = this.strings.get(candidate);
      const key = keys.find((known) => strings?.has(known));
      if (key) return strings?.get(key);
    }
    return undefined;
  }

  private async read(folders: string[]): Promise<LocaleFile[]> {
    const files = (await Promise.all(folders.map(readLocaleFolder))).flat();
    for (const { language, strings } of files) {
      this.strings.set(language, new Map([...(this.strings.get(language) ?? []), ...strings]));
    }
    return files;
  }
}
