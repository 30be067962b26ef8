import { type Type, type ValidationError, ValidationPipe } from '@nestjs/common';
import { plainToInstance } from 'class-transformer';
import { getMetadataStorage } from 'class-validator';
import { ExtError } from '../errors/ext-error.js';
import { isObject } from '../router/envelope.js';

const common = { transform: true, whitelist: true, exceptionFactory: invalidInput };
const PIPES = {
  refuse: new ValidationPipe({ ...common, forbidNonWhitelisted: true }),
  drop: new ValidationPipe(common),
};

const allOptional = new WeakMap<Type, boolean>();

const PRIMITIVES = new Map<unknown, [description: string, test: (value: unknown) => boolean]>([
  [String, ['a string', (value) => typeof value === 'string']],
  [Number, ['a number', (value) => typeof value === 'number']],
  [Boolean, ['true or false', (value) => typeof value === 'boolean']],
  [Array, ['an array', Array.isArray]],
  [BigInt, ['a string of digits', (value) => typeof value === 'string' && /^-?\d+$/.test(value)]],
  [Date, ['a date', (value) => typeof value === 'string' && !Number.isNaN(Date.parse(value))]],
]);

/**
 * Makes an instance of a class-validator DTO from input, or throws `INVALID_INPUT` with the
 * messages by field in `data.errors`. `undeclared` says what becomes of other properties.
 */
export async function validateDto<T>(
  type: Type<T>,
  value: unknown,
  undeclared: 'refuse' | 'drop' = 'refuse',
): Promise<T> {
  if (!isObject(value)) throw new ExtError('INVALID_INPUT', `${type.name} must be an object.`);
  if (Object.keys(value).length === 0 && isAllOptional(type)) return new type();
  return (await PIPES[undeclared].transform(value, { type: 'body', metatype: type })) as T;
}

/** Most components get an empty context with each call, and validating one takes longer than building them. */
function isAllOptional(type: Type): boolean {
  let answer = allOptional.get(type);
  if (answer === undefined) {
    const rules = getMetadataStorage().getTargetValidationMetadatas(type, '', false, false);
    const optional = rules
      .filter(({ name }) => name === 'isOptional')
      .map(({ propertyName }) => propertyName);
    const isBlank = [new type(), plainToInstance(type, {})].every((each: object) =>
      Object.values(each).every((value) => value === undefined),
    );
    answer = isBlank && rules.every(({ propertyName }) => optional.includes(propertyName));
    allOptional.set(type, answer);
  }
  return answer;
}

export function isDto(type: unknown): type is Type {
  return typeof type === 'function' && type !== Object && !PRIMITIVES.has(type);
}

/**
 * Checks an argument against a primitive declared type. A missing one passes, because compiled
 * TypeScript does not tell whether a parameter is optional; JSON sends it as `null`.
 */
export function checkPrimitive(type: unknown, value: unknown, subject: string): unknown {
  const rule = PRIMITIVES.get(type);
  if (!rule) return value;
  if (value === undefined || value === null) return undefined;
  if (type === Date && value instanceof Date) return value;

  const [description, test] = rule;
  if (!test(value)) throw new ExtError('INVALID_INPUT', `${subject} must be ${description}.`);
  if (type === Date) return new Date(value as string);
  return type === BigInt ? BigInt(value as string) : value;
}

function invalidInput(failures: ValidationError[]): ExtError {
  const errors = flatten(failures, '');
  const message = errors.flatMap(([, messages]) => messages).slice(0, 10);
  return new ExtError('INVALID_INPUT', message.join('; '), { errors: Object.fromEntries(errors) });
}

function flatten(failures: ValidationError[], prefix: string): [string, string[]][] {
  return failures.flatMap(({ property, constraints, children = [] }) => {
    const nested = flatten(children, `${prefix}${property}.`);
    return constraints ? [[prefix + property, Object.values(constraints)], ...nested] : nested;
  });
}
