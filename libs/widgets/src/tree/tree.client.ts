import { type EndpointError, type Endpoints, escapeHtml } from 'nestjs-ext-components/client';
import {
  type Config,
  Ext,
  FIRST,
  type Operation,
  type RowRecord,
  VIRTUAL_KEY,
} from '../ext/ext.browser.js';
import { createProxy, type Loaded, recordClass } from '../ext/proxy.browser.js';
import { onDrop } from '../list/dropping.browser.js';
import type { WindowContext } from '../list/list.dto.js';
import { RecordListClient } from '../list/record-list.client.js';
import type { AttributeSpec, Change, Outcome, Values } from '../model/protocol.js';
import { nodeOf, type NodeRecord } from './nodes.browser.js';
import type { Tree } from './tree.component.js';

type Flag = 'expanded' | 'checked';

/** The browser side of `Tree`. It fires `beforerefresh`, and `datachange` after each change that it saved. */
export class TreeClient extends RecordListClient {
  declare readonly server: Endpoints<Tree>;
  declare getRootNode: () => NodeRecord;
  declare private storedFlags: Flag[];
  declare private hasRootRecord: boolean;

  #treeColumn?: string;
  /** What the next reading of the whole tree is to open and to select. */
  #open = new Set<string>();
  #selected: string[] = [];
  #loads = 0;

