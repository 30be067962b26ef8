import { missingKey } from '../model/attribute-names.js';
import { Records, type Source, type Usage } from '../model/records.js';
import type { ImportOptions } from './import-options.interface.js';

/** The rows as an import writes them. `usage` is that of the component, if there is one. */
export function importRecords(
  source: Source,
  names: readonly string[],
  { keepKeys }: ImportOptions<unknown, string>,
  usage?: Usage,
): Promise<Records> {
  const { model, rules } = source;
  const key = keepKeys ? missingKey(model, rules, [...names]) : [];
  const readOnly = [...(usage?.shown ?? []), ...(usage?.queried ?? [])];
  return Records.open(
    { ...source, rules: { ...rules, givenKeys: keepKeys } },
    { shown: [...key, ...names], carried: readOnly, overrides: usage?.overrides },
  );
}
