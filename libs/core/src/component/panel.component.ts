import { readableName } from '../text/names.js';
import { Component } from './component.decorator.js';
import { type DefaultClient, ExtComponent } from './ext-component.js';
import type { ExtConfig } from './ext-config.interface.js';

/** A plain panel, titled after its name: `userList` shows "User list". */
@Component({ name: 'ExtComponents.Panel' })
export class Panel<
  Options extends object = object,
  Client = DefaultClient,
  Context extends object = object,
> extends ExtComponent<Options, Client, Context> {
  override configure(config: ExtConfig): void | Promise<void> {
    config.title ??= readableName(this.componentName);
  }
}
