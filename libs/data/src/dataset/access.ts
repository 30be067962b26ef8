import { ExtError } from 'nestjs-ext-components/direct';
import type { Column, Model, Relation } from '../model/model.js';
import { findAttribute, pathOf, unknownPath } from '../model/paths.js';
import { type Attribute, isWritable } from './attributes.js';
import type { DataContext, Operation, PerUser, Scope } from './dataset-options.interface.js';
import type { Definition, Include } from './dataset.js';

/** A scope as resolved: `null` when there is none, `undefined` when it matches nothing. */
export type ResolvedScope = Scope | null | undefined;

const OPERATIONS: Operation[] = ['read', 'create', 'update', 'destroy'];

/** What one user may do with a dataset. Every read and write asks it. */
export class Access {
  readonly model: Model;
  scope: ResolvedScope = null;
  /** By the path of their relations. */
  private readonly relationScopes = new Map<string, ResolvedScope>();
  private readonly permitted = new Set<Operation>();
  private readonly readable = new Map<string, Attribute>();
  private readonly writable = new Set<Attribute>();
  private forced?: object;

  private constructor(
    readonly definition: Definition,
    readonly context: DataContext,
  ) {
    this.model = definition.model;
  }

  static async resolve(definition: Definition, context: DataContext): Promise<Access> {
    const access = new Access(definition, context);
    const { options, attributes, includes } = definition;

    for (const operation of OPERATIONS) {
      const fallback = operation === 'read' || !options.readOnly;
      if (await access.setting(options.permissions, operation, fallback))
        access.permitted.add(operation);
    }
    access.scope = await access.scopeIn(options);
    for (const [path, relation] of Object.entries(options.relations ?? {})) {
      if (relation && 'scope' in relation)
        access.relationScopes.set(path, await access.scopeIn(relation));
    }
    for (const attribute of [...attributes, ...nestedAttributes(includes)]) {
      await access.settle(attribute);
    }
    access.forced = await access.setting<'forced', object>(options, 'forced', {});
    return access;
  }

  can(operation: Operation): boolean {
    return this.permitted.has(operation) && (operation === 'read' || this.obstacle === undefined);
  }

  require(operation: Operation): void {
    if (this.can(operation)) return;
    const { name } = this.model;
    const obstacle = operation === 'read' ? undefined : this.obstacle;
    const verb = operation === 'destroy' ? 'delete' : operation;
    throw new ExtError(
      'FORBIDDEN',
      obstacle
        ? `${name} is read-only, because ${obstacle}.`
        : `You may not ${verb} rows of ${name}.`,
    );
  }

  /** A relation that leads back to the dataset's own model has its scope, unless given another. */
  scopeAlong(relations: Relation[]): ResolvedScope {
    const path = pathOf(relations);
    if (this.relationScopes.has(path)) return this.relationScopes.get(path);
    return relations.at(-1)?.target === this.model ? this.scope : null;
  }

  canRead(attribute: Attribute): boolean {
    return this.readable.get(attribute.name) === attribute;
  }

  canWrite(attribute: Attribute, operation: 'create' | 'update'): boolean {
    const listed = this.definition.options[`${operation}Fields`]?.includes(attribute.name) ?? true;
    const isOpen = this.can(operation) && this.writable.has(attribute) && !this.isForced(attribute);
    return listed && isOpen && isWritable(attribute, operation);
  }

  /** Of nested rows without a readable attribute, even the keys stay hidden. */
  canSee({ attributes, includes }: Include): boolean {
    return (
      attributes.some((attribute) => this.canRead(attribute)) ||
      includes.some((include) => this.canSee(include))
    );
  }

  isForced({ column, relations }: Attribute): boolean {
    const names = column && relations.length === 0 ? Object.keys(this.forced ?? {}) : [];
    return names.some((name) => findAttribute(this.model, name)?.column === column);
  }

  /** What is hidden and what does not exist get the same answer, so that neither can be probed. */
  readableNamed(name: string): Attribute {
    const attribute = this.readable.get(name);
    if (attribute) return attribute;
    throw new ExtError('INVALID_INPUT', `${this.model.name} has no attribute "${name}".`);
  }

  findReadable(name: string): Attribute | undefined {
    return this.readable.get(name);
  }

  /** Checked only now, because someone who merely reads may have none. */
  forcedValues(): Map<Column, unknown> {
    const { forced } = this;
    if (!forced) throw new Error(`The forced values of ${this.model.name} are undefined.`);
    return new Map(
      Object.entries(forced).map(([name, value]) => {
        const { column, relations } =
          findAttribute(this.model, name) ?? unknownPath(this.model, name, 'forced');
        if (!column || relations.length > 0)
          throw new Error(`"forced" names "${name}", which is no column of ${this.model.name}.`);
        // Leaving it out would let input through, and NULL would be a guess.
        if (value === undefined)
          throw new Error(`The forced value of ${this.model.name}.${name} is undefined.`);
        return [column, value];
      }),
    );
  }

  /** What the rules say of an attribute, which need not be among the fields. */
  async rightsTo(attribute: Attribute): Promise<{ mayRead: boolean; mayWrite: boolean }> {
    let mayRead = this.can('read') && !attribute.column?.isHidden;
    let mayWrite = true;
    for (const rules of attribute.guardedBy) {
      const isSeen = Boolean(await this.setting(rules, 'read', true));
      mayRead &&= isSeen;
      // What a user may not see is theirs to write only where that is said outright.
      mayWrite &&= Boolean(await this.setting(rules, 'write', isSeen));
    }
    return { mayRead, mayWrite };
  }

  private get obstacle(): string | undefined {
    const { readOnlyReason, lacksTransactions } = this.model;
    // Whether a row stays in scope is known only after writing it.
    const cannotUndo = lacksTransactions && this.scope !== null;
    return readOnlyReason ?? (cannotUndo ? 'it has a scope but no transactions' : undefined);
  }

  private async settle(attribute: Attribute): Promise<void> {
    const { mayRead, mayWrite } = await this.rightsTo(attribute);
    if (mayRead) this.readable.set(attribute.name, attribute);
    if (mayWrite) this.writable.add(attribute);
  }

  private async scopeIn(holder: { scope?: PerUser<Scope> } | undefined): Promise<ResolvedScope> {
    return holder && 'scope' in holder
      ? ((await this.setting(holder, 'scope', {})) ?? undefined)
      : null;
  }

  /** A setting that is given as `undefined`, as by `user?.isAdmin`, does not get the fallback. */
  private async setting<Key extends string, T>(
    holder: { [Name in Key]?: PerUser<T> } | undefined,
    key: Key,
    fallback: T,
  ): Promise<T | undefined> {
    if (!holder || !(key in holder)) return fallback;
    const setting = holder[key];
    return typeof setting === 'function'
      ? (setting as (context: DataContext) => Promise<T>)(this.context)
      : (setting as T);
  }
}

function nestedAttributes(includes: Include[]): Attribute[] {
  return includes.flatMap((include) => [
    ...include.attributes,
    ...nestedAttributes(include.includes),
  ]);
}
