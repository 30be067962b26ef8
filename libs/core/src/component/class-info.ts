import type { Type } from '@nestjs/common';
import { MetadataScanner } from '@nestjs/core';
import { ENDPOINT, type EndpointOptions } from '../endpoints/endpoint.decorator.js';
import { dashedName } from '../text/names.js';
import { type Declaration, declarationOf } from './component.decorator.js';
import { SourceFile } from './source-file.js';

/** One decorated class in a component's ancestry: the component itself, a base or a mixin. */
export interface Contribution extends Declaration {
  type: Type;
  name: string;
  file: SourceFile;
}

const COMPONENT_NAME = /^[A-Za-z][A-Za-z\d_]*(\.[A-Za-z][A-Za-z\d_]*)*$/;

/** What a component class and its ancestors declare. Abstract bases have one too. */
export class ClassInfo {
  readonly name: string;
  readonly xtype: string;
  /** From the most distant ancestor down to the class itself. */
  readonly lineage: Contribution[];
  readonly extBase: string;
  /** The class that its client class extends: none if it starts over on another Ext JS class. */
  readonly parent?: ClassInfo;
  /** The part of the lineage that `parent` does not cover. */
  readonly own: Contribution[];
  readonly endpoints: Map<string, EndpointOptions>;

  constructor(
    readonly type: Type,
    infoOf: (type: Type) => ClassInfo,
  ) {
    this.lineage = lineageOf(type);
    this.name = declarationOf(type)?.name ?? type.name;
    if (!COMPONENT_NAME.test(this.name)) {
      throw new Error(`"${this.name}" cannot name a component. Use a name like Admin.UserList.`);
    }
    this.xtype = `ec-${this.name.split('.').map(dashedName).join('_')}`;
    this.extBase = this.nearest('extend') ?? 'Ext.panel.Panel';
    this.endpoints = this.methodsMarked(ENDPOINT);

    const base = this.lineage.slice(0, -1).findLast(({ isMixin }) => !isMixin);
    const parent = base && infoOf(base.type);
    this.parent = parent?.extBase === this.extBase ? parent : undefined;
    this.own = this.lineage.slice(this.parent?.lineage.length ?? 0);
  }

  /** The value that the class gives a setting, or else inherits. */
  nearest<Key extends keyof Declaration>(key: Key): Declaration[Key] | undefined {
    return this.lineage.findLast((contribution) => contribution[key] !== undefined)?.[key];
  }

  /** The union of what the whole lineage lists. */
  all(key: 'serverOnly' | 'translations' | 'packages'): string[] {
    return [...new Set(this.lineage.flatMap((contribution) => contribution[key] ?? []))];
  }

  /** The methods, inherited ones included, that a decorator marked with `key`. */
  methodsMarked<Options>(key: string): Map<string, Options> {
    const prototype = this.type.prototype as Record<string, object>;
    const marked = new Map<string, Options>();
    for (const name of new MetadataScanner().getAllMethodNames(prototype)) {
      const options = Reflect.getMetadata(key, prototype[name] as object) as Options | undefined;
      if (options) marked.set(name, options);
    }
    return marked;
  }
}

function lineageOf(type: Type | null): Contribution[] {
  if (!type) return [];
  const ancestors = lineageOf(Object.getPrototypeOf(type) as Type | null);
  const declaration = declarationOf(type);
  if (!declaration) return ancestors;
  const name = declaration.name ?? type.name;
  return [
    ...ancestors,
    { ...declaration, type, name, file: new SourceFile(declaration.source, name) },
  ];
}
