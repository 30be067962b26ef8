import { escapeHtml } from 'nestjs-ext-components/client';
import type { Config, RowRecord } from '../ext/ext.browser.js';
import type { TreeNode } from './node-reader.js';

export interface NodeRecord extends RowRecord {
  readonly childNodes: NodeRecord[];
  isRoot(): boolean;
  isLeaf(): boolean;
  isExpanded(): boolean;
  getDepth(): number;
  readonly parentNode: NodeRecord | null;
  appendChild(values: object): NodeRecord;
  cascadeBy(visit: (node: NodeRecord) => unknown): void;
  expand(isDeep: boolean, done: () => void): void;
  remove(): void;
}

/** Nothing in it can leave an attribute, a `url()` or a list of classes. */
const SAFE_URL = /^[\w./:%~-]+$/;

/** A node for Ext JS, which puts its link, icon and tooltip into the page as they are. */
export function nodeOf({ row, features, children }: TreeNode): Config {
  const { leaf, expanded, checked, expandable, icon, href, tooltip } = features;
  return {
    ...row,
    leaf: Boolean(leaf),
    expanded: Boolean(expanded),
    wasExpanded$: Boolean(expanded),
    ...(checked !== undefined && { checked: checked === null ? null : Boolean(checked) }),
    ...(expandable === false && { expandable }),
    ...(typeof icon === 'string' && iconOf(icon)),
    ...(typeof href === 'string' &&
      isWebLink(href) && { href: escapeHtml(href), hrefTarget: '_blank' }),
    ...(tooltip !== undefined && { qtip: escapeHtml(tooltip) }),
    ...(children && { children: children.map(nodeOf) }),
  };
}

function iconOf(icon: string): Config {
  if (/^[a-z\d-]+$/.test(icon)) return { iconCls: `x-fa fa-${icon}` };
  return SAFE_URL.test(icon) ? { icon } : {};
}

function isWebLink(href: string): boolean {
  return (
    href !== '' &&
    URL.canParse(href, location.href) &&
    /^(https?|mailto):$/.test(new URL(href, location.href).protocol)
  );
}
