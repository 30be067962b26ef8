import { Component, ExtComponent } from 'nestjs-ext-components';
import type { ClientApi, Ext } from 'nestjs-ext-components/client';
import { type LayoutSettings, ManagedLayout } from './managed-layout.mixin.js';

/** A mixin cannot pass type arguments on, so the classes below it get them back from this. */
const Managed = ManagedLayout(ExtComponent) as typeof ExtComponent;

/** A panel for children in any layout, with `lazy()` items and regions that keep their size. */
@Component({ name: 'ExtWidgets.Container' })
export class Container<
  Options extends object = object,
  Client = Ext.Panel & ClientApi<object>,
  Context extends object = object,
> extends Managed<Options & LayoutSettings, Client, Context> {}
