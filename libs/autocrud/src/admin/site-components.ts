import { type Type, UseGuards } from '@nestjs/common';
import { Component } from 'nestjs-ext-components';
import type { ResolvedOptions } from '../settings/resolve-options.js';
import { Admin } from './admin.component.js';

export const SITE_COMPONENTS = Symbol('AutoCrudSiteComponents');

/** A root class for each site, so that its guards are those of a component, and cover each call below it. */
export function siteComponents({ sites, guards = [] }: ResolvedOptions): Map<string, Type> {
  const componentOf = (name: string): Type => {
    @Component({ name: `AutoCrud.Site_${name.replaceAll('-', '_')}` })
    @UseGuards(...guards, ...(sites[name]?.guards ?? []))
    class AutoCrudSite extends Admin {
      protected readonly siteName = name;
    }
    return AutoCrudSite;
  };
  return new Map(Object.keys(sites).map((name) => [name, componentOf(name)]));
}