  override beforeConstruct(config: Config): void {
    const firstIn = (items: Config[]): string[] =>
      items.flatMap(
        (item) =>
          (item.attribute as string | undefined) ??
          firstIn((item.columns as Config[] | undefined) ?? []),
      );
    const specs = config.attributeSpecs as AttributeSpec[];
    const candidates = firstIn(config.columnLayout as Config[]).filter((name) =>
      specs.some((spec) => spec.name === name && !spec.hidden),
    );
    this.#treeColumn = (config.treeColumn as string | undefined) ?? candidates[0];
    super.beforeConstruct(config);

    config.store = Ext.create('Ext.data.TreeStore', {
      model: recordClass('Ext.data.TreeModel'),
      proxy: createProxy((operation) => this.#read(operation)),
      root: {
        ...(config.rootRow as object),
        _key: VIRTUAL_KEY,
        expanded: true,
        loaded: true,
        allowDrag: false,
      },
      remoteSort: true,
      autoDestroy: true,
      asynchronousLoad: false,
    });
    config.animate ??= false;
    const dragZone = { getDragText: (): string => escapeHtml(this.#dragText()) };
    const plugins = config.dragAndDrop
      ? [{ ptype: 'treeviewdragdrop', ddGroup: Ext.id(), containerScroll: true, dragZone }]
      : [];
    Object.assign(config.viewConfig as Config, {
      toggleOnDblClick: false,
      loadMask: false,

      plugins,
    });
  }

  override initComponent(): void {
    super.initComponent();
    const store = this.getStore();
    store.on(
      'beforeload',
      (_store, operation: Operation) => this.#beforeLoad(operation),
      undefined,
      FIRST,
    );
    store.on(
      'load',
      (_store, _records, isSuccess: boolean, operation: Operation) =>
        isSuccess && operation.node?.isRoot() && this.#afterLoad(),
    );
    store.on('nodeexpand', (node: NodeRecord) => this.#storeExpansion(node, true));
    store.on('nodecollapse', (node: NodeRecord) => this.#storeExpansion(node, false));
    this.on(
      'beforecheckchange',
      (node: NodeRecord) => this.storedFlags.includes('checked') && !node.phantom,
    );
    this.on('checkchange', (node: NodeRecord, value: boolean) => {
      this.server
        .setFlag({ key: node.getId(), feature: 'checked', value })
        .catch(() => node.set({ checked: !value }));
    });
    onDrop<NodeRecord>(this, (nodes, target, side) => this.#move(nodes, target, side));
    this.on('boxready', () => this.reload(), undefined, { single: true });
  }

  /** Reads the nodes anew, keeping what is open and selected. */
  reload(): void {
    if (!this.rendered) return;
    // Ext JS ignores a load while another is under way.
    this.getRootNode().set({ loading: false });
    this.getStore().load();
  }

  override onAddInForm(): Promise<void> {
    return this.openForm('addWindow', this.#below(this.#newParent()));
  }

  override onDuplicate(): Promise<void> {
    const [node] = this.selectedRecords();
    return this.openForm('addWindow', { key: node?.getId(), ...this.#below(node?.parentNode) });
  }

  /** Children before their parents, which is the order in which they can be deleted. */
  protected override selectedRecords(): NodeRecord[] {
    return (this.getSelection() as NodeRecord[])
      .filter((node) => !node.isRoot())
      .sort((a, b) => b.getDepth() - a.getDepth());
  }

  protected override columnFor(spec: AttributeSpec): Config {
    const column = super.columnFor(spec);
    return spec.name === this.#treeColumn
      ? {
          ...column,
          xtype: 'treecolumn',
          align: 'left',
          hideable: false,
          ...(column.flex === 1 && { flex: 2 }),
        }
      : column;
  }

  protected async insertRecord(values: Values): Promise<RowRecord> {
    const parent = this.#newParent();
    if (!parent.isExpanded() && !parent.data.loaded)
      await new Promise<void>((resolve) => parent.expand(false, resolve));
    const node = parent.appendChild({ ...values, loaded: true });
    parent.expand(false, () => undefined);
    return node;
  }

  protected removeRecord(node: RowRecord): void {
    (node as NodeRecord).remove();
  }

  protected override sendChanges(changes: Change[], nodes: RowRecord[]): Promise<Outcome[]> {
    const placed = changes.map((change, index) =>
      change.key === undefined
        ? { ...change, ...this.#below((nodes[index] as NodeRecord).parentNode) }
        : change,
    );
    return super.sendChanges(placed, nodes);
  }

  /** The selected node or, if that cannot have children, the nearest above it that can. */
  #newParent(): NodeRecord {
    const root = this.getRootNode();
    let node: NodeRecord | null | undefined = this.selectedRecords()[0];
    while (node && (node.isLeaf() || node.phantom)) node = node.parentNode;
    return node && !node.isRoot() ? node : (this.hasRootRecord && root.childNodes[0]) || root;
  }

  /** The context of a new node. Its parent will be open afterwards, so that it shows. */
  #below(parent?: NodeRecord | null): WindowContext {
    if (!parent || parent.isRoot()) return {};
    this.#open.add(parent.getId());
    return { parentKey: parent.getId() };
  }

  #beforeLoad({ node }: Operation): boolean {
    if (!node?.isRoot()) return true;
    if (!this.mayLoad((isConfirmed) => isConfirmed && this.reload())) return false;
    this.#selected = this.selectedKeys();
    this.getRootNode().cascadeBy(
      (each) => void (each.isExpanded() && !each.isRoot() && this.#open.add(each.getId())),
    );
    return true;
  }

  async #read({ node }: Operation): Promise<Loaded | undefined> {
    const isRoot = node?.isRoot() ?? true;
    const load = isRoot ? ++this.#loads : this.#loads;
    const sort = this.getStore()
      .getSorters()
      .getRange()
      .map((sorter) => ({ property: sorter.getProperty(), direction: sorter.getDirection() }));
    const query = isRoot ? { sort, open: [...this.#open] } : { sort, parent: node?.getId() };
    const isCurrent = (): boolean => load === this.#loads && !this.destroyed;
    // A node that is being expanded has a spinner of its own.
    if (isRoot) this.setLoading(escapeHtml(this.t('loading')));
    try {
      const nodes = await this.server.read(query, () => false);
      if (!isCurrent()) return undefined;
      this.showLoadError();
      return { rows: nodes.map(nodeOf) };
    } catch (error) {
      if (!isCurrent()) return undefined;
      this.showLoadError(error as EndpointError);
      throw error;
    } finally {
      if (isRoot && isCurrent()) this.setLoading(false);
    }
  }

  #afterLoad(): void {
    this.#open.clear();
    const nodes = this.#selected.flatMap((key) => this.getStore().getById(key) ?? []);
    if (nodes.length > 0) this.getSelectionModel().select(nodes);
    else this.getSelectionModel().deselectAll();
    this.refreshActions();
  }

  #storeExpansion(node: NodeRecord, value: boolean): void {
    if (
      node.isRoot() ||
      node.phantom ||
      node.data.wasExpanded$ === value ||
      !this.storedFlags.includes('expanded')
    )
      return;
    node.data.wasExpanded$ = value;
    void this.server.setFlag({ key: node.getId(), feature: 'expanded', value });
  }

  #dragText(): string {
    const nodes = this.selectedRecords();
    const spec = this.specOf(this.#treeColumn ?? '');
    return (
      nodes
        .map((node) => (spec ? this.format(node.get(spec.name), spec) : ''))
        .slice(0, 3)
        .join(', ') + (nodes.length > 3 ? ', …' : '')
    );
  }

  #move(records: NodeRecord[], target: NodeRecord, side: string): void {
    const isInto = side === 'append' || target.isRoot();
    if (isInto) this.#below(target);
    const keys = records.map((node) => node.getId());
    const move = {
      keys,
      target: target.isRoot() ? undefined : target.getId(),
      after: isInto ? undefined : side === 'after',
    };
    void this.server.moveNodes(move).then(() => this.destroyed || this.afterChange());
  }
}
