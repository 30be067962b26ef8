import { ExtError } from 'nestjs-ext-components';
import type { Row, Sorter, Value } from 'nestjs-ext-components/data';
import type { Records } from '../model/records.js';
import type { Hierarchy } from './hierarchy.js';
import type { NodeFeature } from './tree-options.interface.js';

export interface TreeNode {
  row: Row;
  features: Partial<Record<NodeFeature, Value>>;
  /** Absent if it has some, which are yet to be read. */
  children?: TreeNode[];
}

export interface NodeQuery {
  /** The key of the node whose children to read. The top level by default. */
  parent?: string;
  /** The keys of nodes to read as expanded, beside those that are stored so. */
  open?: string[];
  sort?: Sorter[];
}

/** Reads a level of a tree, and all that is expanded below it: two statements for each level. */
export class NodeReader {
  private readonly seen = new Set<string | undefined>();

  constructor(
    private readonly records: Records,
    private readonly hierarchy: Hierarchy,
    /** The attribute behind each feature. */
    private readonly features: Map<NodeFeature, string>,
    private readonly query: NodeQuery,
  ) {}

  /** `isSingle` takes only the first of the level, and opens it. */
  async read(parent: Value, isSingle: boolean): Promise<TreeNode[]> {
    const top: TreeNode[] = [];
    let lists = new Map([[parent, top]]);
    while (lists.size > 0) lists = await this.fill(lists, isSingle && this.seen.size === 0);
    return top;
  }

  /** Fills the lists of children, by parent, and resolves to those of the next level. */
  private async fill(
    lists: Map<Value, TreeNode[]>,
    isSingle: boolean,
  ): Promise<Map<Value, TreeNode[]>> {
    const { records, hierarchy, query } = this;
    const [foreignKey, key] = [hierarchy.foreignKey.name, hierarchy.key.name];
    const below = (parents: Iterable<Value>): { filter: object[] } => ({
      filter: [{ property: foreignKey, operator: 'in', value: [...parents] }],
    });
    const page = await records.rows.list({
      ...records.queryOf({ sort: query.sort, limit: isSingle ? 1 : undefined }),
      ...(below(lists.keys()) as object),
    });
    if (!isSingle && page.total > page.rows.length)
      throw ExtError.overLimit('The number of nodes on one level', 'rowsPerPage', page.rows.length);

    const shape = records.shaper();
    const next = new Map<Value, TreeNode[]>();
    const closed = new Map<Value, TreeNode>();
    // Rows that were written past this library may form a circle.
    for (const stored of page.rows.filter(({ _key }) => !this.seen.has(_key))) {
      this.seen.add(stored._key);
      const node = this.nodeOf(shape(stored));
      lists.get(stored[foreignKey] ?? null)?.push(node);
      if (node.features.leaf) continue;
      if (isSingle || query.open?.includes(stored._key as string)) node.features.expanded = true;
      if (node.features.expanded) next.set(stored[key] ?? null, (node.children = []));
      else closed.set(stored[key] ?? null, node);
    }

    if (closed.size === 0) return next;
    const parents = await records.rows.aggregate({
      ...(below(closed.keys()) as object),
      groupBy: foreignKey,
      values: [],
    });
    for (const { group } of parents) closed.delete(group);
    for (const node of closed.values()) node.children = [];
    return next;
  }

  private nodeOf(row: Row): TreeNode {
    const features = [...this.features].map(
      ([feature, name]) => [feature, row[this.records.nameOf({ name })]] as const,
    );
    return { row, features: Object.fromEntries(features) };
  }
}
