import {
  type Column,
  InvalidValue,
  type Relation,
  type Row,
  type Rows,
  type Scope,
  type Value,
} from 'nestjs-ext-components/data';
import type { Attribute } from './attribute.js';
import type { ChoicePage } from './protocol.js';
import type { Records } from './records.js';

const LABEL = 'label()';
const DEFAULT_LIMIT = 100;

/** A getter's labels cannot be searched in SQL, so this many rows are looked through. */
const SCANNED_ROWS = 20_000;
const SCAN_PAGE = 1000;

/** The rows on offer for a relation, as values and labels. */
export class Choices {
  private readonly relation: Relation;
  /** The related attribute whose value a write gives. */
  private readonly valueName: string;
  private readonly labelName: string;

  constructor(
    private readonly records: Records,
    private readonly attribute: Attribute,
    private readonly options = { choosable: true },
  ) {
    const relation = (this.relation = attribute.relations[0] as Relation);
    const referred = relation.isOwner ? relation.pairs.map(([, far]) => far) : relation.target.key;
    this.valueName = (referred.length === 1 && referred[0]?.name) || '_key';
    this.labelName = attribute.getter ? LABEL : (attribute.column?.name as string);
  }

  async list(text = ''): Promise<ChoicePage> {
    const { config, getter } = this.attribute;
    const limit = config.choices?.limit ?? DEFAULT_LIMIT;
    const rule = text ? config.choices?.search?.(text) : undefined;
    const rows = await this.open(rule);
    const search = rule ? '' : text;

    let found: Row[];
    if (search && getter)
      found = await this.scan(rows, (label) => label.includes(search.toLowerCase()), limit + 1);
    else {
      const filter = search
        ? [{ property: this.labelName, operator: 'like' as const, value: search }]
        : [];
      ({ rows: found } = await rows.list({ filter, limit: limit + 1 }));
    }
    return {
      choices: found.slice(0, limit).map((row) => this.choiceOf(row)),
      hasMore: found.length > limit,
    };
  }

  /** Those of the values that are on offer. */
  async withValues(values: Value[]): Promise<ChoicePage['choices']> {
    const { rows } = await (await this.open({ [this.valueName]: values })).list();
    return rows.map((row) => this.choiceOf(row));
  }

  /** Each text with the value of each row whose value, or stored label, is exactly that. */
  async having(part: 'value' | 'label', texts: string[]): Promise<[string, Value][]> {
    const property = part === 'value' ? this.valueName : this.labelName;
    const column = this.relation.target.columns.find(({ name }) => name === property);
    const rows = await this.open();

    if (!column || !rows.canRead(property)) return [];

    const byValue = new Map<string, string[]>();
    for (const text of texts) {
      const value = comparable(column, text);
      if (value !== undefined) byValue.set(value, [...(byValue.get(value) ?? []), text]);
    }
    const found: [string, Value][] = [];
    const size = Math.min(SCAN_PAGE, this.records.source.rules.limits?.rowsPerPage ?? SCAN_PAGE);
    for (const values = [...byValue.keys()]; values.length > 0;) {
      for await (const batch of rows.batches({
        filter: [{ property, operator: 'in', value: values.splice(0, size) }],
      }))
        for (const row of batch)
          for (const text of byValue.get(textOf(row[property])) ?? [])
            found.push([text, this.choiceOf(row).value]);
    }
    return found;
  }

  /** The same for labels as they show: a getter's too, and in any case unless one matches letter for letter. */
  async resembling(texts: string[]): Promise<[string, Value][]> {
    const byLabel = new Map<string, Row[]>(texts.map((text) => [text.toLowerCase(), []]));
    const labelOf = (row: Row): string => textOf(row[this.labelName]).trim();
    const rows = await this.open();
    // Beyond the rows that are looked through, another might have the same label.
    if ((await rows.count()) > SCANNED_ROWS) return [];
    for (const row of await this.scan(rows, (label) => byLabel.has(label.trim())))
      byLabel.get(labelOf(row).toLowerCase())?.push(row);
    return texts.flatMap((text) => {
      const alike = byLabel.get(text.toLowerCase()) ?? [];
      const exact = alike.filter((row) => labelOf(row) === text);
      return (exact.length > 0 ? exact : alike).map((row): [string, Value] => [
        text,
        this.choiceOf(row).value,
      ]);
    });
  }

  /** The value of the row with this label, which is created if there is none. */
  async findOrCreate(label: string): Promise<Value> {
    const { target, name } = this.relation;
    const { column, getter } = this.attribute;
    const uniques = [
      target.key,
      ...target.constraints.flatMap(({ columns, isUnique }) => (isUnique ? [columns] : [])),
    ];
    if (!column || getter || !uniques.some((columns) => columns.includes(column))) {
      throw new Error(
        `To create tags for "${name}", the label of ${target.name} must be a column with a unique ` +
          'constraint. Otherwise two saves at once could create the same tag twice.',
      );
    }
    const rows = await this.open();
    const [known] = (
      await rows.list({ filter: [{ property: column.name, value: label }], limit: 2 })
    ).rows;
    return this.choiceOf(known ?? (await rows.create({ [column.name]: label }))).value;
  }

  private open(scope?: Scope): Promise<Rows> {
    const { config, getter, column, type } = this.attribute;
    const { valueName } = this;
    const byLabel = column && [{ property: column.name }];
    return this.records.rows.related(this.relation.name, {
      ...this.options,
      fields: [...(valueName === '_key' ? [] : [valueName]), ...(column ? [column.name] : [])],
      computed: getter && {
        [LABEL]: { get: getter, needs: config.needs, type: config.type ?? (type.kind as 'text') },
      },
      order: config.choices?.order ?? byLabel,
      ...(scope && { scope }),
    });
  }

  /** `fits` gets each label in lower case. */
  private async scan(
    rows: Rows,
    fits: (label: string) => boolean,
    wanted = Infinity,
  ): Promise<Row[]> {
    const found: Row[] = [];
    const limit = Math.min(SCAN_PAGE, this.records.source.rules.limits?.rowsPerPage ?? SCAN_PAGE);
    for (let start = 0; start < SCANNED_ROWS && found.length < wanted; start += limit) {
      const page = await rows.list({ start, limit });
      found.push(...page.rows.filter((row) => fits(textOf(row[this.labelName]).toLowerCase())));
      if (page.rows.length < limit) break;
    }
    return found;
  }

  private choiceOf(row: Row): ChoicePage['choices'][number] {
    return { value: row[this.valueName] ?? null, label: row[this.labelName] ?? null };
  }
}

function textOf(value: Value | undefined): string {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}

/** The text in the form that the column gives its values; nothing if it cannot be one. */
function comparable({ mapping }: Column, text: string): string | undefined {
  try {
    return ['json', 'array'].includes(mapping.type.kind)
      ? undefined
      : textOf(mapping.show(mapping.accept(text).stored));
  } catch (error) {
    if (error instanceof InvalidValue) return undefined;
    throw error;
  }
}
