import { fieldNames, isDataOnly, isExcluded } from './attribute-names.js';
import { configOf } from './attribute.js';
import type { Model } from 'nestjs-ext-components/data';
import { isObject, pick } from './input.js';
import type { AnyRules, AttributeConfig } from './model-options.interface.js';
import type { AttributeSpec, Placeholder, Values } from './protocol.js';
import type { Records, Usage } from './records.js';

const SETTINGS = [
  'label',
  'readOnly',
  'required',
  'default',
  'format',
  'multiline',
  'renderer',
  'editor',
] as const;

/** What differs between a grid's columns and a form's items. */
const SIDES = {
  column: { nestedIn: 'columns', settings: [...SETTINGS, 'hidden', 'emptyText', 'summary'] },
  field: { nestedIn: 'items', settings: SETTINGS },
} as const;

/** A list of columns or a form's items, in which attributes stand by name or as `{ name, … }`. */
export class AttributeLayout {
  private readonly items: unknown[];

  /** Without `items`, it has the fields of the rules. */
  constructor(
    private readonly side: keyof typeof SIDES,
    items: unknown,
    private readonly model: Model,
    private readonly rules: AnyRules,
  ) {
    this.items = items ? [items].flat() : fieldNames(model, rules);
  }

  usage(): Usage {
    const overrides: [string, AttributeConfig][] = [];
    this.map(this.items, (name, options) => overrides.push([name, this.settingsIn(name, options)]));
    const named = Object.keys({ ...this.rules.computed, ...this.rules.attributes });
    return {
      shown: overrides.map(([name]) => name),
      carried: named.filter((name) => isDataOnly(this.rules, name)),
      overrides: Object.fromEntries(overrides),
    };
  }

  /** For the browser: without the attributes that this user does not get. */
  render(records: Records, specs: AttributeSpec[]): unknown[] {
    return this.map(this.items, (name): Placeholder | undefined => {
      const attribute = records.nameOf({ name });
      const isShown =
        records.usage.shown.includes(name) && specs.some((spec) => spec.name === attribute);
      return isShown ? { attribute } : undefined;
    });
  }

  private map(items: unknown[], visit: (name: string, options: Values) => unknown): unknown[] {
    const { nestedIn } = SIDES[this.side];
    return items.flatMap((item) => {
      const given = typeof item === 'string' ? { name: item } : item;
      // Such as a child, which is an instance of a class.
      if (!isObject(given) || given.constructor?.name !== 'Object') return [item];
      const { name, unbound, excluded, ...options } = given;
      if (excluded) return [];
      if (unbound) return [{ ...options, name }];
      if (typeof name !== 'string') {
        const nested = options[nestedIn];
        return [
          isObject(nested) || Array.isArray(nested)
            ? { ...options, [nestedIn]: this.map([nested].flat(), visit) }
            : options,
        ];
      }
      const isLeftOut = isExcluded(this.rules, name) || isDataOnly(this.rules, name);
      return (isLeftOut ? undefined : visit(name, options)) ?? [];
    });
  }

  /** Whatever is no setting of an attribute is an Ext JS option for its column or field. */
  private settingsIn(name: string, options: Values): AttributeConfig {
    const { side, rules } = this;
    const settings: readonly string[] = SIDES[side].settings;
    const own = {
      ...(configOf(rules, name)[side] ?? rules.computed?.[name]?.[side]),
      ...Object.fromEntries(Object.entries(options).filter(([key]) => !settings.includes(key))),
    };
    const isLocked = own.xtype === 'displayfield' || own.readOnly || options.editor === false;
    return { ...pick(options, settings), [side]: own, ...(isLocked ? { readOnly: true } : {}) };
  }
}
