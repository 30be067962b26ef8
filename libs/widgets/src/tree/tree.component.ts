import { IsBoolean, IsIn, IsString } from 'class-validator';
import { Child, Component, Endpoint, type ExtConfig, ExtError } from 'nestjs-ext-components';
import type { Model, Value } from 'nestjs-ext-components/data';
import { FormWindow } from '../form/form-window.component.js';
import type { FormWindowOptions } from '../list/list-options.interface.js';
import { Move, WindowContext } from '../list/list.dto.js';
import { reorder } from '../list/positions.js';
import { RecordList } from '../list/record-list.js';
import { mergeAttributes } from '../model/attribute-names.js';
import { refusalOf } from '../model/failures.js';
import { asKeys, check, forUser, isObject } from '../model/input.js';
import type { AnyRules } from '../model/model-options.interface.js';
import type { Change } from '../model/protocol.js';
import type { Usage } from '../model/records.js';
import { Hierarchy } from './hierarchy.js';
import { type NodeQuery, NodeReader, type TreeNode } from './node-reader.js';
import { NODE_FEATURES, type NodeFeature, type TreeSettings } from './tree-options.interface.js';
import type { TreeClient } from './tree.client.js';

/** The fields that Ext JS gives each node. A column of such a name must not reach them. */
const NODE_FIELDS =
  `allowDrag allowDrop checked children cls depth expandable expanded glyph href hrefTarget icon
  iconCls index isFirst isLast leaf loaded loading parentId qshowDelay qtip qtitle root text visible`.split(
    /\s+/,
  );

class NodeFlag {
  @IsString() key!: string;
  @IsIn(['expanded', 'checked']) feature!: 'expanded' | 'checked';
  @IsBoolean() value!: boolean;
}

/**
 * A tree on a model that has a relation to itself, with a grid's columns and editing.
 *
 * @example @Child(() => Tree) folders(): TreeOptions<Folder> { return { model: Folder, dragAndDrop: true }; }
 */
@Component({
  name: 'ExtWidgets.Tree',
  extend: 'Ext.tree.Panel',
  serverOnly: ['root', 'node', 'parentRelation'],
  defaults: {
    bbar: ['add', 'edit', 'duplicate', 'delete', 'apply', 'revert', 'addInForm', 'editInForm'],
  },
})
export class Tree<
  Entity = unknown,
  Computed extends string = never,
  Client = TreeClient,
  Context extends object = object,
