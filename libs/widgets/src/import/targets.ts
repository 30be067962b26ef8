import type { Column, ColumnType } from 'nestjs-ext-components/data';
import type { Attribute } from '../model/attribute.js';
import type { Records } from '../model/records.js';
import type { ImportSettings } from './import-options.interface.js';
import { type Cell, textOf } from './sheet.js';

/** What a column of a file can stand for. A relation has two: its label, and its key. */
export interface Target {
  name: string;
  label: string;
  attribute: Attribute;
  by: 'value' | 'label' | 'key' | 'tags';
  /** The field that an export has in this column. */
  exported: string;
  type: ColumnType;
  /** The stored column that it sets, of the row itself or of a nested one. */
  column?: Column;
  canCreate: boolean;
  canUpdate: boolean;
}

/** The attributes of an import, and the headers that name them. */
export class Targets {
  private constructor(readonly all: Target[]) {}

  static async of(records: Records): Promise<Targets> {
    const { model, source, rows } = records;
    const foreignKeys = new Map<string, Target>();
    const others: Target[] = [];
    for (const attribute of records.attributes) {
      const { name, role, written, isFile, queried, shown, getter, column, type, relations } =
        attribute;
      // Behind a getter, a file has what it shows rather than what is stored.
      const isWritable =
        role !== 'rows' && !(getter && column && role !== 'reference' && role !== 'tags');
      const [canCreate, canUpdate] = [
        isWritable && (await records.canWrite(attribute, 'create')),
        isWritable && (await records.canWrite(attribute, 'update')),
      ];
      if (!canCreate && !canUpdate && !records.canRead(attribute)) continue;

      const common = { attribute, canCreate, canUpdate };
      const near = role === 'reference' ? relations[0]?.pairs[0]?.[0] : undefined;
      const by = near ? 'label' : role === 'tags' ? 'tags' : 'value';
      others.push({
        ...common,
        name,
        label: records.labelOf(attribute),
        by,
        exported: isFile ? queried : shown,
        type,
        column: near ?? (by === 'value' ? column : undefined),
      });
      if (
        !near ||
        !written ||
        (foreignKeys.has(written) && !canCreate && !canUpdate) ||
        !(rows.canRead(written) || canCreate)
      )
        continue;
      const label = source.labels.of(model, {
        name: written,
        config: source.rules.attributes?.[written] ?? {},
        relations: [],
      });
      foreignKeys.set(written, {
        ...common,
        name: written,
        label,
        by: 'key',
        exported: written,
        type: near.mapping.type,
        column: near,
      });
    }
    // A bare foreign key among the attributes is written through its relation, but keeps its label.
    const merged = others.map((target) => {
      const key = foreignKeys.get(target.name);
      foreignKeys.delete(target.name);
      return key && !target.canCreate && !target.canUpdate
        ? { ...key, label: target.label }
        : target;
    });
    return new Targets([...merged, ...foreignKeys.values()]);
  }

  /** Several if the header is ambiguous; `null` if it is to be skipped. */
  named(header: string, mapping: ImportSettings['mapping'] = {}): Target[] | null {
    const { all } = this;
    if (Object.hasOwn(mapping, header))
      return mapping[header] === null ? null : all.filter(({ name }) => name === mapping[header]);
    const loose = loosely(header);
    const tests: ((target: Target) => boolean)[] = [
      ({ name }) => name === header,
      ({ label }) => label === header,
      ({ label }) => label.toLowerCase() === header.toLowerCase(),
      ({ name }) => loose !== '' && this.loose(name) === loose,
      ({ label }) => loose !== '' && this.loose(label) === loose,
    ];
    const found = all.filter(tests.find((test) => all.some(test)) ?? (() => false));
    // A relation's label falls back on its key, so those two are no rivals.
    return found.filter(({ attribute }, index) => index === 0 || attribute !== found[0]?.attribute);
  }

  /** How many different attributes some cells name. */
  score(cells: Cell[], mapping?: ImportSettings['mapping']): number {
    const headers = cells
      .slice(0, 2000)
      .flatMap((cell) => (typeof cell === 'string' && cell.length < 200 ? headerOf(cell) : []));
    return new Set(headers.flatMap((header) => this.named(header, mapping)?.[0] ?? [])).size;
  }

  private readonly looseNames = new Map<string, string>();

  private loose(name: string): string {
    const loose = this.looseNames.get(name) ?? loosely(name);
    this.looseNames.set(name, loose);
    return loose;
  }
}

export function headerOf(cell: Cell): string {
  return textOf(cell).trim();
}

function loosely(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
