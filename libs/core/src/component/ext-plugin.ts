import type { Ext } from '../extjs/ext.browser.js';
import type { ClientApi } from './client-component.browser.js';
import { Component } from './component.decorator.js';
import { ExtComponent } from './ext-component.js';

/**
 * A component that attaches to a host instead of showing. The host declares it as a child and
 * lists it under `plugins`; its client class meets the host in `init(host)`.
 */
@Component({ abstract: true, extend: 'Ext.plugin.Abstract' })
export abstract class ExtPlugin<
  Options extends object = object,
  Client = Ext.Plugin & ClientApi<object>,
  Context extends object = object,
> extends ExtComponent<Options, Client, Context> {}
