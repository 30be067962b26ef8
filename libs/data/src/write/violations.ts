import { ExtError } from 'nestjs-ext-components/direct';
import type { Violation } from '../database/dialect.interface.js';
import type { Access } from '../dataset/access.js';
import { type Column, columnsNamedIn, type Model, type WriteKind } from '../model/model.js';
import { FieldErrors } from './field-errors.js';

const REASONS = {
  unique: 'is already in use',
  reference: 'must refer to an existing row',
  required: 'is required',
  check: 'is not allowed by a rule of the database',
  value: 'cannot be stored in its column',
};

/** Throws a database's refusal as a readable error on its fields, and anything else as it is. */
export function explainFailure(access: Access, kind: WriteKind, error: unknown): never {
  const { model } = access;
  const violation = model.database.violationIn(error);
  if (!violation) throw error;

  if (violation.kind === 'raised')
    throw new ExtError('REJECTED', violation.message ?? 'The database refused the change.');
  if (violation.kind === 'contention')
    throw new ExtError(
      'CONFLICT',
      'Someone else is changing the same rows. Nothing was changed; try again.',
    );
  // A write's own foreign keys have been checked, so this is about rows that refer to it.
  if (violation.kind === 'reference' && kind !== 'create') {
    const consequence = kind === 'destroy' ? 'it cannot be deleted' : 'its key cannot change';
    throw new ExtError(
      'CONFLICT',
      `Other rows refer to this row of ${model.name}, so ${consequence}.`,
    );
  }

  const errors = new FieldErrors(access);
  errors.addFor(columnsIn(model, violation), REASONS[violation.kind]);
  errors.throwIfAny();
  throw new ExtError(
    'INVALID_INPUT',
    `A value of this row of ${model.name} ${REASONS[violation.kind]}.`,
  );
}

function columnsIn(model: Model, { constraint = '', mentions = '' }: Violation): Column[] {
  // MySQL and MariaDB may put the table's name first.
  const name = constraint.startsWith(`${model.table.name}.`)
    ? constraint.slice(model.table.name.length + 1)
    : constraint;
  if (name === 'PRIMARY') return model.key;
  const known = model.constraints.flatMap((candidate) =>
    name && candidate.name === name ? candidate.columns : [],
  );
  return known.length > 0 ? known : columnsNamedIn(mentions || name, model.columns);
}
