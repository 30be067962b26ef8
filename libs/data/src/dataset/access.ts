import { randomUUID } from 'node:crypto';
import { ExtError } from 'nestjs-ext-components/direct';
import type { ChangeSource } from '../history/history-table.js';
import type { Column, Model, Relation } from '../model/model.js';
import { findAttribute, pathOf, unknownPath } from '../model/paths.js';
import { type Attribute, covers, isWritable, storedAttribute } from './attributes.js';
import type { DataContext, Operation, PerUser, Scope } from './dataset-options.interface.js';
import type { Definition, Include } from './dataset.js';
import { both, type ResolvedScope } from './scopes.js';

/** For related rows: the access from which they were reached, whose rules hold for them too. */
interface Origin {
  access: Access;
  path: Relation[];
}

interface Rights {
  mayRead: boolean;
  mayWrite: boolean;
}

const OPERATIONS: Operation[] = ['read', 'create', 'update', 'destroy'];

/** What one user may do with a dataset. Every read and write asks it. */
export class Access {
  readonly model: Model;
  scope: ResolvedScope = null;
  mayUndoOthers = false;
  /** Under which history has the writes for the time being. */
  change?: { id: string; source: ChangeSource };
  /** By the path of their relations. */
  private readonly relationScopes = new Map<string, ResolvedScope>();
  private readonly choiceScopes = new Map<string, ResolvedScope>();
  private readonly permitted = new Set<Operation>();
  private readonly readable = new Map<string, Attribute>();
  private readonly writable = new Set<Attribute>();
  private forced?: object;

  private constructor(
    readonly definition: Definition,
    readonly context: DataContext,
    private readonly origin?: Origin,
  ) {
    this.model = definition.model;
  }

  static async resolve(
    definition: Definition,
    context: DataContext,
    origin?: Origin,
  ): Promise<Access> {
    const access = new Access(definition, context, origin);
    const { options, attributes, includes } = definition;

    for (const operation of OPERATIONS) {
      const fallback = operation === 'read' || !options.readOnly;
      if (await access.setting(options.permissions, operation, fallback))
        access.permitted.add(operation);
    }
    access.scope = await access.scopeIn(options, 'scope');
    for (const [path, relation] of Object.entries(options.relations ?? {})) {
      if (relation && 'scope' in relation)
        access.relationScopes.set(path, await access.scopeIn(relation, 'scope'));
      if (relation && 'choosable' in relation)
        access.choiceScopes.set(path, await access.scopeIn(relation, 'choosable'));
    }
    for (const attribute of [...attributes, ...nestedAttributes(includes)]) {
      const hasRules = origin !== undefined || attribute.guardedBy.length > 0;
      access.settle(
        attribute,
        hasRules
          ? await access.rightsTo(attribute)
          : { mayRead: !attribute.column?.isHidden, mayWrite: true },
      );
    }
    access.forced = await access.setting<'forced', object>(options, 'forced', {});
    if (typeof options.history === 'object')
      access.mayUndoOthers = Boolean(await access.setting(options.history, 'undoOthers', false));
    return access;
  }

  /** That of the dataset from which these rows were reached. */
  get root(): Access {
    return this.origin?.access.root ?? this;
  }

  /** The relations that lead here from there. */
  get path(): Relation[] {
    return this.origin ? [...this.origin.access.path, ...this.origin.path] : [];
  }

  async asOneChange<Result>(source: ChangeSource, work: () => Promise<Result>): Promise<Result> {
    const { root } = this;
    const earlier = root.change;
    root.change ??= { id: randomUUID(), source };
    return work().finally(() => (root.change = earlier));
  }

  excludes(attribute: Attribute): boolean {
    return (
      this.definition.options.exclude?.some((path) => covers(this.model, path, attribute)) ?? false
    );
  }

  /** Access to the rows at the end of `path`, within this one's scopes and field rules. */
  async beyond(
    path: Relation[],
    definition: Definition,
    { choosable = false } = {},
  ): Promise<Access> {
    const access = await Access.resolve(definition, this.context, { access: this, path });
    access.scope = both(
      access.scope,
      choosable ? this.choosableAlong(path) : this.scopeAlong(path),
    );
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
    const { origin, relationScopes } = this;
    const inherited = origin ? origin.access.scopeAlong([...origin.path, ...relations]) : null;
    if (relationScopes.has(path)) return both(relationScopes.get(path), inherited);
    if (origin) return inherited;
    return relations.at(-1)?.target === this.model ? this.scope : null;
  }

  choosableAlong(relations: Relation[]): ResolvedScope {
    const path = pathOf(relations);
    const narrower = this.choiceScopes.has(path) ? this.choiceScopes.get(path) : null;
    return both(this.scopeAlong(relations), narrower);
  }

  limitsChoices({ name }: Relation): boolean {
    return this.choiceScopes.has(name);
  }

  canRead(attribute: Attribute): boolean {
    return this.readable.get(attribute.name) === attribute;
  }

  canWrite(attribute: Attribute, operation: 'create' | 'update'): boolean {
    const listed = this.definition.options[`${operation}Fields`]?.includes(attribute.name) ?? true;
    const isOpen = this.can(operation) && this.writable.has(attribute) && !this.isForced(attribute);
    const { column, relations } = attribute;
    const isGivenKey =
      operation === 'create' &&
      this.definition.options.givenKeys &&
      relations.length === 0 &&
      this.model.key.some((part) => part === column && part.canInsert);
    return listed && isOpen && (Boolean(isGivenKey) || isWritable(attribute, operation));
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
  async rightsTo(attribute: Attribute): Promise<Rights> {
    let { mayRead, mayWrite } = await this.inheritedRights(attribute);
    mayRead &&= !attribute.column?.isHidden;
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

  private async inheritedRights({ name, computed }: Attribute): Promise<Rights> {
    if (!this.origin) return { mayRead: true, mayWrite: true };
    const { access, path } = this.origin;
    const { model, options } = access.definition;
    // A computed attribute has no name there, so the rules of the relation itself stand for it.
    const there = computed ? pathOf(path) : `${pathOf(path)}.${name}`;
    const attribute = storedAttribute(model, there, options, 'fields');
    return access.excludes(attribute)
      ? { mayRead: false, mayWrite: false }
      : access.rightsTo(attribute);
  }

  private settle(attribute: Attribute, { mayRead, mayWrite }: Rights): void {
    if (mayRead && this.can('read')) this.readable.set(attribute.name, attribute);
    if (mayWrite) this.writable.add(attribute);
  }

  private async scopeIn<Key extends string>(
    holder: { [Name in Key]?: PerUser<Scope> },
    key: Key,
  ): Promise<ResolvedScope> {
    return key in holder ? ((await this.setting<Key, Scope>(holder, key, {})) ?? undefined) : null;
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
