import { SetMetadata } from '@nestjs/common';
import type { ExtConfig } from '../component/ext-config.interface.js';
import type { NotAnEndpoint } from '../endpoints/endpoint.types.js';
import type { Html } from '../text/html.js';

export const ACTION = 'ext-components:action';

/** What an `@Action()` method returns. Any other option goes to its buttons and menu items. */
export interface ActionOptions extends ExtConfig, NotAnEndpoint {
  /** From the locale files by default, or else the readable name. */
  text?: string | Html;
  /** From the locale files by default, or else the text. */
  tooltip?: string | Html | ExtConfig;
  /** The client method to run. `onShowReport` by default, for the action `showReport`. */
  handler?: string;
  /** An endpoint to call instead, without arguments. Excluding all its actions closes it. */
  endpoint?: string;
  disabled?: boolean;
  /** Leaves the action out, wherever it is placed. */
  excluded?: boolean;
}

/**
 * Declares an action: one command, for any number of buttons and menu items.
 *
 * @example @Action() showReport(): ActionOptions { return { icon: 'file-text' }; }
 */
export function Action(options: { name?: string } = {}): MethodDecorator {
  return SetMetadata(ACTION, options);
}
