import type { HistoryEntry, Value } from 'nestjs-ext-components/data';
import type { Attribute } from '../model/attribute.js';
import { Choices } from '../model/choices.js';
import type { AttributeSpec } from '../model/protocol.js';
import type { Records } from '../model/records.js';

export interface ChangedValue extends Pick<AttributeSpec, 'label' | 'kind' | 'format'> {
  from: Value;
  to: Value;
  /** Its content is left out. */
  isFile: boolean;
}

export type HistoryLine = Omit<HistoryEntry, 'values'> & { values: ChangedValue[] };

/** A row's history in the component's terms: its attributes alone, with their labels and those of related rows. */
export async function historyOf(records: Records, key: string): Promise<HistoryLine[]> {
  const entries = await records.rows.history().of(key);
  const attributeOf = (field: string): Attribute | undefined =>
    records.attributes.find((each) => each.written === field && records.canRead(each));

  const labels = new Map<Attribute, Map<string, Value>>();
  const changed = entries.flatMap(({ values }) => values);
  for (const field of new Set(changed.map(({ name }) => name))) {
    const attribute = attributeOf(field);
    if (attribute?.role !== 'reference' && attribute?.role !== 'tags') continue;
    const values = changed
      .flatMap(({ name, from, to }) => (name === field ? [from, to].flat() : []))
      .filter((value) => value !== null);
    const choices = await new Choices(records, attribute, { choosable: false }).withValues([
      ...new Set(values),
    ]);
    labels.set(
      attribute,
      new Map(choices.map(({ value, label }) => [JSON.stringify(value), label])),
    );
  }

  const lines = entries.map((entry) => {
    const values = entry.values.flatMap(({ name, from, to }): ChangedValue[] => {
      const attribute = attributeOf(name);
      if (!attribute) return [];
      const { isFile, type, column, config } = attribute;
      const known = labels.get(attribute);
      const show = (value: Value): Value => {
        if (isFile || !known) return isFile && value !== null ? '' : value;
        return Array.isArray(value) ? value.map(show) : (known.get(JSON.stringify(value)) ?? value);
      };
      return [
        {
          label: records.labelOf(attribute),
          kind: (known ? type : (column?.mapping.type ?? type)).kind,
          format: config.format,
          isFile,
          from: show(from),
          to: show(to),
        },
      ];
    });
    return { ...entry, values };
  });
  return lines.filter(({ operation, values }) => operation !== 'update' || values.length > 0);
}
