import { SetMetadata } from '@nestjs/common';

export const ENDPOINT = 'ext-components:endpoint';

/** What `@Endpoint()` takes. */
export interface EndpointOptions {
  /** The endpoint changes nothing, so a resent call may run again and none is recorded. */
  readOnly?: boolean;
  /** `false` sends each call at once and alone, so that a slow one holds up no other. */
  batched?: boolean;
  /** Milliseconds that the browser waits for it, instead of the module's `timeout`. */
  timeout?: number;
  /** It changes nothing and returns a `StreamableFile`, which the browser saves. */
  download?: boolean;
}

/**
 * Lets the client class call a method as `this.server.<name>()`. Guards, pipes, interceptors,
 * filters and parameter decorators apply as they do to a controller's method.
 *
 * @example @Endpoint() rename(change: RenameDto): string { return change.name; }
 */
export function Endpoint(options: EndpointOptions = {}): MethodDecorator {
  return SetMetadata(ENDPOINT, options.download ? { ...options, readOnly: true } : options);
}
