import { validate, type ValidationError } from 'class-validator';
import type { Access } from '../dataset/access.js';
import type { Column } from '../model/model.js';
import type { FieldErrors } from './field-errors.js';

type Failure = [path: string, message: string];

/**
 * Checks a row against the class-validator rules of its entity and of the dataset. An update is not
 * held up by what was wrong before and has not been touched.
 */
export async function validateRow(
  access: Access,
  entity: object,
  previous: object | undefined,
  changed: Column[],
  errors: FieldErrors,
): Promise<void> {
  const operation = previous ? 'update' : 'create';
  const failures = await failuresOf(access, entity, operation);
  if (failures.length === 0) return;
  const earlier = previous ? await failuresOf(access, previous, operation) : [];

  // A value that could not be converted never reached the entity, and has its message already.
  for (const [path, message] of failures.filter(([name]) => !errors.has(name))) {
    const columns = columnsAt(access, path);
    const isTouched = columns.some((column) => changed.includes(column));
    const isOld = earlier.some((failure) => failure[0] === path && failure[1] === message);
    const isFilledLater =
      !previous && columns.length > 0 && columns.every(({ hasDefault }) => hasDefault);
    if (!isTouched && (isOld || isFilledLater)) continue;

    const names = columns.length > 0 ? columns.map((column) => errors.nameOf(column)) : [path];
    for (const name of names) errors.add(name, message);
  }
}

/** A rule on a relation is about its foreign key. */
function columnsAt({ model }: Access, path: string): Column[] {
  const relation = model.relations.find(({ name, isOwner }) => isOwner && name === path);
  return relation?.pairs.map(([near]) => near) ?? model.columns.filter(({ name }) => name === path);
}

async function failuresOf(
  { definition }: Access,
  entity: object,
  operation: 'create' | 'update',
): Promise<Failure[]> {
  const rules = definition.options.rules?.[operation];
  const subjects = [entity, ...(rules ? [Object.assign(new rules(), entity)] : [])];
  // `always` lets a rule without groups apply to every operation.
  const options = { groups: [operation], always: true, forbidUnknownValues: false };
  const failures = await Promise.all(subjects.map((subject) => validate(subject, options)));
  return flatten(failures.flat(), '');
}

function flatten(failures: ValidationError[], prefix: string): Failure[] {
  return failures.flatMap(({ property, constraints = {}, children = [] }) => [
    ...Object.values(constraints).map((message): Failure => [prefix + property, message]),
    ...flatten(children, `${prefix}${property}.`),
  ]);
}