> extends RecordList<Entity, TreeSettings<Entity, Computed>, Client, Context> {
  @Child(() => FormWindow) override async addWindow({
    key,
    parentKey,
  }: WindowContext): Promise<FormWindowOptions> {
    const { rules } = (await this.records()).source;
    if (parentKey === undefined) return this.formWindow('add', { copyOf: key });
    const { foreignKey } = await this.hierarchy();
    const parent = await this.keyValue(parentKey);
    const forced: AnyRules['forced'] = async (context) => {
      const given = 'forced' in rules ? await forUser(rules.forced, context) : {};
      return given && { [foreignKey.name]: parent, ...given };
    };
    return this.formWindow('add', { copyOf: key, forced });
  }

  @Endpoint({ readOnly: true }) async read(query: NodeQuery): Promise<TreeNode[]> {
    check(isObject(query), 'A query must be an object.');
    const { parent, open = [] } = query as NodeQuery;
    asKeys(open);
    const records = await this.records();
    const reader = new NodeReader(
      records,
      await this.hierarchy(),
      this.features(records.model),
      query,
    );
    if (parent !== undefined) return reader.read(await this.keyValue(parent), false);
    return reader.read(null, this.settings.root === 'record');
  }

  /** Stores that a node is expanded or checked. */
  @Endpoint() async setFlag({ key, feature, value }: NodeFlag): Promise<void> {
    const { rows, model } = await this.records();
    const name = this.features(model).get(feature);
    if (name === undefined || !rows.canWrite(name, 'update'))
      throw new ExtError('FORBIDDEN', `You may not store which nodes are ${feature}.`);
    await rows.update(key, { [name]: value });
    if (feature === 'checked') await this.changed({ operation: 'update', key });
  }

  /** Puts nodes into the target or beside it, all or none. */
  @Endpoint() async moveNodes(move: Move): Promise<void> {
    const records = await this.records();
    const { rows } = records;
    const { position } = this.settings;
    const { foreignKey } = await this.hierarchy();
    if (!(await this.mayMove())) throw new ExtError('FORBIDDEN', 'These nodes cannot be moved.');
    records.assertFewEnough(move.keys);

    await rows
      .transaction(async () => {
        const parent = await this.parentAfter(move);
        for (const key of move.keys) await rows.update(key, { [foreignKey.name]: parent });
        if (position !== undefined && rows.canWrite(position, 'update'))
          await reorder(rows, position, move, [{ property: foreignKey.name, value: parent }]);
      })
      .catch((error: unknown) => {
        throw refusalOf(records, error);
      });
    for (const key of move.keys) await this.changed({ operation: 'update', key });
  }

  override async configureClient(config: ExtConfig): Promise<void> {
    await super.configureClient(config);
    const records = await this.records();
    const { root, treeColumn } = this.settings;
    const rootValues = Object.entries(isObject(root) ? root : {}).map(
      ([name, value]) => [records.nameOf({ name }), value] as const,
    );
    config.rootRow = Object.fromEntries(rootValues);
    config.rootVisible ??= isObject(root);
    config.hideHeaders ??= false;
    config.hasRootRecord = root === 'record';
    config.treeColumn = treeColumn && records.nameOf({ name: treeColumn });
    config.dragAndDrop = await this.mayMove();
    config.storedFlags = [...this.features(records.model)].flatMap(([feature, name]) =>
      records.rows.canWrite(name, 'update') ? [feature] : [],
    );
  }

  /** A row that is added inline says below which node. */
  protected override async impliedValues(
    change: Change & { parentKey?: unknown },
  ): Promise<Record<string, Value>> {
    if (change.key !== undefined || typeof change.parentKey !== 'string') return {};
    return { [(await this.hierarchy()).foreignKey.name]: await this.keyValue(change.parentKey) };
  }

  protected override usage(model: Model, rules: AnyRules): Usage {
    const { relation, foreignKey, key } = new Hierarchy(model, this.settings.parentRelation);
    const features = [...this.features(model).values()];
    const usage = super.usage(model, rules);
    // Unless they are asked for, the drawing says all that these columns would.
    const drawn = this.settings.columns || rules.fields ? [] : [relation.name, ...features];
    return {
      ...usage,
      shown: usage.shown.filter((name) => !drawn.includes(name)),
      carried: [...(usage.carried ?? []), ...features],
      internal: [...(usage.internal ?? []), foreignKey.name, key.name],
      reserved: NODE_FIELDS,
    };
  }

  protected override async settleRules(): Promise<AnyRules> {
    const rules = await super.settleRules();
    const hierarchy = await this.hierarchy();
    const expanded = this.features(await this.findModel()).get('expanded');
    return {
      ...rules,
      attributes: mergeAttributes(
        expanded === undefined ? {} : { [expanded]: { dataOnly: true } },
        rules.attributes,
      ),
      async afterWrite(event) {
        await hierarchy.assertNoCycle(event);
        await rules.afterWrite?.(event);
      },
    };
  }

  private async parentAfter({ target, after }: Move): Promise<Value> {
    const records = await this.records();
    const { key, foreignKey } = await this.hierarchy();
    const [parent = null] =
      target === undefined
        ? []
        : await records.valuesOf(target, [after === undefined ? key : foreignKey]);
    check(
      parent !== null || this.settings.root !== 'record',
      'A node cannot stand beside the root.',
    );
    const leaf = this.features(records.model).get('leaf');
    if (target !== undefined && after === undefined && leaf !== undefined)
      check(
        !(await records.get(target))[records.nameOf({ name: leaf })],
        'A leaf cannot have children.',
      );
    return parent;
  }

  private async keyValue(key: string): Promise<Value> {
    const [value = null] = await (
      await this.records()
    ).valuesOf(key, [(await this.hierarchy()).key]);
    return value;
  }

  private async mayMove(): Promise<boolean> {
    const { rows } = await this.records();
    return (
      Boolean(this.settings.dragAndDrop) &&
      rows.canWrite((await this.hierarchy()).foreignKey.name, 'update')
    );
  }

  private async hierarchy(): Promise<Hierarchy> {
    return new Hierarchy(await this.findModel(), this.settings.parentRelation);
  }

  private features({ columns }: Model): Map<NodeFeature, string> {
    return new Map(
      NODE_FEATURES.flatMap((feature) => {
        const name =
          this.settings.node?.[feature] ?? columns.find((column) => column.name === feature)?.name;
        return name ? [[feature, name] as const] : [];
      }),
    );
  }

  private get settings(): TreeSettings {
    return this.config as TreeSettings;
  }
}
