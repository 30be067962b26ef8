import { Inject } from '@nestjs/common';
import { IsBoolean, IsInt, Max, Min } from 'class-validator';
import {
  Component,
  ComponentState,
  Endpoint,
  type ExtConfig,
  ExtError,
} from 'nestjs-ext-components';
import { unversioned, versioned } from '../model/named-values.js';
import { Container } from './container.component.js';
import type { WindowClient } from './window.client.js';

const FAR = 100_000;
const GEOMETRY = 'geometry';

/** Where a window is when it is not maximised. */
export class Geometry {
  @IsInt() @Min(-FAR) @Max(FAR) x!: number;
  @IsInt() @Min(-FAR) @Max(FAR) y!: number;
  @IsInt() @Min(1) @Max(FAR) width!: number;
  @IsInt() @Min(1) @Max(FAR) height!: number;
  @IsBoolean() maximized!: boolean;
}

/** A window for other components. With `persistent` it reopens where each user left it. */
@Component({
  name: 'ExtWidgets.Window',
  extend: 'Ext.window.Window',
  defaults: { constrainHeader: true },
})
export class Window<
  Options extends object = object,
  Client = WindowClient,
  Context extends object = object,
> extends Container<Options, Client, Context> {
  @Inject() private readonly windowState!: ComponentState;

  @Endpoint() async saveGeometry(geometry: Geometry): Promise<void> {
    if (!this.config.persistent) throw new ExtError('FORBIDDEN', 'This window is not persistent.');
    await this.windowState.set(GEOMETRY, versioned(geometry));
  }

  override async configureClient(config: ExtConfig & Options): Promise<void> {
    await super.configureClient(config);
    if ((config.items?.length ?? 0) <= 1) (config as ExtConfig).layout ??= 'fit';
    if (config.persistent)
      Object.assign(config, unversioned<Geometry>(await this.windowState.get(GEOMETRY)));
  }
}
