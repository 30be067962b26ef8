import { ConfigurableModuleBuilder } from '@nestjs/common';
import type { DataLimits } from '../dataset/dataset-options.interface.js';

/** The names of the properties around the rows in a reply. */
export interface Envelope {
  /** `data` by default. */
  root: string;
  success: string;
  message: string;
  total: string;
}

/** The options of `ExtDataModule.forRoot()`. */
export interface ExtDataOptions {
  /** Where the routes sit, below the prefix of Ext Direct. `data` by default. */
  path?: string;
  envelope?: Partial<Envelope>;
  limits?: Partial<DataLimits>;
}

export const DEFAULT_PATH = 'data';

export const DEFAULT_ENVELOPE: Envelope = {
  root: 'data',
  success: 'success',
  message: 'message',
  total: 'total',
};

export const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN: DATA_OPTIONS } =
  new ConfigurableModuleBuilder<ExtDataOptions>({ moduleName: 'ExtData' })
    .setClassMethodName('forRoot')
    .build();
