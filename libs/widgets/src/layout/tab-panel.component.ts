import { Component } from 'nestjs-ext-components';
import { Container } from './container.component.js';
import type { TabPanelClient } from './tab-panel.client.js';

/** Children as tabs. Its client class can open any declared child in a closable one. */
@Component({ name: 'ExtWidgets.TabPanel', extend: 'Ext.tab.Panel' })
export class TabPanel<
  Options extends object = object,
  Client = TabPanelClient,
  Context extends object = object,
> extends Container<Options, Client, Context> {}
