import { type DirectFile, ExtError } from 'nestjs-ext-components';
import type { Column, Relation, Row, Value } from 'nestjs-ext-components/data';
import type { Attribute } from './attribute.js';
import { Choices } from './choices.js';
import { nestedRefusal, Refusal, refusalOf } from './failures.js';
import { asChange, asKeys, check, isObject } from './input.js';
import { nestedRecords, tieOf, tieWith } from './nested-records.js';
import type { Change, Values } from './protocol.js';
import type { Records } from './records.js';

/** Values by field, and those from which they started. */
interface Part {
  values: Map<string, unknown>;
  was: Map<string, unknown>;
}

/** A tag that someone else creates at the same moment can be seen only by a new transaction. */
const ATTEMPTS_WITH_NEW_TAGS = 3;

/** Saves one row with its new tags and its nested rows, all or nothing. */
export class RecordWriter {
  private readonly own = newPart();
  private readonly nested = new Map<Relation, Part>();
  private readonly lists = new Map<Attribute, unknown>();
  private readonly withNewTags: Attribute[] = [];

  private constructor(
    private readonly records: Records,
    private readonly key: string | undefined,
  ) {}

  /** Resolves to the row as the component shows it. A name that it does not write is ignored. */
  static async save(
    records: Records,
    change: Change,
    files: DirectFile[] = [],
    implied: Values = {},
  ): Promise<Row> {
    const writer = new RecordWriter(records, change.key);
    for (const [field, value] of Object.entries(implied)) writer.own.values.set(field, value);
    await writer.take(change, files);
    try {
      return records.shaper()(await writer.commit());
    } catch (error) {
      throw await writer.explain(error);
    }
  }

  private async take({ key, values, was = {} }: Change, files: DirectFile[]): Promise<void> {
    const { records } = this;
    const operation = key === undefined ? 'create' : 'update';
    for (const attribute of records.shown) {
      const { role, written = '', relations, column, config, isFile } = attribute;
      const name = records.valueNameOf(attribute);
      const file = isFile ? files.find(({ fieldname }) => fieldname === name) : undefined;
      if (!(file || Object.hasOwn(values, name)) || !(await records.canWrite(attribute, operation)))
        continue;

      const value = file?.buffer ?? values[name];
      if (role === 'rows') {
        this.lists.set(attribute, value);
        continue;
      }
      const [part, field] =
        role === 'nested'
          ? [this.partOf(relations[0] as Relation), (column as Column).name]
          : [this.own, written];
      part.values.set(field, value);
      if (Object.hasOwn(was, name) && !isFile && records.rows.canRead(written))
        part.was.set(field, was[name]);
      if (isFile && config.fileName && (file || !Object.hasOwn(values, config.fileName)))
        part.values.set(config.fileName, file?.originalname ?? null);
      if (role === 'tags' && config.choices?.create && Array.isArray(value) && value.some(isObject))
        this.withNewTags.push(attribute);
    }
  }

  private partOf(relation: Relation): Part {
    const part = this.nested.get(relation) ?? newPart();
    this.nested.set(relation, part);
    return part;
  }

  private async commit(attempt = 1): Promise<Row> {
    const { records, nested, lists, withNewTags } = this;
    if (nested.size + lists.size + withNewTags.length === 0) return this.writeOwn(this.own.values);
    try {
      return await records.rows.transaction(() => this.writeAll());
    } catch (error) {
      const mayHelp =
        withNewTags.length > 0 && attempt < ATTEMPTS_WITH_NEW_TAGS && error instanceof TagRefusal;
      if (mayHelp) return this.commit(attempt + 1);
      throw error;
    }
  }

  private async writeAll(): Promise<Row> {
    const { records } = this;
    const values = new Map(this.own.values);
    for (const attribute of this.withNewTags)
      values.set(attribute.written as string, await this.tagKeys(attribute));
    for (const [relation, part] of this.nested) {
      if (relation.isOwner) await this.writeReferred(relation, part, values);
    }

    const row = await this.writeOwn(values);
    const key = row._key as string;
    for (const [relation, part] of this.nested) {
      if (!relation.isOwner)
        await this.writeRelated(relation, part, await tieOf(records, key, relation));
    }
    for (const [attribute, change] of this.lists) await this.writeList(attribute, change, key);
    return records.rows.can('read') ? records.rows.get(key) : row;
  }

