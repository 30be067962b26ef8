import { Inject } from '@nestjs/common';
import { IsBoolean, IsInt, IsOptional, IsString, Max, MaxLength, Min } from 'class-validator';
import {
  type ComponentClass,
  ComponentMixin,
  ComponentState,
  Endpoint,
  type ExtConfig,
  ExtError,
  readableName,
} from 'nestjs-ext-components';
import { unversioned, versioned } from '../model/named-values.js';

export interface LayoutSettings {
  /** Keeps the size of each border region, and whether it is collapsed, for each user. */
  persistent?: boolean;
}

export class RegionState {
  /** The name of the child in the region, or its item id. */
  @IsString() @MaxLength(100) id!: string;
  /** Its width or its height, whichever its splitter sets. */
  @IsOptional() @IsInt() @Min(0) @Max(100_000) size?: number;
  @IsBoolean() collapsed!: boolean;
}

const REGION = 'region:';

/** Gives any container the option `persistent`, and lets it hold `lazy()` items. */
export function ManagedLayout<Base extends ComponentClass>(
  base: Base,
): Base & ComponentClass<{ saveRegion(region: RegionState): Promise<void> }> {
  @ComponentMixin({ name: 'ExtWidgets', client: './managed-layout.client', locales: '../locales' })
  abstract class ManagedLayout extends base {
    @Inject() readonly layoutState!: ComponentState;

    @Endpoint() async saveRegion(region: RegionState): Promise<void> {
      if (!this.config.persistent)
        throw new ExtError('FORBIDDEN', 'This layout is not persistent.');
      await this.layoutState.set(REGION + region.id, versioned(region));
    }

    override async configureClient(config: ExtConfig): Promise<void> {
      await super.configureClient(config);
      const stored = config.persistent ? Object.entries(await this.layoutState.all()) : [];
      config.savedRegions = stored.flatMap(
        ([key, value]) => (key.startsWith(REGION) && unversioned(value)) || [],
      );
    }
  }
  return ManagedLayout;
}

/**
 * Stands for a declared child in a tab, accordion or card layout, and loads it when it first
 * shows. `options`, such as the title, are for the tab or the panel around it.
 */
export function lazy(name: string, options: ExtConfig = {}): object {
  const load = 'onLazyItemShown';
  return {
    xtype: 'panel',
    layout: 'fit',
    title: readableName(name),
    itemId: `${name}-holder`,
    ...options,
    lazyChild: name,
    listeners: { boxready: load, show: load, expand: load },
  };
}
