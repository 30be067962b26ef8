import { Component } from 'nestjs-ext-components';
import type { ClientApi, Ext } from 'nestjs-ext-components/client';
import { Container } from './container.component.js';

/** A root that fills the browser window, wherever the page embeds it. */
@Component({
  name: 'ExtWidgets.Viewport',
  extend: 'Ext.container.Viewport',
  defaults: { layout: 'fit' },
})
export class Viewport<
  Options extends object = object,
  Client = Ext.Container & ClientApi<object>,
  Context extends object = object,
> extends Container<Options, Client, Context> {}
