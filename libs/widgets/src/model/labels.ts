import { pluralize } from 'inflection';
import { readableName } from 'nestjs-ext-components';
import type { Model } from 'nestjs-ext-components/data';
import type { Attribute } from './attribute.js';

/** What models and attributes are called, in the page's language. */
export class Labels {
  constructor(private readonly find: (key: string) => string | undefined) {}

  singular({ name }: Model): string {
    return this.find(`models.${name}.name`) ?? readable(name);
  }

  plural({ name }: Model): string {
    return this.find(`models.${name}.plural`) ?? pluralize(readable(name));
  }

  /** Unless it has a string of its own, a path is labelled step by step: "Author first name". */
  of(
    model: Model,
    { name, config, relations }: Pick<Attribute, 'name' | 'config' | 'relations'>,
  ): string {
    const translated = (attribute: string): string | undefined =>
      this.find(`models.${model.name}.attributes.${attribute}`);
    const own = config.label ?? translated(name);
    const [relation, ...further] = relations;
    if (own !== undefined || !relation || relation.name === name) return own ?? readable(name);

    const rest = name.slice(relation.name.length + 1);
    const tail = this.of(relation.target, { name: rest, config: {}, relations: further });
    const head = translated(relation.name) ?? readable(relation.name);
    return `${head} ${tail === readable(rest) ? tail.toLowerCase() : tail}`;
  }
}

function readable(name: string): string {
  return readableName(name) || name;
}
