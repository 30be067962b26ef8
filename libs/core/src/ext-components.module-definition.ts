import { ConfigurableModuleBuilder } from '@nestjs/common';
import type { ExtComponentsOptions } from './ext-components-options.interface.js';

export const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN: OPTIONS } =
  new ConfigurableModuleBuilder<ExtComponentsOptions>({ moduleName: 'ExtComponents' })
    .setClassMethodName('forRoot')
    .build();
