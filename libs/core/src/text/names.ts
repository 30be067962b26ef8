import { camelize, dasherize, humanize, underscore } from 'inflection';

/** Safe as part of an element id. A double underscore is kept for joining ids. */
const NAME = /^(?!.*__)[A-Za-z](?:[\w-]{0,98}[A-Za-z\d])?$/;

export const NAME_RULE = 'start with a letter and hold only letters, digits, "-" and single "_"';

export function isName(value: unknown): value is string {
  return typeof value === 'string' && NAME.test(value);
}

export function assertRootName(name: string): void {
  if (!NAME.test(name))
    throw new Error(`"${name}" cannot name a component on a page: names must ${NAME_RULE}.`);
}

/** `userList` and `user_list` both give "User list". */
export function readableName(name: string): string {
  return humanize(`${snakeCase(name)}_`).trim();
}

export function className(name: string): string {
  return camelize(snakeCase(name));
}

export function instanceName(name: string): string {
  return camelize(snakeCase(name), true);
}

export function dashedName(name: string): string {
  return dasherize(snakeCase(name));
}

function snakeCase(name: string): string {
  const words = name.replace(
    /([A-Z])([A-Z]+)(?![a-z])/g,
    (_all, first: string, rest: string) => first + rest.toLowerCase(),
  );
  return underscore(words).replace(/[-_.]+/g, '_');
}
