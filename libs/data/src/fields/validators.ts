import { getMetadataStorage } from 'class-validator';
import type { Column } from '../model/model.js';

/** The configuration of an `Ext.data.validator`. */
export interface Validator {
  type: string;
  [option: string]: unknown;
}

type Translate = (constraints: unknown[]) => Validator | undefined;

/** The class-validator rules that a browser can check too. The server checks the others alone. */
const BY_RULE = new Map<string, Translate>(
  Object.entries({
    isNotEmpty: () => ({ type: 'presence' }),
    isDefined: () => ({ type: 'presence', allowEmpty: true }),
    isLength: ([min, max]) => ({ type: 'length', min, max }),
    minLength: ([min]) => ({ type: 'length', min }),
    maxLength: ([max]) => ({ type: 'length', max }),
    min: ([min]) => ({ type: 'range', min }),
    max: ([max]) => ({ type: 'range', max }),
    isIn: ([list]) => ({ type: 'inclusion', list }),
    isNotIn: ([list]) => ({ type: 'exclusion', list }),
    // Ext's own e-mail validator refuses addresses that the server takes, such as a@b.solutions.
    isEmail: () => ({
      type: 'pattern',
      source: '^.+@[^@\\s]+$',
      message: 'Is not a valid email address',
    }),
    matches([pattern, flags]) {
      const expression = new RegExp(pattern as string, flags as string | undefined);
      return { type: 'pattern', source: expression.source, flags: expression.flags };
    },
  } satisfies Record<string, Translate>),
);

export function columnValidators({ mapping, nullable, hasDefault }: Column): Validator[] {
  const { kind, length, min, max, values } = mapping.type;
  const hasRange = kind === 'integer' && max !== undefined && max <= Number.MAX_SAFE_INTEGER;
  return [
    ...(nullable || hasDefault ? [] : [{ type: 'presence', allowEmpty: true }]),
    ...(kind === 'text' && length ? [{ type: 'length', max: length }] : []),
    ...(hasRange ? [{ type: 'range', min: Number(min), max: Number(max) }] : []),
    ...(values ? [{ type: 'inclusion', list: values }] : []),
  ];
}

/** The rules of `type` for a property that hold for every write, whatever its other values. */
export function classValidators(type: object | undefined, property: string): Validator[] {
  if (typeof type !== 'function') return [];
  const rules = getMetadataStorage()
    .getTargetValidationMetadatas(type, '', true, false)
    .filter(({ propertyName, groups }) => propertyName === property && !groups?.length);
  const conditions = rules.filter((rule) => rule.type === 'conditionalValidation');
  if (conditions.some(({ name }) => name !== 'isOptional')) return [];

  return rules.flatMap(({ name = '', type: kind, constraints = [], each, message }) => {
    const validator = each ? undefined : (BY_RULE.get(name) ?? BY_RULE.get(kind))?.(constraints);
    if (!validator || (validator.type === 'presence' && conditions.length > 0)) return [];
    const isOwnMessage = typeof message === 'string' && !message.includes('$');
    return [
      isOwnMessage && validator.type !== 'length' && validator.type !== 'range'
        ? { ...validator, message }
        : validator,
    ];
  });
}