  private writeOwn(values: Map<string, unknown>): Promise<Row> {
    const { key, records, own } = this;
    const changes = Object.fromEntries(values);
    return key === undefined
      ? records.rows.create(changes)
      : records.rows.update(key, changes, Object.fromEntries(own.was));
  }

  private async tagKeys(attribute: Attribute): Promise<unknown[]> {
    const { records } = this;
    const choices = new Choices(records, attribute);
    const keys: unknown[] = [];
    for (const tag of this.own.values.get(attribute.written as string) as unknown[]) {
      if (!isObject(tag)) keys.push(tag);
      else {
        check(typeof tag.label === 'string' && tag.label.trim(), 'A new tag must have a label.');
        const label = tag.label.trim();
        keys.push(
          await choices.findOrCreate(label).catch((error: unknown) => {
            if (!(error instanceof ExtError)) throw error;
            const message = `${records.labelOf(attribute)} "${label}": ${error.message}`;
            throw new TagRefusal(error.code, {
              message,
              errors: { [records.valueNameOf(attribute)]: [message] },
            });
          }),
        );
      }
    }
    return keys;
  }

  /** The row that a foreign key refers to. If there is none, `values` gets the key of a new one. */
  private async writeReferred(
    relation: Relation,
    part: Part,
    values: Map<string, unknown>,
  ): Promise<void> {
    const { key, records } = this;
    const columns = relation.pairs.map(([near]) => near);
    const stored = key === undefined ? [] : await records.valuesOf(key, columns, { lock: true });
    const foreignKey = columns.map(
      ({ name }, index) => (values.has(name) ? values.get(name) : stored[index]) ?? null,
    ) as Value[];
    const isNew = foreignKey.includes(null);
    if (!isNew)
      return void (await this.writeRelated(
        relation,
        part,
        tieWith(relation.pairs, foreignKey),
        false,
      ));

    const created = await this.writeRelated(relation, part);
    for (const [near, far] of created ? relation.pairs : [])
      values.set(near.name, created?.[far.name]);
  }

  /** Updates the one row in `tie`, or creates it unless there is nothing to put into it. */
  private async writeRelated(
    relation: Relation,
    part: Part,
    tie?: object,
    mayCreate = true,
  ): Promise<Row | undefined> {
    const { records } = this;
    const fields = [...part.values.keys(), ...relation.pairs.map(([, far]) => far.name)];
    const related = await records.rows.related(relation.name, {
      fields,
      ...(tie && { scope: tie }),
    });
    const values: Values = Object.fromEntries(part.values);
    try {
      const [row] = tie ? (await related.list({ limit: 2, fields: [] })).rows : [];
      if (row)
        return await related.update(row._key as string, values, Object.fromEntries(part.was));
      check(
        mayCreate,
        `The ${relation.name} of this row of ${records.model.name} is not available.`,
      );
      const isBlank = Object.values(values).every((value) => value === null || value === false);
      return isBlank ? undefined : await related.create(values);
    } catch (error) {
      throw refusalOf(records, error, `${relation.name}.`);
    }
  }

  private async writeList(attribute: Attribute, change: unknown, key: string): Promise<void> {
    const valueName = this.records.valueNameOf(attribute);
    check(
      isObject(change) && isObject(change.save),
      `${attribute.name} must have "save" and "destroy".`,
    );
    const records = await nestedRecords(this.records, attribute, key);
    const [destroyed, saved] = [asKeys(change.destroy), Object.entries(change.save)];
    records.assertFewEnough([...destroyed, ...saved]);

    for (const each of destroyed) await records.rows.destroy(each);
    for (const [id, each] of saved) {
      await RecordWriter.save(records, asChange(each)).catch((error: unknown) => {
        throw nestedRefusal(error, [valueName, id]);
      });
    }
  }

  /** A conflict comes with the row as it is now, so that the person can choose. */
  private async explain(thrown: unknown): Promise<unknown> {
    const { records, key } = this;
    const error = refusalOf(records, thrown);
    const isOwnConflict =
      error instanceof Refusal && error.code === 'CONFLICT' && !error.failure.within;
    if (!isOwnConflict || key === undefined || !records.rows.can('read')) return error;
    return new Refusal('CONFLICT', { ...error.failure, theirs: await records.get(key) });
  }
}

class TagRefusal extends Refusal {}

function newPart(): Part {
  return { values: new Map(), was: new Map() };
}
