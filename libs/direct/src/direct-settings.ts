import { ConfigurableModuleBuilder, Inject, Injectable } from '@nestjs/common';
import type { DirectLimits, DirectOptions } from './direct-options.interface.js';

export const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<DirectOptions>({ moduleName: 'Direct' })
    .setClassMethodName('forRoot')
    .build();

const MEGABYTE = 1024 * 1024;

/** The module's options with their defaults filled in. */
@Injectable()
export class DirectSettings {
  readonly limits: DirectLimits;
  readonly paths: Required<NonNullable<DirectOptions['paths']>>;

  constructor(@Inject(MODULE_OPTIONS_TOKEN) readonly options: DirectOptions) {
    const { limits, paths } = options;
    this.limits = {
      bodyBytes: limits?.bodyBytes ?? 5 * MEGABYTE,
      uploadBytes: limits?.uploadBytes ?? 50 * MEGABYTE,
      batchCalls: limits?.batchCalls ?? 200,
      nesting: limits?.nesting ?? 32,
    };
    this.paths = {
      descriptor: paths?.descriptor ?? 'api',
      script: paths?.script ?? 'api/src',
      router: paths?.router ?? 'api/router',
      poll: paths?.poll ?? 'api/poll',
    };

    for (const [name, value] of Object.entries<number | undefined>(limits ?? {})) {
      if (value !== undefined && !(Number.isSafeInteger(value) && value > 0)) {
        throw new Error(`The option limits.${name} must be a positive whole number, not ${value}.`);
      }
    }
  }
}
