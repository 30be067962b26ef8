import { Inject } from '@nestjs/common';
import {
  Component,
  ComponentState,
  type DirectFile,
  Endpoint,
  ExtComponent,
  type ExtConfig,
  ExtError,
  UserIds,
} from 'nestjs-ext-components';
import { allScopes, type DataContext, type Model, type Scope } from 'nestjs-ext-components/data';
import { mergeAttributes, restricted } from './attribute-names.js';
import { Choices } from './choices.js';
import { describe } from './describe.js';
import { failureOf } from './failures.js';
import { asChange, check } from './input.js';
import { Labels } from './labels.js';
import {
  type AnyRules,
  type Attributes,
  type ModelOptions,
  RULE_OPTIONS,
  type RowChange,
} from './model-options.interface.js';
import { Models } from './models.service.js';
import { nestedRecords } from './nested-records.js';
import type { Change, ChoicePage, Outcome, Values } from './protocol.js';
import { RecordWriter } from './record-writer.js';
import { Records, type Usage } from './records.js';
import { STRINGS } from './strings.js';

/** The base of the components that show a model. It settles who may do what, once for each call. */
@Component({
  name: 'ExtWidgets',
  abstract: true,
  client: './model-component.client',
  locales: '../locales',
  styles: ['./widgets.css'],
  translations: STRINGS,
  serverOnly: ['model', 'table', 'dataSource', 'onChange', 'restrictions', ...RULE_OPTIONS],
})
export abstract class ModelComponent<
  Entity,
  Options extends object,
  Client,
  Context extends object,
> extends ExtComponent<Options, Client, Context> {
  // Injected as properties, so that the constructor is free for subclasses.
  @Inject() protected readonly widgetState!: ComponentState;
  @Inject() private readonly widgetModels!: Models;
  @Inject() private readonly widgetUsers!: UserIds;

  #records?: Promise<Records>;

  /** The settings of attributes that this class brings. The option `attributes` goes on top. */
  protected attributeDefaults(): Attributes<Entity> {
    return {};
  }

  /** A scope that holds beside the option `scope`, whatever that is. `undefined` matches nothing. */
  protected narrowScope(): Scope<Entity> | undefined | Promise<Scope<Entity> | undefined> {
    return {};
  }

  /** Runs after each committed change. It calls the option `onChange`. */
  protected async afterChange(change: RowChange): Promise<void> {
    await this.modelOptions.onChange?.(change);
  }

  /** The entries of a relation's drop-down. `path` is the attribute, after that of nested rows. */
  @Endpoint({ readOnly: true }) async choices(path: string[], text?: string): Promise<ChoicePage> {
    check(path?.length === 1 || path?.length === 2, 'The path must name an attribute.');
    let records = await this.records();
    for (const [index, name] of path.entries()) {
      const attribute = records.shown.find((each) => records.nameOf(each) === name);
      const roles = index < path.length - 1 ? ['rows'] : ['reference', 'tags'];
      if (!attribute || !roles.includes(attribute.role)) break;
      if (
        !(await records.canWrite(attribute, 'create')) &&
        !(await records.canWrite(attribute, 'update'))
      )
        break;
      if (attribute.role !== 'rows') return new Choices(records, attribute).list(text);
      records = await nestedRecords(records, attribute);
    }
    throw new ExtError('NOT_FOUND', `There are no choices for ${JSON.stringify(path)}.`);
  }

  /** The content of a binary attribute, in base64, and the name of its file if that is kept. */
  @Endpoint({ readOnly: true, batched: false, timeout: 300_000 })
  async file(key: string, name: string): Promise<{ content: string | null; name?: string }> {
    const records = await this.records();
    const { isFile, queried, config } = records.named(name);
    check(isFile, `${name} holds no file.`);
    const { fileName = '' } = config;
    const row = await records.rows.get(key, { fields: [queried, fileName] });
    return {
      content: row[queried] as string | null,
      name: (row[fileName] as string | null) ?? undefined,
    };
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    const records = await this.records();
    config.attributeSpecs = await describe(records);
    config.can = records.permissions;
  }

  /** Which attributes the component shows, and which others it needs. @internal */
  protected abstract usage(model: Model, rules: AnyRules): Usage;

  /** @internal */
  protected records(): Promise<Records> {
    return (this.#records ??= this.#open());
  }

  /** @internal */
  protected findModel(): Promise<Model> {
    return this.widgetModels.find(this.modelOptions, `The component "${this.componentName}"`);
  }

  /** The options that say who may do what, with all that the class adds to them. @internal */
  protected async settleRules(): Promise<AnyRules> {
    const rules = restricted(this.modelOptions);
    const narrower = await this.narrowScope();
    const isOpen = narrower !== undefined && Object.keys(narrower).length === 0;
    rules.attributes = mergeAttributes(this.attributeDefaults() as Attributes, rules.attributes);
    if (!isOpen) rules.scope = allScopes('scope' in rules ? rules.scope : {}, narrower as Scope);
    return rules;
  }

  /** @internal */
  protected get labels(): Labels {
    return new Labels((key) => this.findTranslation(key));
  }

  /** Fields of the dataset that a change sets without naming them. @internal */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for overrides
  protected impliedValues(change: Change): Promise<Values> {
    return Promise.resolve({});
  }

  /** A refusal is part of the result, so that the rest of a batch goes on. @internal */
  protected async saveChange(given: unknown, files?: DirectFile[]): Promise<Outcome> {
    const change = asChange(given);
    const records = await this.records();
    const outcome: Outcome = await this.impliedValues(given as Change)
      .then((implied) => RecordWriter.save(records, change, files, implied))
      .then(
        (row) => ({ row }),
        (error: unknown) => ({ failure: failureOf(error) }),
      );
    if (outcome.failure) return outcome;
    const { row } = outcome;
    await this.changed({
      operation: change.key === undefined ? 'create' : 'update',
      key: row?._key as string,
      row,
    });
    return outcome;
  }

  /** Each succeeds or fails by itself, but history has them as one change. @internal */
  protected async eachAlone<Item>(
    items: Item[],
    write: (item: Item) => Promise<Outcome>,
  ): Promise<Outcome[]> {
    const records = await this.records();
    records.assertFewEnough(items);
    return records.rows.asOneChange(async () => {
      const outcomes: Outcome[] = [];
      for (const item of items) outcomes.push(await write(item));
      return outcomes;
    });
  }

  /** The change is committed, so a hook that fails must not make it look undone. @internal */
  protected async changed(change: RowChange): Promise<void> {
    try {
      await this.afterChange(change);
    } catch (error) {
      (this as unknown as ExtComponent).client.notify(ExtError.from(error).message);
    }
  }

  private get modelOptions(): ModelOptions<unknown, string> {
    return this.config as ModelOptions<unknown, string>;
  }

  async #open(): Promise<Records> {
    const model = await this.findModel();
    const rules = await this.settleRules();
    const { user, request } = this;
    const context: DataContext = { user, request, userId: this.widgetUsers.of(request) };
    return Records.open({ model, rules, context, labels: this.labels }, this.usage(model, rules));
  }
}
